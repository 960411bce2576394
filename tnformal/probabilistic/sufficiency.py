"""Definition 15: a statistic is sufficient when it makes the sample independent of the parameter."""

import itertools
from collections.abc import Hashable, Sequence

from tnformal.engine import Entry, Kind, divide, kind_of
from tnformal.errors import DimensionError
from tnformal.foundations import Statistic, Tensor, contract
from tnformal.foundations.arguments import require
from tnformal.foundations.variable import Names, names_of
from tnformal.probabilistic.conditional_independence import is_conditionally_independent
from tnformal.probabilistic.distribution import require_tensor, weights
from tnformal.probabilistic.marginals import reciprocal

# Above the rounding of a posterior, and well below the 1e-9 to which sufficiency is then judged.
_SAME_FLOAT = 1e-11


def is_sufficient(joint: Tensor, statistic: Statistic, parameter: Names) -> bool:
    """Whether `statistic` keeps all that the sample, the other variables of `joint`, says about `parameter`.

    `joint` may have any positive sum, so a family P[X | Z] will do as well as a distribution P[X, Z].

    >>> from tnformal import Variable
    >>> joint = Tensor([[1, 2], [2, 4], [3, 1]], ["X", "Z"])
    >>> is_sufficient(joint, Statistic.from_functions({"Y": lambda x: x // 2}, [Variable("X", 3)]), "Z")
    True
    """
    parameter = names_of(parameter)
    sample = sample_of(joint, statistic, parameter)
    return is_conditionally_independent([joint, statistic.encoding], sample, parameter, statistic.heads)


def minimal_sufficient_statistic(joint: Tensor, parameter: Names, name: str = "T") -> Statistic:
    """Return the sufficient statistic with the fewest values: it numbers the posteriors of `parameter`.

    A sample that cannot occur gets the value 0. Posteriors in floats count as one if they agree to 1e-11.

    >>> minimal_sufficient_statistic(Tensor([[1, 2], [2, 4], [3, 1]], ["X", "Z"]), "Z").encoding
    Tensor([[1, 1, 0], [0, 0, 1]], ['T', 'X'])
    """
    parameter = names_of(parameter)
    sample = _other_variables(joint, parameter)
    require(name, str, "a name for the statistic")
    if name in parameter:
        raise DimensionError(
            f"the statistic cannot be called {name!r}, as the parameter is; pass another `name`"
        )
    mass = weights(joint, sample)
    posteriors = contract([joint, reciprocal(mass)], sample + parameter).values
    columns = posteriors.reshape(mass.values.size, -1).T.tolist()
    kind = kind_of([posteriors])
    keys = zip(*(_comparable(column, kind) for column in columns), strict=True)
    numbers: dict[Hashable, int] = {}
    values = {
        state: numbers.setdefault(key, len(numbers)) if possible else 0
        for (state, possible), key in zip(mass.support().items(), keys, strict=True)
    }
    return Statistic.from_functions({name: lambda *state: values[state]}, mass.variables)


def sample_of(joint: Tensor, statistic: Statistic, parameter: tuple[str, ...]) -> tuple[str, ...]:
    """Return the variables of `joint` besides `parameter`; `statistic` must be a function of them."""
    require(statistic, Statistic, "a Statistic")
    sample = _other_variables(joint, parameter)
    if foreign := [name for name in names_of(statistic.arguments) if name not in sample]:
        raise DimensionError(f"the statistic reads {foreign}, which are not in the sample {list(sample)}")
    if taken := [name for name in names_of(statistic.heads) if name in joint.names]:
        raise DimensionError(
            f"the heads {taken} of the statistic are variables of the distribution; rename them"
        )
    return sample


def _other_variables(joint: Tensor, parameter: tuple[str, ...]) -> tuple[str, ...]:
    require_tensor(joint)
    excluded = [joint.variable(name) for name in parameter]
    return names_of([variable for variable in joint.variables if variable not in excluded])


def _comparable(entries: Sequence[Entry], kind: Kind) -> Sequence[Hashable]:
    """Replace non-negative entries by keys that are equal where the entries count as the same."""
    if kind is Kind.SYMBOLIC:
        import sympy

        return [sympy.cancel(entry) for entry in entries]
    if kind is not Kind.FLOAT:
        return entries
    ordered = sorted(set(entries))
    steps = [divide(low, high) < 1 - _SAME_FLOAT for low, high in itertools.pairwise(ordered)]
    rank = dict(zip(ordered, itertools.accumulate(steps, initial=0), strict=True))
    return [rank[entry] for entry in entries]
