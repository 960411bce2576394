"""Read `Print Assumptions`. Compiling is not enough, as Coq accepts `Admitted` and `Axiom`."""

import subprocess

from tests.coq.build import options

CLOSED = "Closed under the global context"
NOT_ITEMS = (" ", "Axioms:", "Fetching opaque proofs ")


def assumptions(folder, names):
    """Return for each qualified name all that its proof takes on trust, or None if Coq does not know it."""
    script = ["Set Printing Width 10000."]
    for name in names:
        script += [f"Require {name.rpartition('.')[0]}.", f'Redirect "{name}" Print Assumptions {name}.']
    # Unlike coqc, coqtop goes on after an unknown name, and leaves its answer empty.
    command = ["coqtop", "-q", *options(folder)]
    subprocess.run(command, cwd=folder, input="\n".join([*script, ""]), capture_output=True, text=True)
    return {name: parse(folder / f"{name}.out") for name in names}


def parse(answer):
    lines = answer.read_text(encoding="utf-8").splitlines() if answer.is_file() else []
    items = [line for line in lines if line and not line.startswith(NOT_ITEMS)]
    if items == [CLOSED]:
        return []
    # An axiom comes as `name : type`. Any other line, such as one on a disabled check, is kept whole.
    return [item.partition(" :")[0] for item in items] or None


def faults(name, assumed, axioms):
    """Say what is wrong with a name, given the `axioms` that are listed for each unqualified name."""
    if assumed is None:
        return [f"{name} is missing"]
    listed = axioms.get(name.rpartition(".")[2], ())
    return [f"{name} assumes: {item}" for item in assumed if item not in listed]
