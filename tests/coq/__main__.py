"""`python -m tests.coq [BUILD]` checks every Coq name of the catalog, its instance, and the judges' theorems.

The compiled proofs are left in the empty folder BUILD, if one is named.
"""

import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.coq.assumptions import assumptions, faults
from tests.coq.build import CoqError, build, require_coq
from tests.coq.judging import judges
from tnformal.catalog.formal import SOURCES, instance_of
from tnformal.catalog.index import all_entries


def main(sources, theorems, soundness=(), keep=None):
    """Print a line for each id in `theorems`, which gives its Coq name, and return the exit status.

    The theorems in `soundness` may assume nothing. They need no instance, as each accepted case is one.
    """
    pairs = {item: (name, instance_of(name, sources)) for item, name in theorems.items()}
    axioms = tomllib.loads((sources / "axioms.toml").read_text(encoding="utf-8"))
    try:
        require_coq()
        with TemporaryDirectory() as temporary:
            folder = Path(keep or temporary)
            build(sources, folder)
            assumed = assumptions(folder, [*(name for pair in pairs.values() for name in pair), *soundness])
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
    unsound = {name: faults(name, assumed[name], {}) for name in soundness}
    for name, found in unsound.items():
        print(f"{'judge':12} {'FAILED' if found else 'ok'}  {name}", *found, sep="\n    ")
    return int(passed < len(pairs) or any(unsound.values()))


if __name__ == "__main__":
    listed = {entry.id: entry.coq for entry in all_entries() if entry.coq}
    # The library relies on these, but the paper does not number them, so the catalog has no entries for them.
    listed |= {
        "commutation": "TnFormal.contraction.commutation",
        "outputs": "TnFormal.outputs.outputs_read_off",
        "directed": "TnFormal.directed_networks.directed_network_exact",
        "local-sound": "TnFormal.local_supports.local_support_sound",
        "local-exact": "TnFormal.local_supports.local_support_exact",
    }
    sys.exit(main(SOURCES, listed, [judge.theorem for judge in judges().values()], *sys.argv[1:2]))
