from unittest.mock import patch

import pytest
from hypothesis import given

from tests.oracle import logical as oracle
from tnformal import Tensor, Variable, contract, parse
from tnformal.logical.solver.constraints import Constraints
from tnformal.strategies.logical import knowledge_bases


def assert_same_models(base):
    """The factors must have one solution for each model, and `holds` must know each member's."""
    constraints, names = Constraints(base), oracle.atoms(*base)
    axes = [Variable(str(label), size) for label, size in enumerate(constraints.dims)]
    tensors = [
        Tensor(1 * table.support, [axes[v] for v in scope])
        for factors in constraints.factors
        for table, scope in factors
    ]
    for bits, count in contract(tensors, axes[: len(names)]).items():
        truth = [oracle.value(member, dict(zip(names, bits, strict=True))) for member in base]
        assert count == all(truth)
        assert [constraints.holds(k, bits) for k in range(len(base))] == truth


@pytest.mark.parametrize("tabulated", [0, 4])
@given(base=knowledge_bases())
def test_the_factors_have_the_models_of_the_members(tabulated, base):
    with patch("tnformal.logical.solver.constraints._TABULATED_ATOMS", tabulated):
        assert_same_models(base)


@pytest.mark.parametrize(
    "text",
    [
        "exactly_one(a and b, c) and exactly_one(a or d, not c, e)",
        "(a or b or c or d or e) and exactly_one(a xor b, c)",
        "not exactly_one(a, b, c, d, e)",
        "exactly_one(a -> b) and exactly_one()",
    ],
)
def test_exactly_one_among_other_parts(text):
    assert_same_models([parse(text)])


@pytest.mark.parametrize(
    ("text", "dims"),
    [
        ("a or b or c or d", [2] * 4),
        ("a or b or c or d or e", [2] * 9),
        ("exactly_one(a, b, c)", [2, 2, 2, 3]),
        ("exactly_one(a)", [2, 1]),
    ],
)
def test_few_atoms_make_a_table_and_exactly_one_gets_a_position(text, dims):
    assert Constraints([parse(text)]).dims == dims


def test_a_state_works_out_the_atoms_that_name_states():
    size = Variable("size", ["small", "medium", "large"])
    constraints = Constraints([Tensor([1, 0, 1], size), parse("size=large"), parse("size=small or other")])
    for position, large in [(0, False), (2, True)]:
        state = constraints.state({"size": position}, [0])
        assert [constraints.holds(k, state) for k in range(3)] == [True, large, not large]


def test_a_state_of_a_tensor_that_no_atom_names():
    assert Constraints([Tensor([0, 0, 1], "size")]).state({"size": 2}, [0]) == [2]
