"""`python -m tests.coq` checks every Coq name of the catalog, and its instance."""

import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.coq.assumptions import assumptions, faults
from tests.coq.build import CoqError, build, require_coq
from tnformal import catalog
from tnformal.catalog.formal import SOURCES, instance_of


def main(sources, theorems):
    """Print a line for each id in `theorems`, which gives its Coq name, and return the exit status."""
    pairs = {item: (name, instance_of(name, sources)) for item, name in theorems.items()}
    axioms = tomllib.loads((sources / "axioms.toml").read_text(encoding="utf-8"))
    try:
        require_coq()
        with TemporaryDirectory() as folder:
            build(sources, Path(folder))
            assumed = assumptions(Path(folder), [name for pair in pairs.values() for name in pair])
    except CoqError as error:
        print(error, file=sys.stderr)
        return 1
    passed, width = 0, max(map(len, theorems.values()))
    for item, (theorem, instance) in pairs.items():
        found = [fault for name in (theorem, instance) for fault in faults(name, assumed[name], axioms)]
        if found:
            print(f"{item:12} FAILED  {theorem}", *found, sep="\n    ")
        else:
            counts = [len(assumed[name]) for name in (theorem, instance)]
            print(f"{item:12} ok  {theorem:{width}}  axioms: {counts[0]}, in its instance: {counts[1]}")
            passed += 1
    print(f"{passed} of {len(pairs)} are machine-checked.")
    return int(passed < len(pairs))


if __name__ == "__main__":
    listed = {entry.id: entry.coq for entry in catalog.entries() if entry.coq}
    # The paper uses this one without stating it, so the catalog has no entry for it.
    sys.exit(main(SOURCES, listed | {"commutation": "TnFormal.contraction.commutation"}))
