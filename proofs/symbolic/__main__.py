"""`python -m proofs.symbolic [ID ...]` runs the sweeps."""

import sys

from proofs.symbolic.runner import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
