import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tnformal import strategies
from tnformal.errors import EntryError, UnknownNameError, ZeroProbabilityError
from tnformal.foundations.variable import HelperName
from tnformal.strategies.foundations import NONNEGATIVE_ENTRIES, POSITIVE_ENTRIES

FACTORS = strategies.networks(entries=NONNEGATIVE_ENTRIES)


@pytest.mark.paper("definition-12")
@given(FACTORS)
def test_the_distribution_is_the_product_over_the_partition_function(network):
    model, names = tn.MarkovNetwork(network), list(network.variables)
    mass = core.contract(network)[()]
    assert model.partition() == mass
    if mass:
        assert core.entries(model.marginal(names)) == core.normalize(network, names)
    else:
        for query in (
            model.marginals,
            model.most_probable,
            lambda: model.marginal(names),
            lambda: model.sample(1),
        ):
            with pytest.raises(ZeroProbabilityError, match="partition function is 0"):
                query()


@pytest.mark.paper("definition-12")
@given(strategies.networks(entries=POSITIVE_ENTRIES), st.sampled_from([3, Fraction(1, 7), 10**30]))
def test_rescaling_a_factor_changes_only_the_partition_function(network, scale):
    first, *rest = network.tensors
    model, rescaled = tn.MarkovNetwork(network), tn.MarkovNetwork([scale * first, *rest])
    assert rescaled.partition() == scale * model.partition()
    assert rescaled.marginals() == model.marginals()


def test_a_negative_factor_is_named():
    with pytest.raises(EntryError, match=r"factor 'bad', on \['b'\]"):
        tn.MarkovNetwork({"good": tn.Tensor([1, 2], ["a"]), "bad": tn.Tensor([1, -2], ["b"])})


@pytest.mark.parametrize(("evidence", "hint"), [({"Size": "small"}, "'size'"), ({"size": "smal"}, "'small'")])
def test_unknown_evidence_is_named_with_a_hint(evidence, hint):
    model = tn.MarkovNetwork([tn.Tensor([1, 2], [tn.Variable("size", ["small", "large"])])])
    with pytest.raises(UnknownNameError, match=f"did you mean {hint}"):
        model.given(evidence)


def test_a_variable_in_no_factor_is_uniform_and_counts():
    model = tn.MarkovNetwork([tn.Tensor([1.0, 2.0], ["a"])], [tn.Variable("free", 4)])
    assert model.log_partition() == pytest.approx(math.log(12))
    assert np.array_equal(model.marginals()["free"].values, [0.25] * 4)


def test_helper_variables_are_not_shown():
    model = tn.MarkovNetwork([tn.Tensor([[1, 2], [3, 4]], [HelperName("H"), "A"])])
    assert list(model.variables) == list(model.marginals()) == list(model.most_probable()) == ["A"]


def test_a_tuple_that_is_a_state_is_no_likelihood():
    model = tn.MarkovNetwork([tn.Tensor([1, 2], [tn.Variable("A", [(3, 4), (5, 6)])])])
    assert (model.given({"A": (5, 6)}).partition(), model.given({"A": (5, 7)}).partition()) == (2, 19)


@pytest.mark.parametrize(
    ("states", "kind"), [([3, 4], "i"), (["a", "b"], "U"), (["a\0", "a"], "O"), ([1, "b"], "O")], ids=range(4)
)
def test_samples_have_a_plain_type_where_it_holds_the_labels(states, kind):
    drawn = tn.MarkovNetwork([tn.Tensor([1, 0], [tn.Variable("A", states)])]).sample(1, seed=0)["A"]
    assert (drawn.dtype.kind, drawn.tolist()) == (kind, states[:1])
