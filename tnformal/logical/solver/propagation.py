"""The fixed point of Algorithm 3 by a fast route, and all solutions of a network by branching on top of it.

Both read only which entries are not 0.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from tnformal.engine import GcPause
from tnformal.errors import unknown_name
from tnformal.foundations import TensorNetwork, Variable
from tnformal.foundations.contraction import as_problem
from tnformal.foundations.network import Tensors, as_network
from tnformal.foundations.variable import HelperName, State
from tnformal.logical.solver.arcs import Supports, compile_graph
from tnformal.logical.solver.search import Search, step_limit
from tnformal.probabilistic.markov_network import Model, as_markov_network


@dataclass(frozen=True)
class FixedPoint:
    """What `propagate` leaves of each variable.

    Attributes
    ----------
    consistent
        False if propagation shows that there is no solution. On a cycle, True does not promise one.
    """

    consistent: bool
    _left: Mapping[str, tuple[Variable, int]] = field(repr=False, hash=False)

    def states(self, name: str | Variable) -> tuple[State, ...]:
        """Return the states of a variable that are not ruled out. If there is just one, it is entailed."""
        name = name.name if isinstance(name, Variable) else name
        if not isinstance(name, str) or name not in self._left:
            raise unknown_name("variable", name, self._left)
        variable, left = self._left[name]
        bits = reversed(f"{left:b}")
        return tuple([state for state, bit in zip(variable.states, bits, strict=False) if bit == "1"])


def propagate(tensors: Tensors | Model) -> FixedPoint:
    """Return the fixed point of Algorithm 3 on a network, or on any model with its evidence.

    A contradiction leaves no state to the variables that are connected to it, and spares the others.

    >>> from tnformal import Tensor
    >>> propagate([Tensor([0, 1], ["A"]), Tensor([[1, 1, 1], [0, 2, 5]], ["A", "B"])]).states("B")
    (1, 2)
    """
    network = _with_evidence(tensors)
    with GcPause(len(network)):
        search = _search(network)
        consistent = search.start(halt=False)
        pairs = zip(network.variables.values(), search.domains, strict=False)
        return FixedPoint(consistent, {variable.name: (variable, left) for variable, left in pairs})


def solutions(tensors: Tensors | Model) -> Iterator[dict[str, State]]:
    """Yield each joint state with a non-zero product, once and as it is found, whatever the network's width.

    Helper variables, which a construction added, are left out.

    Raises
    ------
    LimitError
        If the search for the next solution goes on for longer than the `max_cost` of `resources` allows.

    Examples
    --------
    >>> from tnformal import Tensor
    >>> list(solutions([Tensor([[0, 3], [1, 0]], ["A", "B"])]))
    [{'A': 0, 'B': 1}, {'A': 1, 'B': 0}]
    """
    return _solutions(_with_evidence(tensors))


def _solutions(network: TensorNetwork) -> Iterator[dict[str, State]]:
    shown = {k: v for k, v in enumerate(network.variables.values()) if not isinstance(v.name, HelperName)}
    with GcPause(len(network)):
        search = _search(network)
        consistent = search.start()
    domains = search.domains
    choices: list[tuple[int, int, int]] = []
    while True:
        if consistent and (found := search.find(step_limit())) is not None:
            yield {variable.name: variable.states[found[k]] for k, variable in shown.items()}
            # Every other solution parts from this one at a first shown variable, so none comes twice.
            for k in sorted([k for k in shown if domains[k] & (domains[k] - 1)], key=search.urgency):
                if others := domains[k] ^ (state := 1 << found[k]):
                    choices.append((len(search.trail), k, state))
                    search.remove(k, others)
        if not choices:
            return
        length, k, state = choices.pop()
        search.undo(length)
        consistent = search.remove(k, state)


def _with_evidence(tensors: Tensors | Model) -> TensorNetwork:
    if isinstance(tensors, Model):
        model = as_markov_network(tensors)
        return TensorNetwork([*model.network.tensors, *model.evidence], model.network.variables.values())
    return as_network(tensors)


def _search(network: TensorNetwork) -> Search:
    problem, _ = as_problem(network.tensors, network.variables)
    factors = zip(map(Supports().of, network.tensors), problem.scopes, strict=True)
    return Search(compile_graph(problem.dims, list(factors)))
