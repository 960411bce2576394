"""Example 21: "exactly one of d atoms holds" as a CP and as a TT decomposition, in place of 2^d entries."""

import numpy as np

from tnformal import engine
from tnformal.errors import DimensionError
from tnformal.foundations.tensor import Tensor, trusted_tensor
from tnformal.foundations.variable import HelperName, Names, Variable, listed, names_of

# Axes: a one came earlier, this atom, a one has come by now (erratum C4).
_STEP = [[[1, 0], [0, 1]], [[0, 1], [0, 0]]]


def exactly_one_cp(atoms: Names, hidden: str | None = None) -> tuple[Tensor, ...]:
    """Return a matrix for each atom, joined by one hidden variable: the position of the atom that holds.

    That variable is called `hidden`, or by default has a name that equals none of the user's.

    >>> exactly_one_cp(["a", "b", "c"], "I")[1]
    Tensor([[1, 0, 1], [0, 1, 0]], ['b', 'I'])
    """
    variables = _binary(atoms)
    if not variables:
        return (Tensor(0),)
    names, size = names_of(variables), len(variables)
    if hidden in names:
        raise DimensionError(f"the hidden variable {hidden!r} is one of the atoms; give it another name")
    position = Variable(HelperName("I", ("position", names)) if hidden is None else hidden, size)
    cores = engine.zeros([size, 2, size])
    cores[:, 1] = np.eye(size)
    cores[:, 0] = 1 - cores[:, 1]
    return tuple(trusted_tensor(core, (atom, position)) for core, atom in zip(cores, variables, strict=True))


def exactly_one_tt(atoms: Names) -> tuple[Tensor, ...]:
    """Return a core for each atom, chained by hidden bits that say whether an atom so far holds.

    >>> [core.values.shape for core in exactly_one_tt(["a", "b", "c"])]
    [(2, 2), (2, 2, 2), (2, 2)]
    """
    variables = _binary(atoms)
    if not variables:
        return (Tensor(0),)
    chain = frozenset(enumerate(names_of(variables)))  # keeps its hash, where a tuple would compute it anew
    seen = [Variable(HelperName(f"I{k}", ("seen", chain, k))) for k in range(-1, len(variables))]
    cores = [Tensor(_STEP, [seen[k], atom, seen[k + 1]]) for k, atom in enumerate(variables)]
    cores[0] = cores[0].slice({seen[0].name: 0})
    cores[-1] = cores[-1].slice({seen[-1].name: 1})
    return tuple(cores)


def _binary(atoms: Names) -> list[Variable]:
    variables = [atom if isinstance(atom, Variable) else Variable(atom) for atom in listed(atoms)]
    for variable in variables:
        if variable.dimension != 2:
            raise DimensionError(f"the atom {variable.name!r} has {variable.dimension} states, not 2")
    return variables
