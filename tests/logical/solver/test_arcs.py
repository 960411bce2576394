import numpy as np
import pytest
import sympy

from tnformal import Tensor
from tnformal.logical.solver import arcs
from tnformal.logical.solver.arcs import Support, Supports, compile_graph


def ones(*scopes):
    return [(Support(np.ones([2] * len(scope), bool)), scope) for scope in scopes]


@pytest.mark.parametrize(
    ("scopes", "joint", "added"),
    [
        ([(0, 1), (1, 2), (3,)], True, []),
        ([()], True, [1]),
        ([(0, 1, 2), (2, 3)], True, [8]),
        ([(0, 1), (1, 0)], True, [4, 4, 4]),
        ([(0, 1), (1, 0)], False, []),
        ([(0, 1, 2), (1, 2, 3)], True, [8, 4, 8]),
        ([(0, 1, 2, 3), (0, 1, 2), (1, 2, 3)], True, [16, 8, 8, 8, 4, 8]),
    ],
)
def test_only_large_tensors_and_overlaps_get_nodes(scopes, joint, added):
    assert compile_graph([2] * 4, ones(*scopes), joint=joint).sizes == [2, 2, 2, 2, 1, *added]


def test_an_arc_forgets_when_its_memory_is_full(monkeypatch):
    monkeypatch.setattr(arcs, "_MEMO_BITS", 3 * (4 + 2 + 256))
    arc, _ = Support(np.array([[1, 0], [0, 1], [0, 1], [0, 0]], bool)).across()
    seen = [(arc[states], len(arc)) for states in range(1, 9)]
    assert seen == [(1, 1), (2, 2), (3, 3), (2, 4), (3, 1), (2, 2), (3, 3), (0, 4)]


def test_equal_supports_share_a_table_and_its_arcs():
    tables = Supports()
    table = tables.of(np.array([[1, 0], [2, 3]]))
    assert tables.of(np.array([[5, 0], [1, 1]])) is table
    assert tables.of(np.array([1, 0, 2, 3])) is not table
    assert table.across() is table.across()
    assert table.onto((1,)) is table.onto((1,))


def test_an_expression_that_is_zero_has_no_support():
    x = sympy.Symbol("x")
    assert Supports().of(Tensor([x * (x + 1) - x**2 - x, x], "A")).support.tolist() == [False, True]


def test_an_arc_from_many_states():
    arc, _ = Support(np.eye(100, dtype=bool)).across()
    assert arc[2**99 + 1] == 2**99 + 1
