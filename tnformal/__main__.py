"""`python -m tnformal` is the `tnformal` command."""

import sys

from tnformal.cli import main

if __name__ == "__main__":
    sys.exit(main())
