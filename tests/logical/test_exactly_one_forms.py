import pytest

import tnformal as tn
from tests.oracle import core
from tnformal.errors import DimensionError
from tnformal.logical import exactly_one_cp, exactly_one_tt

both_forms = pytest.mark.parametrize("form", [exactly_one_cp, exactly_one_tt])


@both_forms
@pytest.mark.parametrize("atoms", ["", "a", "ab", "abc", "abcde", "aa", "aba"])
def test_the_cores_contract_to_the_truth_table(form, atoms):
    states = dict.fromkeys(atoms, (0, 1))
    table = {tuple(row.values()): int(sum(row[a] for a in atoms) == 1) for row in core.assignments(states)}
    assert core.contract(form(list(atoms)), list(states)) == table


@both_forms
def test_hidden_variables_are_apart_from_atoms_and_from_other_rules(form):
    rules = [*form(["I", "I0", "I1"]), *form(["I1", "I0", "I"]), *form(["x", "y", "z"])]
    assert tn.contract(rules).item() == 9


def test_a_thousand_atoms():
    assert tn.contract(exactly_one_tt([f"x{k}" for k in range(1000)])).item() == 1000


@both_forms
def test_an_atom_has_two_states(form):
    with pytest.raises(DimensionError, match="'die' has 6"):
        form(["a", tn.Variable("die", 6)])


def test_the_hidden_variable_is_no_atom():
    with pytest.raises(DimensionError, match="'b'"):
        exactly_one_cp(["a", "b"], "b")


def test_the_names_of_the_hidden_variables():
    assert exactly_one_cp(["a", "b"], "P")[0].names == ("a", "P")
    assert list(map(str, exactly_one_cp(["a", "b"])[0].names)) == ["a", "I"]
    assert list(map(str, exactly_one_tt(["a", "b", "c"])[1].names)) == ["I0", "b", "I1"]
