"""Theorem 1 (Hammersley-Clifford): a positive distribution factors on a clique-capturing hypergraph exactly
when each separation in the hypergraph is a conditional independence.
"""

import itertools
from collections.abc import Mapping

from tnformal.errors import DimensionError, HypothesisError
from tnformal.foundations import Hypergraph, Tensor, TensorNetwork, contract
from tnformal.foundations.hypergraph import EdgeKey, require_hypergraph
from tnformal.foundations.variable import State
from tnformal.probabilistic.clique_capturing import uncaptured_cliques
from tnformal.probabilistic.conditional_independence import is_conditionally_independent
from tnformal.probabilistic.interactions import reference_state, require_positive, restricted
from tnformal.probabilistic.marginals import reciprocal


def markov_factors(
    joint: Tensor, graph: Hypergraph, reference: Mapping[str, State] | None = None
) -> TensorNetwork:
    """Return a positive tensor for each edge of `graph`, such that their product is `joint`.

    An edge gets the interaction terms at `reference` (Lemma 4) of the sets that it is the first to hold.

    Raises
    ------
    HypothesisError
        If `joint` is not positive, `graph` is not clique-capturing, or a separation is no independence.

    Examples
    --------
    >>> markov_factors(Tensor([[1, 2], [3, 6]], ["A", "B"]), Hypergraph([["A"], ["B"]])).tensors
    (Tensor([1, 3], ['A']), Tensor([1, 2], ['B']))
    """
    require_positive(joint)
    _require_capturing(graph, joint.names)
    state = reference_state(joint, reference)
    factors: dict[EdgeKey, Tensor] = {}
    for key, scope in graph.edges.items():
        # Fixing the other variables leaves the terms within this edge; earlier edges have some of them.
        taken = [reciprocal(restricted(factor, scope, state)) for factor in factors.values()]
        factors[key] = contract([restricted(joint, scope, state), *taken], scope)
    if not contract(factors, joint.names).is_close(joint):
        raise HypothesisError(
            f"the distribution does not factor on this hypergraph: {_obstacle(joint, graph)}"
        )
    return TensorNetwork(factors, joint.variables)


def _require_capturing(graph: Hypergraph, names: tuple[str, ...]) -> None:
    require_hypergraph(graph)
    if set(graph.nodes) != set(names):
        raise DimensionError(
            f"the hypergraph has the nodes {list(graph.nodes)}, the distribution {list(names)}"
        )
    if (clique := next(uncaptured_cliques(graph), None)) is not None:
        raise HypothesisError(
            f"the hypergraph is not clique-capturing: no edge holds {list(clique)}; `clique_closure` adds one"
        )


def _obstacle(joint: Tensor, graph: Hypergraph) -> str:
    """Name a separation that is no independence. By Lemma 5 there is one between two single nodes."""
    for one, other in itertools.combinations(graph.nodes, 2):
        rest = [node for node in graph.nodes if node not in (one, other)]
        if other not in graph.neighbors(one) and not is_conditionally_independent(joint, one, other, rest):
            return f"{one!r} and {other!r} share no edge, but are dependent given {rest}"
    return "slight dependencies between separated nodes add up to more than a relative 1e-9"
