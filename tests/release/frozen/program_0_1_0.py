"""A user's program for release 0.1.0, with the results that it got there. It writes to the working folder."""

import math
from fractions import Fraction
from pathlib import Path

import tnformal as tn
from paper_examples.ex13_integer_sum import run
from tnformal.errors import InputError, ZeroProbabilityError
from tnformal.hybrid import fit_means, moment_matching
from tnformal.hybrid.hybrid_logic_network import HybridLogicNetwork
from tnformal.logical.semantics import count_models
from tnformal.probabilistic.markov_network import MarkovNetwork

rain, grass = tn.Variable("rain", ["no", "yes"]), tn.Variable("grass", ["dry", "wet"])
tables = [tn.Tensor([4, 1], [rain]), tn.Tensor([[9, 1], [2, 8]], [rain, grass])]
garden = MarkovNetwork(tables)
assert tn.contract(tables, ["grass"]).values.tolist() == [38, 12]
assert garden.given({"grass": "wet"}).marginals()["rain"][{"rain": "yes"}] == Fraction(2, 3)
assert (
    garden.given({"grass": [1, 2]}).partition() == garden.given({"grass": {"dry": 1, "wet": 2}}).partition()
)
assert garden.most_probable(plan=garden.plan("map")) == {"rain": "no", "grass": "dry"}
with tn.resources(memory="1MB"):
    assert garden.given({"rain": "yes"}).sample(3, seed=0)["rain"].tolist() == ["yes"] * 3
tn.save(garden, "garden.uai")
assert tn.load("garden.uai").given({"grass": "wet"}).partition() == 12
assert tn.propagate(garden.given({"rain": "no"})).states("rain") == ("no",)
assert len(list(tn.solutions(tables))) == 4

Path("books.rules").write_text("A1 xor A2  # one account\n?: F -> A1\n")
rows = {"A1": [1, 0, 1, 0], "A2": [0, 1, 0, 1], "F": [0, 0, 1, 1]}
fitted = tn.fit("books.rules", rows, counts=[3, 3, 3, 1])
tn.save(fitted.rules, "fitted.rules")
rules = tn.load_rules("fitted.rules")
assert fitted.converged
assert rules[0].comment == "one account"
assert math.isclose(rules[1].weight, math.log(3), rel_tol=1e-7)
assert math.isclose(rules.model().probability("A1", given="F"), 0.75, rel_tol=1e-7)
assert math.isclose(rules.model().probability("A1", given=["F", "not A2"]), 1)
assert math.isclose(tn.score(rules, rows, counts=[3, 3, 3, 1]), fitted.mean_log_likelihood)
assert rules.explain("A1 or A2").verdict == "entailed"
assert tn.entails(["a", "a -> b"], "b")
assert tn.entails({"fact": "a", "law": "a -> b"}, tn.atom("b"))
assert count_models(tn.parse("a | b")) == 3 == tn.logical.count_models("a or b")
assert fit_means(["a or b", "a"], [1, 0.8]).rules[0].hard
*_, last = moment_matching(["a or b", "a"], [1, 0.5])
assert math.isclose(last.model.weights[1], -math.log(2))
assert all(check.ok for check in run(base=2))

finished = False
try:
    HybridLogicNetwork.from_rules(hard=["a"]).probability("a", given="not a")
except ZeroProbabilityError as error:
    finished = isinstance(error, InputError)
