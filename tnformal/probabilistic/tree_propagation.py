"""Algorithm 1: tree belief propagation sends one message each way between any two edges that overlap.

A hypergraph is a tree when its edges, joined wherever they share a node, form one. So no node lies in
three edges; and each must lie in one (erratum B7).
"""

from collections.abc import Iterator, Mapping, Sequence

from tnformal.errors import HypothesisError, abridged
from tnformal.foundations.hypergraph import EdgeKey, Hypergraph, require_hypergraph
from tnformal.foundations.messages import (
    DirectionQueue,
    Inboxes,
    Message,
    Schedule,
    next_message,
    overlapping_edges,
)
from tnformal.foundations.network import Tensors, as_network


def tree_propagation(tensors: Tensors, *, schedule: Schedule | None = None) -> Iterator[Message]:
    """Yield each message of a tree network, once its sender has heard from all neighbors but the receiver.

    `schedule` picks among the directions that are ready; by default the oldest goes first.

    Raises
    ------
    HypothesisError
        Before the first message, if the network is no tree. It names a cycle, or two edges with no path.

    Examples
    --------
    >>> from tnformal import Tensor
    >>> for message in tree_propagation([Tensor([1, 2], ["A"]), Tensor([[1, 0], [3, 4]], ["A", "B"])]):
    ...     print(message)
    Message(sender=0, receiver=1, tensor=Tensor([1, 2], ['A']))
    Message(sender=1, receiver=0, tensor=Tensor([1, 7], ['A']))
    """
    network = as_network(tensors)
    neighbors = tree_neighbors(network.hypergraph)
    inboxes: Inboxes = {key: {} for key in network}
    queue = DirectionQueue(((key, near[0]) for key, near in neighbors.items() if len(near) == 1), schedule)
    while queue:
        sender, receiver = direction = queue.pop()
        inboxes[receiver][sender] = message = next_message(network, inboxes[sender], direction)
        yield Message(sender, receiver, message)
        silent = [key for key in neighbors[receiver] if key not in inboxes[receiver]]
        if len(silent) == 1:
            queue.extend([(receiver, silent[0])])
        elif not silent:  # the direction back to the sender has been ready since the message before
            queue.extend((receiver, key) for key in neighbors[receiver] if key != sender)


def is_tree(graph: Hypergraph) -> bool:
    """Whether Algorithm 1 accepts networks on `graph`.

    >>> is_tree(Hypergraph([["A", "B"], ["B", "C"]])), is_tree(Hypergraph([["A", "B"], ["B", "C"], ["B"]]))
    (True, False)
    """
    try:
        tree_neighbors(graph)
    except HypothesisError:
        return False
    return True


def tree_neighbors(graph: Hypergraph) -> dict[EdgeKey, tuple[EdgeKey, ...]]:
    """Return the edges that overlap each edge, and refuse a hypergraph that is no tree."""
    require_hypergraph(graph)
    # Nodes come first, as listing the overlaps at a node of many edges would take quadratic time.
    for node in graph.nodes:
        holders = graph.edges_at(node)
        if not holders:
            raise _no_tree(f"node {node!r} lies in no edge")
        if len(holders) > 2:
            raise _no_tree(f"{_cycle(holders[:3])}, as all three hold {node!r}")
    neighbors = overlapping_edges(graph)
    if neighbors:
        root = next(iter(neighbors))
        reached = paths_from(root, neighbors)
        for key in neighbors:
            if key not in reached:
                raise _no_tree(f"it is disconnected, with no path from edge {root!r} to edge {key!r}")
    return neighbors


def paths_from(root: EdgeKey, neighbors: Mapping[EdgeKey, Sequence[EdgeKey]]) -> dict[EdgeKey, EdgeKey]:
    """Map each edge that `root` reaches to the one before it, nearest first. Refuse a cycle."""
    previous = {root: root}
    reached = [root]
    for key in reached:
        for other in neighbors[key]:
            if other not in previous:
                previous[other] = key
                reached.append(other)
            elif other != previous[key]:
                raise _no_tree(_cycle(_path_between(key, other, previous)))
    return previous


def _path_between(start: EdgeKey, end: EdgeKey, previous: Mapping[EdgeKey, EdgeKey]) -> list[EdgeKey]:
    up, down = [start], [end]
    while previous[up[-1]] != up[-1]:
        up.append(previous[up[-1]])
    above_start = set(up)
    while down[-1] not in above_start:
        down.append(previous[down[-1]])
    return down[::-1] + up[: up.index(down[-1])]


def _cycle(keys: Sequence[EdgeKey]) -> str:
    return f"its edges overlap in the cycle {abridged([*keys, keys[0]], ' - ')}"


def _no_tree(reason: str) -> HypothesisError:
    return HypothesisError(f"the hypergraph is not a tree: {reason}; `contract` takes any network")
