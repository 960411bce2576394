"""From a network to a matplotlib figure."""

from io import BytesIO
from typing import Any

import numpy as np

from tnformal.foundations import Hypergraph, TensorNetwork
from tnformal.hybrid import Rules
from tnformal.logical import Formula, syntactic_network
from tnformal.neural import DecompositionHypergraph, function_network


def draw(
    network: Any,
    style: str = "factor",
    messages: Any = (),
    open: Any = (),
    title: str | None = None,
    ax: Any = None,
) -> Any:
    """Draw the tensors and the variables of a network, and return the figure."""
    from matplotlib.figure import Figure
    from scipy.sparse.csgraph import shortest_path

    class Picture(Figure):
        def _repr_png_(self) -> bytes:
            self.savefig(file := BytesIO(), format="png")
            return file.getvalue()

    if isinstance(network, Rules):
        network = network.model()
    if isinstance(network, Formula):
        network = syntactic_network(network)
    if isinstance(network, DecompositionHypergraph):
        network = function_network(network)
    network = getattr(network, "network", network)
    graph = network if isinstance(network, Hypergraph) else TensorNetwork(network).hypergraph
    count = len(graph.nodes)
    links = [(graph.nodes.index(v), count + k) for k, edge in enumerate(graph.edges.values()) for v in edge]
    adjacent = np.zeros((count + len(graph.edges),) * 2)
    for link in links:
        adjacent[link] = 1
    squares = np.minimum(shortest_path(adjacent, directed=False), len(adjacent)) ** 2
    squares -= squares.mean(axis=0)
    values, vectors = np.linalg.eigh(squares.mean(axis=1)[:, None] - squares)
    points = vectors[:, [-1, -2]] * np.sqrt(abs(values[[-1, -2]]))
    ax = ax or Picture(figsize=(5, 3)).add_subplot()
    for link in links:
        ax.plot(*points[list(link)].T, color="black")
    for k, name in enumerate([*graph.nodes, *graph.edges]):
        box = {"boxstyle": "square" if k >= count else "round", "fc": "white"}
        ax.text(*points[k], str(name), ha="center", va="center", bbox=box, parse_math=False)
    ax.set_title(title, parse_math=False)
    ax.set_axis_off()
    return ax.figure
