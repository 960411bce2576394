from collections import Counter

from hypothesis import given

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tnformal import strategies


def shares(strategy, traits):
    """The share of the drawn cases that has each trait."""
    counts = Counter()

    @given(strategy)
    def count(case):
        counts.update(["all", *(trait for trait, present in traits(case).items() if present)])

    count()
    return Counter({trait: number / counts["all"] for trait, number in counts.items()})


def test_distributions_are_valid_and_reach_zeros():
    seen = shares(
        strategies.distributions(), lambda p: {"valid": oracle.is_distribution(p), "zeros": not p.is_positive}
    )
    assert seen["valid"] == 1
    assert seen["zeros"] > 0.1


def test_markov_networks_have_a_distribution_and_reach_zeros():
    def traits(model):
        table = core.contract(model.network, list(model.variables))
        return {"valid": any(table.values()), "zeros": not all(table.values())}

    seen = shares(strategies.markov_networks(max_dimension=2), traits)
    assert seen["valid"] == 1
    assert seen["zeros"] > 0.1


def test_clique_capturing_hypergraphs_are_valid_and_reach_large_edges_and_separations():
    def traits(graph):
        return {
            "valid": oracle.is_clique_capturing(graph),
            "large edge": any(len(scope) > 2 for scope in graph.edges.values()),
            "separation": any(oracle.separations(graph)),
        }

    seen = shares(strategies.clique_capturing_hypergraphs(list("ABCD")), traits)
    assert seen["valid"] == 1
    assert min(seen["large edge"], seen["separation"]) > 0.2


def test_independence_is_often_true_and_often_false():
    def traits(query):
        return {
            "valid": oracle.is_distribution(query.joint),
            "independent": oracle.is_independent(*query),
            "impossible condition": not all(core.contract(query.joint, query.given).values()),
        }

    seen = shares(strategies.independence_queries(), traits)
    assert seen["valid"] == 1
    assert 0.2 < seen["independent"] < 0.8
    assert seen["impossible condition"] > 0


def test_sufficiency_is_often_true_and_often_false():
    def traits(model):
        sufficient = oracle.is_sufficient(model.joint, model.statistic, "Z0")
        return {
            "valid": oracle.is_distribution(model.joint),
            "sufficient": sufficient,
            "sufficient with zeros": sufficient and not model.joint.is_positive,
        }

    seen = shares(strategies.parametric_models(), traits)
    assert seen["valid"] == 1
    assert 0.2 < seen["sufficient"] < 0.8
    assert seen["sufficient with zeros"] > 0.05


def test_a_statistic_may_be_sufficient_for_the_first_parameter_and_not_for_the_second():
    def traits(model):
        verdicts = [oracle.is_sufficient(model.joint, model.statistic, z.name) for z in model.parameter]
        return {
            "valid": oracle.is_distribution(model.joint),
            "one": len(verdicts) == 1,
            "both": verdicts == [True, True],
            "first only": verdicts == [True, False],
        }

    seen = shares(strategies.parametric_models(max_parameters=2), traits)
    assert seen["valid"] == 1
    assert min(seen["one"], seen["both"], seen["first only"]) > 0.02


def test_exponential_families_have_members_and_reach_zeros_and_negative_values():
    def traits(family):
        base = core.contract(family.base_measure, family.statistic.arguments).values()
        negative = any(min(head.states) < 0 for head in family.statistic.heads)
        return {"valid": any(base), "zeros": not all(base), "negative": negative}

    seen = shares(strategies.exponential_families(), traits)
    assert seen["valid"] == 1
    assert min(seen["zeros"], seen["negative"]) > 0.05
