import io
import itertools
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import tnformal as tn
from tnformal.drawing import draw
from tnformal.drawing.parts import parts_of
from tnformal.drawing.picture import compose
from tnformal.drawing.scene import LOOKS
from tnformal.errors import InputError, LimitError, UnknownNameError
from tnformal.foundations import CompActNet, Hypergraph, Statistic, cp_graph, tt_graph
from tnformal.logical import all_of
from tnformal.neural import DecompositionHypergraph, Neuron

PAIR = {"M": tn.Tensor([[1, 2], [3, 4]], ["A", "B"]), "v": tn.Tensor([1, 2], ["B"])}


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def marks(network):
    return [(core.role, core.label) for core in parts_of(network).cores.values()]


def sheet_of(network, style, open=()):
    return compose(network, style, (), open, lambda text: (text, 6.0 * len(text)))


def test_rules_show_connectives_and_each_kind_of_activation():
    rules = tn.parse_rules("a xor b\n1.0986: a -> b\n?: not a\n-1e9: a or b\n0: a <-> b")
    assert marks(rules) == [
        *(("computation", sign) for sign in "⊕→¬∨↔"),
        ("hard", "true"),
        ("soft", "1.1"),
        ("undecided", "?"),
        ("soft", "-1e+09"),
        ("soft", "0"),
    ]
    assert {"computation", "hard activation", "soft activation"} < set(texts(draw(rules)))
    assert marks(tn.HybridLogicNetwork(["a and b"], hard={0: 0})) == [("computation", "∧"), ("hard", "false")]


@pytest.mark.parametrize(
    ("values", "role"), [([1, 2, 3], "soft"), ([0, 5, 5], "hard"), ([0, 1, 2], "activation")]
)
def test_the_entries_tell_whether_an_activation_is_hard(values, role):
    ones = Statistic.from_functions({"ones": lambda a, b: a + b}, [tn.Variable("A"), tn.Variable("B")])
    model = CompActNet(ones, tn.Tensor(values, ["ones"]), tn.Tensor([1, 0], ["A"]))
    assert [role for role, _ in marks(model)] == ["computation", role, "base measure"]


def test_roles_differ_in_more_than_hue():
    looks = [(look.shape, look.line, look.width, look.ink) for look in LOOKS.values() if look.meaning]
    assert len(set(looks)) == len(looks)


def test_a_markov_network_shows_constraints_and_evidence():
    model = tn.MarkovNetwork([PAIR["M"], tn.Tensor([[1, 1], [0, 1]], ["A", "B"])]).given({"B": 1})
    assert marks(model) == [("tensor", ""), ("constraint", ""), ("evidence", "= 1")]


def test_a_neuron_is_drawn_without_its_table():
    inputs = [tn.Variable(f"X{k}") for k in range(60)]
    graph = DecompositionHypergraph({"or": Neuron(max, inputs, tn.Variable("Y"))})
    assert set(texts(draw(graph))) == {"or", *graph.nodes}


def test_arrows_lead_in_from_inputs_and_out_to_outputs():
    sheet = sheet_of(tn.Tensor(np.ones((2, 2, 2)), ["A", "B", "Y"], outputs=["Y"]), "factor")
    tips = [np.linalg.norm(sheet.centres - s.points[-1], axis=1).argmin() for s in sheet.strokes if s.arrow]
    assert [sheet.nodes[k].label for k in tips] == ["", "", "Y"]
    assert not any(stroke.arrow for stroke in sheet_of(PAIR, "factor").strokes)


@pytest.mark.parametrize(
    ("network", "open", "expected"),
    [
        (PAIR, (), [("end", False), ("bond", False)]),
        (PAIR, ["B"], [("dot", False), ("dot", True)]),
        (cp_graph(["A", "B", "C"]), (), [("end", False)] * 3 + [("dot", False)]),
        (cp_graph(["A"]), ["I"], [("dot", False), ("end", False)]),
    ],
)
def test_open_variables_are_legs_and_summed_ones_are_bonds_or_dots(network, open, expected):
    nodes = sheet_of(network, "tensor", open).nodes
    assert [(n.role, n.has_leg) for n in nodes if not n.is_tensor and n.role != "caption"] == expected


def test_names_stay_text():
    names = ["$x^$", "<b>&amp;", r"\frac{", "a\nb\0"]
    with matplotlib.rc_context({"text.usetex": True}):
        figure = draw({"$k$": tn.Tensor(np.ones([2] * 4), names)}, title="$5 < $6")
    written = {element.text for element in ElementTree.fromstring(figure._repr_svg_()).iter()}
    assert {*names[:3], r"a\nb\x00", "$k$", "$5 < $6"} <= written


def test_a_glyph_that_no_font_has_is_written_as_its_code(monkeypatch):
    monkeypatch.setattr("tnformal.drawing.painting._family_with", lambda c: "DejaVu Sans" * (c != "漢"))
    figure = draw(tn.Tensor([1, 2], ["é漢"]))
    figure.savefig(io.BytesIO(), format="png")  # a missing glyph would warn
    assert texts(figure) == [r"é\u6f22"]


def test_long_names_are_shortened_and_stay_distinct():
    one, other = texts(draw(Hypergraph([["a" * 50 + middle + "z" * 50 for middle in "12"]])))
    assert (one, other) == ("a" * 12 + "…" + "z" * 11, one + " (2)")


def test_the_figure_grows_with_the_network():
    short, long = (draw(tt_graph([f"X{k}" for k in range(n)])).get_size_inches() for n in (3, 9))
    assert long[0] > 2.5 * short[0]
    assert long[1] == pytest.approx(short[1])
    assert texts(draw([])) == []


def test_on_small_axes_the_labels_shrink_with_the_picture():
    figure = Figure(figsize=(3, 2))
    _, ax = figure.subplots(1, 2)
    assert draw(tt_graph([f"long name {k}" for k in range(5)]), ax=ax) is figure
    FigureCanvasAgg(figure).draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 9
    assert all(ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max) for box in boxes)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


@pytest.mark.parametrize(
    ("arguments", "error", "culprit"),
    [
        ({"network": "alarm.bif"}, InputError, "`load` reads a file"),
        ({"network": 3}, InputError, "not a int"),
        ({"style": "tensors"}, UnknownNameError, "did you mean 'tensor'"),
        ({"open": ["C"]}, UnknownNameError, "'C'"),
        ({"messages": [("M", "w")]}, UnknownNameError, "'w' in message 1"),
        ({"messages": [("M", "M")]}, InputError, "message 1"),
        ({"messages": 1}, InputError, "`messages`"),
        ({"messages": itertools.repeat(("M", "v"))}, LimitError, "500 messages"),
        ({"ax": "left"}, InputError, "`ax`"),
        ({"network": tt_graph([f"X{k}" for k in range(334)])}, LimitError, "1,000"),
        ({"network": all_of(tn.atoms(map(str, range(5000))))}, LimitError, "1,000"),
        ({"network": Hypergraph([list(map(str, range(51)))] * 50)}, LimitError, "2,550"),
    ],
)
def test_bad_arguments_are_refused(arguments, error, culprit):
    with pytest.raises(error, match=culprit):
        draw(**{"network": PAIR, **arguments})


def test_matplotlib_is_loaded_only_to_draw_and_pyplot_never():
    script = """
import sys, tnformal as tn, tnformal.cli.draw
tn.parse_rules("a or b")._repr_html_()
print("matplotlib" in sys.modules)
tn.drawing.draw(tn.Tensor([1, 2], ["A"]))._repr_svg_()
print("matplotlib" in sys.modules, "matplotlib.pyplot" in sys.modules)
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert printed.stdout.split() == ["False", "True", "False"]
