"""`python -m tnformal` is the `tnformal` command."""

from tnformal.cli import run_and_exit

if __name__ == "__main__":
    run_and_exit()
