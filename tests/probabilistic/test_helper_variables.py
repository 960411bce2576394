"""The most probable state sums over hidden variables, and needs no sum over functions of the atoms."""

import json
import math

import numpy as np
import pytest

import tnformal as tn
from tests.oracle import core
from tnformal.cli import main
from tnformal.errors import LimitError, ZeroProbabilityError
from tnformal.foundations.decompositions import cp_from_slices, cp_network, tt_network
from tnformal.logical.exactly_one_forms import exactly_one_cp, exactly_one_tt
from tnformal.logical.semantics import cp_form
from tnformal.logical.syntactic_network import syntactic_network
from tnformal.probabilistic.markov_network import has_hidden_variables

NAMES = ["A", "B", "C"]
MANY = [f"x{k}" for k in range(60)]
FOUR_AND_THREE = {
    "cp": cp_network([[[2, 2, 0], [0, 0, 3]]], ["A"]),
    "slices": cp_from_slices(["A"], [(2, {"A": 0}), (2, {"A": 0}), (3, {"A": 1})]),
    "tt": tt_network([[[2, 2, 0], [0, 0, 3]], [[1, 0]] * 3], ["A", "B"]),
    "high rank": cp_network([[[1 / 256] * 1024 + [0], [0] * 1024 + [3]]], ["A"]),
}


@pytest.mark.parametrize("kind", FOUR_AND_THREE)
def test_two_light_terms_outweigh_a_heavy_one(kind, tmp_path, capsys):
    model = tn.MarkovNetwork(FOUR_AND_THREE[kind])
    assert model.most_probable()["A"] == model.most_probable(plan=model.plan("map"))["A"] == 0
    assert model.given({"A": [1, 2]}).most_probable()["A"] == 1
    found = tn.best_state(model)
    assert (found.state["A"], found.optimal) == (0, True)
    assert found.log_weight == found.log_weight_upper == pytest.approx(math.log(4))
    with pytest.raises(ZeroProbabilityError):
        tn.best_state(model.given({"A": [0, 0]}))
    tn.save(model, path := tmp_path / "model.uai")
    for options in [], ["--bounds"]:
        assert main(["infer", str(path), "--task=map", "--json", *options]) == 0
        assert json.loads(capsys.readouterr().out)["log10_weight"] == pytest.approx(math.log10(4))


@pytest.mark.parametrize("seed", range(30))
def test_the_state_is_the_heaviest_of_the_oracle(seed):
    random = np.random.default_rng(seed)

    def sparse(*shape):
        return random.integers(1, 9, shape) * (random.random(shape) < 0.6)

    cp = cp_network(sparse(3, 2, 4), NAMES)
    tt = tt_network([sparse(2, 3), sparse(3, 2, 2), sparse(2, 2)], NAMES)
    tensors = [*(cp if seed % 2 else tt).tensors, *syntactic_network("A xor B").tensors]
    weights, model = core.contract(tensors, NAMES), tn.MarkovNetwork(tensors)
    if not (most := max(weights.values())):
        with pytest.raises(ZeroProbabilityError):
            model.most_probable()
        return
    for state in model.most_probable(), tn.best_state(model).state:
        assert weights[tuple(state[name] for name in NAMES)] == most


def test_a_wide_sum_is_refused_or_bounded():
    model = tn.MarkovNetwork(cp_network([[[1, 2], [3, 1]]] * len(MANY), MANY))
    with pytest.raises(LimitError):
        model.most_probable()
    found, term = tn.best_state(model), 3 ** len(MANY)
    assert (set(found.state.values()), found.optimal) == ({1}, False)
    assert found.log_weight == pytest.approx(math.log(term + 1))
    assert found.log_weight_upper == pytest.approx(math.log(2 * term))


@pytest.mark.parametrize(
    "tensors",
    [
        exactly_one_cp(MANY),
        exactly_one_tt(MANY),
        cp_form(" or ".join(MANY[:11])),
        cp_from_slices(MANY, [(1, {"x0": 0}), (2, {"x0": 1, "x1": 0}), (3, {"x0": 1, "x1": 1})]),
        tn.parse_rules(f"exactly_one({', '.join(MANY)})\n1.5: {' xor '.join(MANY)}").model().network,
    ],
)
def test_functions_of_the_atoms_are_not_hidden(tensors):
    assert not has_hidden_variables(tn.MarkovNetwork(tensors))


@pytest.mark.parametrize("start", ["", "x"], ids=["clause", "parity"])
def test_the_links_of_a_long_line_are_not_hidden(start, tmp_path):
    (path := tmp_path / "long.cnf").write_text(f"p cnf 60 1\n{start}{' '.join(map(str, range(1, 61)))} 0\n")
    model = tn.load(path)
    assert len(model.network.variables) > 60
    assert not has_hidden_variables(model)
