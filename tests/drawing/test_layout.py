import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tnformal as tn
from paper_examples.ex12_student_propagation import student_network
from paper_examples.ex13_integer_sum import adder
from tnformal.drawing.picture import STYLES, compose
from tnformal.foundations import Hypergraph, cp_graph, tt_graph
from tnformal.probabilistic import tree_propagation

NAMES = [f"X{k}" for k in range(6)]


def sheet_of(network, style="factor", messages=(), open=()):
    return compose(network, style, messages, open, lambda text: (text, 6.0 * len(text)))


def places(network):
    sheet = sheet_of(network)
    return {node.label: centre for node, centre in zip(sheet.nodes, sheet.centres, strict=True)}


def table(child, *parents):
    return tn.Tensor(np.full([2] * (len(parents) + 1), 0.5), [*parents, child], outputs=[child])


def crossings(sheet):
    def side(a, b, c):
        return (b - a)[0] * (c - a)[1] - (b - a)[1] * (c - a)[0]

    return sum(
        side(a, b, c) * side(a, b, d) < -1e-6 and side(c, d, a) * side(c, d, b) < -1e-6
        for one, other in itertools.combinations(sheet.strokes, 2)
        for a, b in itertools.pairwise(one.points)
        for c, d in itertools.pairwise(other.points)
    )


def test_a_tensor_train_is_a_row_with_its_legs_below():
    at = places(tt_graph(NAMES))
    bonds, legs = np.array([at[f"I{k}"] for k in range(5)]), np.array([at[name] for name in NAMES])
    assert len(set(bonds[:, 1])) == len(set(legs[:, 1])) == 1
    assert legs[0, 1] < bonds[0, 1]
    assert (legs[:-1, 0] < bonds[:, 0]).all()
    assert (bonds[:, 0] < legs[1:, 0]).all()


def test_the_adder_is_a_row_between_its_summands_and_its_sum():
    at = places(adder(10, 4))
    for k in range(3):
        assert at[f"e{k}"][1] == at[f"Z{k}"][1] == at[f"e{k + 1}"][1]
        assert at[f"e{k}"][0] < at[f"Z{k}"][0] < at[f"e{k + 1}"][0]
        assert at[f"X{k}"][1] == at[f"X~{k}"][1] < at[f"e{k}"][1] < at[f"Y{k}"][1]


def test_a_hidden_markov_model_is_a_row():
    steps = [table("H0"), *(table(f"H{k}", f"H{k - 1}") for k in range(1, 5))]
    at = places([*steps, *(table(f"O{k}", f"H{k}") for k in range(5))])
    assert len({at[f"H{k}"][1] for k in range(5)}) == 1
    assert at["H0"][0] < at["H1"][0] < at["H2"][0] < at["H3"][0]


def test_cp_is_a_star():
    at = places(cp_graph(NAMES))
    arms = np.array([at[name] - at["I"] for name in NAMES])
    assert np.linalg.norm(arms, axis=1) == pytest.approx(np.linalg.norm(arms[0]))
    assert arms.sum(axis=0) == pytest.approx(0, abs=1e-9)


def test_a_syntax_tree_rises_without_a_crossing():
    formula = tn.parse("(a or b) and not c -> (d xor e) and (f or g)")
    at = places(formula)
    assert at["a"][1] == at["b"][1] < at["a ∨ b"][1] < at["(a ∨ b) ∧ ¬c"][1]
    assert crossings(sheet_of(formula)) == 0


def test_a_bayesian_network_descends_and_is_untangled():
    parents = {"a": "", "s": "", "b": "s", "t": "a", "l": "s", "e": "lt", "d": "be", "x": "e"}
    network = [table(child, *causes) for child, causes in parents.items()]
    at = places(network)
    assert all(at[cause][1] > at[child][1] for child, causes in parents.items() for cause in causes)
    assert crossings(sheet_of(network)) == 0


def test_a_grid_has_rows_and_columns():
    cells = list(itertools.product(range(5), repeat=2))
    pairs = [(p, q) for p, q in itertools.combinations(cells, 2) if abs(p[0] - q[0]) + abs(p[1] - q[1]) == 1]
    graph = Hypergraph([[str(p), str(q)] for p, q in pairs] + [[str(p)] for p in cells])
    at = places(graph)
    steps = np.sort([abs(at[str(p)] - at[str(q)]) for p, q in pairs])
    assert (steps[:, 0] < 0.15 * steps[:, 1]).all()
    assert crossings(sheet_of(graph)) == 0


def test_each_message_is_an_arrow_from_its_sender_with_its_number():
    network = student_network()
    messages = list(tree_propagation(network))
    sheet, keys = sheet_of(network, messages=[*messages, messages[0]]), list(network)
    assert [node.label for node in sheet.nodes if node.role == "message"] == ["1, 5", "2", "3", "4"]
    arrows = [stroke.points for stroke in sheet.strokes if stroke.arrow]
    for message, points in zip(messages, arrows[:4], strict=True):
        nearest = [np.linalg.norm(sheet.centres[:3] - end, axis=1).argmin() for end in points[[0, -1]]]
        assert [keys[k] for k in nearest] == [message.sender, message.receiver]


@st.composite
def scenes(draw):
    names = [f"v{k}" * draw(st.sampled_from([1, 1, 4, 30])) for k in range(draw(st.integers(1, 10)))]
    scopes = draw(st.lists(st.lists(st.sampled_from(names), max_size=4, unique=True), max_size=10))
    directed = draw(st.booleans())
    tensors = [
        tn.Tensor(np.ones([2] * len(scope)), scope, outputs=scope[: draw(st.integers(0, 2 * directed))])
        for scope in scopes
    ]
    pairs = list(itertools.permutations(range(len(tensors)), 2))
    messages = draw(st.lists(st.sampled_from(pairs), max_size=4)) if pairs else []
    network = tn.TensorNetwork(tensors, map(tn.Variable, names))
    return network, draw(st.sampled_from(STYLES)), messages, draw(st.lists(st.sampled_from(names)))


@settings(deadline=None)
@given(scenes())
def test_everything_is_drawn_and_nothing_overlaps(scene):
    sheet, network = sheet_of(*scene), scene[0]
    assert sum(node.is_tensor for node in sheet.nodes) == len(network)
    assert sum(node.label.startswith("v") for node in sheet.nodes) == len(network.variables)
    assert all(np.isfinite(stroke.points).all() for stroke in sheet.strokes)
    boxes = [(centre, size) for centre, size in zip(sheet.centres, sheet.sizes, strict=True) if size.any()]
    for (one, size), (other, other_size) in itertools.combinations(boxes, 2):
        assert (abs(one - other) >= (size + other_size) / 2).any()
