import pickle
from contextlib import contextmanager
from itertools import combinations
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from paper_examples import sudoku
from tests.oracle import logical as oracle
from tnformal import Tensor, Variable, atom, parse
from tnformal.errors import LimitError
from tnformal.logical import (
    ConflictError,
    any_of,
    count_models,
    entails,
    exactly_one,
    explain,
    head,
    is_satisfiable,
)
from tnformal.logical.solver import clause_learning, conflicts, explanation, satisfiability, search
from tnformal.strategies.logical import entailment_questions


def assert_minimal(base, positions, goal, entails=oracle.entails):
    part = [base[position] for position in positions]
    assert list(positions) == sorted(set(positions))
    assert entails(part, goal)
    assert not any(entails(part[:k] + part[k + 1 :], goal) for k in range(len(part)))


def assert_explained(base, formula):
    entailed, contradicted = oracle.entails(base, formula), oracle.contradicts(base, formula)
    if entailed and contradicted:
        with pytest.raises(ConflictError) as caught:
            explain(base, formula)
        assert_minimal(base, caught.value.members, parse("false"))
        return
    found = explain(base, formula)
    assert found.verdict == ["contingent", "entailed", "contradicted"][entailed + 2 * contradicted]
    if entailed or contradicted:
        assert found.witness is None
        assert_minimal(base, found.because, formula if entailed else ~formula)
        return
    assert found.because == ()
    for side, goal in ("true", formula), ("false", ~formula):
        assert list(found.witness[side]) == oracle.atoms(*base, formula)
        assert all(oracle.value(member, found.witness[side]) for member in [*base, goal])


def only_learning():
    return patch.object(satisfiability, "_propagated", side_effect=search.UndecidedError)


@contextmanager
def without_search():
    with only_learning(), patch.object(clause_learning.Learner, "decide", side_effect=search.UndecidedError):
        yield


def pigeonholes(holes):
    pigeons = [[atom(f"p{i}h{j}") for j in range(holes)] for i in range(holes + 1)]
    apart = [~(a & b) for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    return [*map(any_of, pigeons), *apart]


@given(entailment_questions("abcdef"))
def test_reasons_are_minimal_and_witnesses_are_models(question):
    assert_explained(*question)


@given(entailment_questions())
def test_contraction_gives_reasons_too(question):
    with without_search():
        assert_explained(*question)


@given(entailment_questions("abcdef"), st.sampled_from([0, 4]))
def test_clause_learning_gives_reasons_too(question, tabulated):
    with only_learning(), patch("tnformal.logical.solver.constraints._TABULATED_ATOMS", tabulated):
        assert_explained(*question)
        assert is_satisfiable(question[0]) == (count_models(question[0]) > 0)


@given(entailment_questions())
def test_gates_give_the_reasons_that_truth_tables_give(question):
    with patch("tnformal.logical.solver.constraints._TABULATED_ATOMS", 0):
        assert_explained(*question)


@pytest.mark.parametrize("seed", range(4))
def test_a_conflict_that_takes_branching(seed, monkeypatch):
    monkeypatch.setattr(search, "_FIRST_RESTART", 1)
    random, names = Random(seed), [f"x{k}" for k in range(9)]
    base = [any_of(random.choice(["", "not "]) + n for n in random.sample(names, 3)) for _ in range(90)]
    with pytest.raises(ConflictError) as caught:
        explain(base, "x0")
    assert_minimal(base, caught.value.members, None, lambda part, _: count_models(part) == 0)


def test_a_conflict_names_its_members_and_can_be_pickled():
    with pytest.raises(ConflictError, match=r"a; a -> b; not b$") as caught:
        explain(["a", "c", "a -> b", "not b"], "c")
    assert pickle.loads(pickle.dumps(caught.value)).members == (0, 2, 3)


def test_states_of_a_variable():
    size = Variable("size", ["small", "medium", "large"])
    base = ["other", Tensor([0, 1, 1], size), "size=large -> heavy"]
    assert explain(base, "heavy or size=medium").because == (1, 2)
    for route in only_learning, without_search:
        with route():
            assert explain(base, "heavy").witness["false"] == {"other": 1, "heavy": 0, "size": "medium"}
    with pytest.raises(ConflictError) as caught:
        explain(["size=small", "other", "size=large"], Tensor([0, 1, 1], size))
    assert caught.value.members == (0, 2)


def test_thousands_of_rules_that_are_all_needed():
    base = ["x0", *(f"x{k} -> x{k + 1}" for k in range(2000)), "y"]
    assert explain(base, "x2000").because == tuple(range(2001))


def test_a_parity_chain():
    base = ["a0", "b0", *(f"{s}{k + 1} <-> {s}{k} xor x{k}" for s in "ab" for k in range(60))]
    assert explain(base, "a60 <-> b60").because == tuple(range(len(base)))


def test_pigeonholes_are_contracted(monkeypatch):
    monkeypatch.setattr(satisfiability, "MIN_STEPS", 1000)
    assert not is_satisfiable(pigeonholes(7))


def test_a_sudoku_is_too_wide_to_contract_and_still_gets_reasons():
    full = [[(3 * r + r // 3 + c) % 9 + 1 for c in range(9)] for r in range(9)]
    start = sudoku.start_of(
        [[0 if r == c == 0 or (r and c) else full[r][c] for c in range(9)] for r in range(9)]
    )
    base = [exactly_one(atom(sudoku.atom_name(a)) for a in rule) for rule in sudoku.rules(3).values()]
    base += [atom(sudoku.atom_name(a)) for a in start]
    corner, centre = atom(sudoku.atom_name((0, 0, 0, 0, 0))), atom(sudoku.atom_name((1, 1, 1, 1, 0)))
    assert_minimal(base, explain(base, corner).because, corner, entails)
    assert all(oracle.value(rule, state) for state in explain(base, centre).witness.values() for rule in base)


def test_what_is_too_wide_and_too_hard_is_refused(monkeypatch):
    for module in search, satisfiability:
        monkeypatch.setattr(module, "MIN_STEPS", 1000)
    with tn.resources(max_cost=1), pytest.raises(LimitError, match="too wide to contract, and the search"):
        is_satisfiable(pigeonholes(10))


def test_a_reason_that_costs_too_much_to_shrink_still_suffices(monkeypatch):
    monkeypatch.setattr(satisfiability, "_FIRST_STEPS", -(10**9))
    monkeypatch.setattr(conflicts, "MIN_STEPS", 100)
    random, names = Random(0), [f"x{k}" for k in range(30)]
    base = [any_of(random.choice(["", "not "]) + n for n in random.sample(names, 3)) for _ in range(180)]
    base = [atom("goal") | clause for clause in base]
    with tn.resources(max_cost=1e9):
        shortest = explain(base, "goal").because
    monkeypatch.setattr(conflicts, "step_limit", lambda: 0)
    with pytest.warns(tn.TnformalWarning, match="may not be needed"):
        found = explain(base, "goal")
    assert found.verdict == "entailed"
    assert len(shortest) < len(found.because)
    assert entails([base[k] for k in found.because], "goal")


def test_a_refusal_while_shrinking_does_not_take_the_verdict(monkeypatch):
    def refuse(*_):
        raise LimitError("too hard")

    monkeypatch.setattr(conflicts, "solve", refuse)
    monkeypatch.setattr(  # as a contraction does, blame every member
        explanation,
        "solve",
        lambda base, chosen: satisfiability.solve(base, chosen)._replace(conflict=chosen),
    )
    with pytest.warns(tn.TnformalWarning, match="may not be needed"):
        found = tn.parse_rules("a\n1: c\nc or d\na -> b").explain("b")
    assert (found.verdict, found.because) == ("entailed", (0, 2, 3))


def test_a_chain_of_needed_rules_takes_one_search(monkeypatch):
    calls, solve = [], conflicts.solve
    monkeypatch.setattr(conflicts, "solve", lambda *arguments: calls.append(arguments) or solve(*arguments))
    base = [f"x{k} -> x{k + 1}" for k in (3, 0, 5, 1, 7, 2, 6, 4)]
    assert explain(base, "x0 -> x8").because == tuple(range(8))
    assert len(calls) == 1


def test_a_witness_has_no_helper_variable():
    found = explain(Tensor([[1, 0], [0, 1]], ["a", head("b or c")]), "a")
    assert found.witness == {"true": {"a": 1}, "false": {"a": 0}}


def test_a_conflict_names_tensors_and_counts_what_it_leaves_out():
    with pytest.raises(ConflictError, match=r": the tensor on \['a'\]; not a$"):
        explain([Tensor([0, 1], "a"), "not a"], "b")
    with pytest.raises(ConflictError, match=r"; x6 -> x7; and 2 more$"):
        explain(["x0", *(f"x{k} -> x{k + 1}" for k in range(8)), "not x8"], "b")


def test_a_conflict_leaves_out_the_question():
    with pytest.raises(ConflictError) as caught:
        explain(["b or a", "b or not a", "not b or a", "not b or not a"], "a")
    assert caught.value.members == (0, 1, 2, 3)
