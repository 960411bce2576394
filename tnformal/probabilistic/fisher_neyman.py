"""Theorem 2 (Fisher-Neyman): a statistic is sufficient exactly when the distribution factors through it.

Corollary 2: the members of a family are then CompActNets that share one base measure (erratum C1).
"""

from dataclasses import replace
from typing import NamedTuple

from tnformal.errors import HypothesisError, InputError
from tnformal.foundations import CompActNet, Statistic, Tensor, Variable, contract
from tnformal.foundations.arguments import require
from tnformal.foundations.variable import Names, State, names_of
from tnformal.probabilistic.distribution import require_distribution
from tnformal.probabilistic.marginals import reciprocal
from tnformal.probabilistic.sufficiency import is_sufficient, sample_of


class Factorization(NamedTuple):
    """Two tensors that give back the distribution when contracted with the statistic's encoding."""

    activation: Tensor
    base_measure: Tensor


def factorize(joint: Tensor, statistic: Statistic, parameter: Names) -> Factorization:
    """Split `joint` into the activation P[parameter | heads] and the base measure P[sample].

    This choice holds where the sample has probability 0 too (erratum B9). The activation is 0 at a value
    of the statistic that cannot occur.

    Raises
    ------
    HypothesisError
        If the sample says more about `parameter` than the statistic does.

    Examples
    --------
    >>> half = Statistic.from_functions({"Y": lambda x: x // 2}, [Variable("X", 3)])
    >>> activation, base_measure = factorize(Tensor([[1, 2], [2, 4], [3, 0]], ["X", "Z"]), half, "Z")
    >>> 3 * activation, base_measure
    (Tensor([[1, 2], [3, 0]], ['Y', 'Z']), Tensor([3, 6, 3], ['X']))
    """
    require(statistic, Statistic, "a Statistic")
    parameter, heads = names_of(parameter), names_of(statistic.heads)
    if not is_sufficient(joint, statistic, parameter):
        raise HypothesisError(f"the statistic {list(heads)} is not sufficient for {list(parameter)}")
    summary = contract([joint, statistic.encoding], heads + parameter)
    return Factorization(
        activation=contract([summary, reciprocal(contract(summary, heads))], summary.names),
        base_measure=contract(joint, sample_of(joint, statistic, parameter)),
    )


def as_compactnets(
    family: Tensor, statistic: Statistic, parameter: str | Variable
) -> dict[State, CompActNet]:
    """Write each member of the family P[X | `parameter`] as a CompActNet; only their activations differ.

    Raises
    ------
    HypothesisError
        If a member does not sum to 1, or the statistic is not sufficient.
    """
    if not isinstance(parameter, str | Variable):
        raise InputError(f"the members of a family are the states of one variable, not of {parameter!r}")
    require_distribution(family, given=parameter)
    activation, base_measure = factorize(family, statistic, parameter)
    on_sample = replace(statistic, arguments=base_measure.variables)
    index = activation.variables[-1]
    return {
        state: CompActNet(on_sample, activation.slice({index.name: state}), base_measure)
        for state in index.states
    }
