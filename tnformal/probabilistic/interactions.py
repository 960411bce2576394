"""Lemmas 4 and 5: a positive tensor is the product of its interaction terms, one for each set of variables.

The term of a set is 1 if two of its variables are independent given all the tensor's others. Both lemmas are
taken as corrected (errata A3 and C6): the variables *outside* a subset are fixed to the reference state.
"""

import itertools
from collections.abc import Mapping

from tnformal import engine
from tnformal.errors import HypothesisError
from tnformal.foundations import Tensor, contract
from tnformal.foundations.variable import Names, State, names_of
from tnformal.probabilistic.distribution import require_tensor
from tnformal.probabilistic.marginals import reciprocal


def interaction(tensor: Tensor, names: Names, reference: Mapping[str, State] | None = None) -> Tensor:
    """Return the term of U = `names`: the product over W ⊆ U of `tensor[x on W, y elsewhere]^(±1)`.

    The sign is the parity of `|U| - |W|`. The state y is `reference`, completed by first states.
    The term of two variables holds their odds ratios:

    >>> interaction(Tensor([[1, 2], [3, 30]], ["A", "B"]), ["A", "B"])
    Tensor([[1, 1], [1, 5]], ['A', 'B'])
    """
    require_positive(tensor)
    scope = [tensor.variable(name).name for name in names_of(names)]
    return _term(tensor, tuple(scope), reference_state(tensor, reference))


def interaction_terms(
    tensor: Tensor, reference: Mapping[str, State] | None = None
) -> dict[tuple[str, ...], Tensor]:
    """Return the `interaction` of each set of variables, smallest sets first. Their product is `tensor`.

    >>> interaction_terms(Tensor([2, 6], ["A"]))
    {(): Tensor(2, []), ('A',): Tensor([1, 3], ['A'])}
    """
    require_positive(tensor)
    state = reference_state(tensor, reference)
    engine.require_room([variable.dimension + 1 for variable in tensor.variables])  # the entries of all terms
    sizes = range(len(tensor.names) + 1)
    scopes = (scope for size in sizes for scope in itertools.combinations(tensor.names, size))
    return {scope: _term(tensor, scope, state) for scope in scopes}


def require_positive(tensor: Tensor) -> None:
    """Refuse a tensor with an entry that is 0 or negative, and name its state."""
    require_tensor(tensor)
    if not tensor.is_positive:
        state, entry = next(item for item in tensor.items() if not Tensor(item[1]).is_positive)
        where = dict(zip(tensor.names, state, strict=True))
        raise HypothesisError(f"the tensor must be positive, but its entry at {where} is {entry}")


def reference_state(tensor: Tensor, reference: Mapping[str, State] | None) -> dict[str, State]:
    """Complete `reference` by the first state of each variable that it leaves out."""
    chosen = {} if reference is None else reference
    return {**{variable.name: variable.states[0] for variable in tensor.slice(chosen).variables}, **chosen}


def restricted(tensor: Tensor, scope: tuple[str, ...], state: Mapping[str, State]) -> Tensor:
    """Fix the variables of `tensor` that lie outside `scope` to `state`."""
    return tensor.slice({name: state[name] for name in tensor.names if name not in scope})


def _term(tensor: Tensor, scope: tuple[str, ...], state: Mapping[str, State]) -> Tensor:
    # One division for each variable multiplies out to the 2^|U| alternating factors.
    term = restricted(tensor, scope, state)
    for name in scope:
        term = contract([term, reciprocal(term.slice({name: state[name]}))], scope)
    return term
