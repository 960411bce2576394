import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import tnformal as tn
from tnformal.errors import HypothesisError, InputError, TnformalWarning
from tnformal.learning import tally


@pytest.mark.parametrize("method", ["lbfgs", "amm"])
def test_three_rows_in_four_give_the_weight_ln_3(method):
    fitted = tn.fit("a", {"a": [1, 1, 1, 0]}, method=method)
    assert fitted.converged
    assert fitted.rules[0].weight == pytest.approx(math.log(3))
    assert fitted.mean_log_likelihood == pytest.approx(math.log(0.75**3 * 0.25) / 4)


def test_data_against_a_hard_rule_names_the_rule_and_the_row():
    rules, data = tn.parse_rules("# always\na"), {"a": [1, 1, 1, 0]}
    with pytest.raises(HypothesisError, match=r"row 3 .* breaks the hard rule `a` \(line 2\): a is '0'"):
        tn.fit(rules, data)
    assert tn.score(rules, data) == -math.inf
    assert tn.score(rules, data, counts=[1, 1, 1, 0]) == 0


def test_a_formula_that_49_rows_satisfy_is_hard():
    rows = [[1, k % 2] for k in range(49)]
    assert str(tn.fit(["x0 or x1", "not x0"], np.array(rows)).rules) == "x0 or x1\nnot (not x0)\n"


def test_one_row_in_very_many_keeps_a_rule_soft():
    fitted = tn.fit(["a"], {"a": [1, 0]}, counts=[10**20, 1])
    assert fitted.rates == (Fraction(10**20, 10**20 + 1),)
    assert fitted.rules[0].weight == pytest.approx(20 * math.log(10), rel=1e-3)


def test_a_text_column_has_exactly_one_of_its_values():
    frame = pd.DataFrame({"account": ["A1", "A2", "petty cash"], "n": [6, 1, 1]})
    with pytest.warns(
        TnformalWarning, match="no row .* has account=A9, .* become hard; .* against account=A"
    ):
        fitted = tn.fit(["account=A1", "account=A9"], frame, counts="n")
    exclusion = 'exactly_one(account=A1, account=A9, account=A2, "account=petty cash")'
    assert [rule.text for rule in fitted.added] == [exclusion]
    assert (fitted.unseen, fitted.rows) == (("account=A9",), 8)
    assert fitted.model.probability("account=A2") == pytest.approx(1 / 8)
    assert tn.score(fitted.rules, frame, counts="n") == pytest.approx(math.log(0.75**6 / 64) / 8)
    assert tn.score(fitted.rules, {"account": ["A1", "new"]}) == -math.inf
    assert not tn.fit(fitted.rules, frame, counts="n", refit=True).added


def test_rows_are_tallied_across_batches(monkeypatch):
    monkeypatch.setattr(tally, "_ROWS_AT_ONCE", 3)
    data = np.random.default_rng(0).integers(2, size=(3000, 12))
    formulas = [f"x{k} and x{k + 1}" for k in range(0, 12, 2)] + ["true"]
    counted = [Fraction(int((data[:, k] & data[:, k + 1]).sum()), 3000) for k in range(0, 12, 2)]
    assert tn.fit(formulas, data).rates == (*counted, 1)


def test_rules_may_be_a_path_in_either_spelling(tmp_path):
    path = tmp_path / "r.rules"
    with pytest.raises(InputError, match="cannot read"):
        tn.score(str(path), {"a": [1]})
    path.write_text("0: a")
    assert tn.score(path, {"a": [1]}) == tn.score(str(path), {"a": [0]}) == pytest.approx(-math.log(2))


def test_a_fit_shows_its_outcome_in_one_line():
    data = {"a": [1, 1, 1, 0], "b": [1, 1, 1, 1]}
    score = math.log(0.75**3 * 0.25) / 4
    assert repr(tn.fit(["a", "b"], data)) == (
        f"<TableFit: rules 2, hard 1, rows 4, mean log-likelihood {score:.6f}, converged>"
    )
    unfinished = tn.fit(["a", "a and b"], {"a": [1, 0], "b": [1, 0]})
    assert not unfinished.converged
    assert unfinished.reason in repr(unfinished)
