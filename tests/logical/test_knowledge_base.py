import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import logical as oracle
from tnformal import Tensor, TensorNetwork, Variable, contract
from tnformal.errors import DimensionError, EntryError, InputError, UnknownNameError
from tnformal.foundations.variable import HelperName
from tnformal.logical import (
    all_of,
    atom,
    count_models,
    head,
    knowledge_base,
    models,
    parse,
    push_head,
    syntactic_network,
    truth_table,
)
from tnformal.strategies.logical import formulas, knowledge_bases

SIZE = Variable("size", ["small", "medium", "large"])


@pytest.mark.paper("lemma-3")
@given(st.lists(st.booleans(), min_size=1, max_size=6))
def test_a_true_head_on_literals_is_a_product_of_one_hots(signs):
    state = {f"x{k}": int(sign) for k, sign in enumerate(signs)}
    formula = all_of(atom(name) if bit else ~atom(name) for name, bit in state.items())
    activated = contract([*syntactic_network(formula).values(), Tensor([0, 1], head(formula))], list(state))
    one_hots = [Tensor([1 - bit, bit], part.name) for part, bit in push_head(formula)]
    assert core.entries(activated) == core.contract(one_hots, state)
    assert {part.name: bit for part, bit in push_head(formula)} == state


@pytest.mark.paper("lemma-3")
@given(formulas(), formulas())
def test_pushing_the_head_keeps_the_tensor(one, other):
    formula = one & ~other
    pushed = push_head(formula)
    assert oracle.table([p if bit else ~p for p, bit in pushed], "abcd") == oracle.table([formula], "abcd")
    assert not any(part.connective == "not" or (part.connective == "and" and bit) for part, bit in pushed)


@pytest.mark.paper("theorem-6")
@given(knowledge_bases(), st.data())
def test_the_network_is_the_conjunction(base, data):
    forms = [data.draw(st.sampled_from([member, str(member), truth_table(member)])) for member in base]
    network = knowledge_base(forms, list("abcd"))
    assert core.entries(contract(network, list("abcd"))) == oracle.table(base, "abcd")


def test_a_false_head_passes_through_or_and_implication():
    assert push_head("not (a -> b or c)") == [(parse("a"), 1), (parse("b"), 0), (parse("c"), 0)]


def test_generated_names_do_not_collide():
    assert count_models(["a_b or c", "a or b_c"]) == 9


def test_thousands_of_formulas():
    assert count_models([f"x{k} -> x{k + 1}" for k in range(2000)]) == 2002


def test_a_network_or_a_mapping_is_a_knowledge_base():
    assert count_models(knowledge_base("a or b", [SIZE])) == count_models(TensorNetwork([], [SIZE])) * 3 == 9
    assert count_models({"first": "a or b", "second": "not a"}) == 1


def test_an_atom_can_name_a_state_of_a_categorical_variable():
    assert list(models("not size=medium", [SIZE])) == [{"size": "small"}, {"size": "large"}]
    assert count_models([Tensor([1, 1, 0], SIZE), "size=small -> cheap"]) == 3


@pytest.mark.parametrize(
    ("base", "error", "culprit"),
    [
        ([Tensor([1, 2], "a")], EntryError, "'a'"),
        ([Tensor([1, 1, 0], SIZE), "size"], DimensionError, "size=large"),
        ([Tensor([1, 0], Variable("wet", ["yes", "no"])), "wet"], DimensionError, "wet=no"),
        ([Tensor([1, 1, 0], SIZE), "size=larg"], UnknownNameError, "did you mean 'large'"),
        ([["not", "a"]], InputError, "from_nested_list"),
        (None, InputError, "NoneType"),
    ],
)
def test_what_is_no_formula_is_refused(base, error, culprit):
    with pytest.raises(error, match=culprit):
        knowledge_base(base)


def test_a_state_may_hold_an_equals_sign():
    test = Variable("test", ["x=1", "x=2"])
    assert list(models(atom("test=x=2"), [test])) == [{"test": "x=2"}]
    assert list(map(str, knowledge_base(atom("test=x=2"), [test]).variables)) == ["test", "test=x=2"]


def test_the_core_of_a_state_is_directed_and_clashes_with_no_helper():
    core = knowledge_base("size=1", [Variable("size", 3)]).tensors[-1]
    assert core.outputs == core.names[:1] != (HelperName("size=1"),)
