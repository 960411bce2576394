import itertools
import re

import pytest
from hypothesis import given

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tests.probabilistic.test_sufficiency import meets_the_definition, names
from tnformal import Tensor, Variable, normalize
from tnformal.errors import HypothesisError, InputError
from tnformal.foundations import Statistic
from tnformal.probabilistic import as_compactnets, factorize, is_sufficient
from tnformal.strategies import parametric_models

CONSTANT = Statistic.from_functions({"Y": lambda x: 0}, [Variable("X")])


@pytest.mark.paper("theorem-2")
@given(parametric_models(max_parameters=2))
def test_factors_are_found_exactly_when_the_statistic_is_sufficient(model):
    joint, statistic, parameters = model
    if meets_the_definition(*model):
        activation, base_measure = factorize(*model)
        assert activation.variables == (*statistic.heads, *parameters)
        assert set(base_measure.variables) == set(statistic.arguments)
        assert core.contract([activation, *statistic.cores, base_measure], joint.names) == core.entries(joint)
    else:
        with pytest.raises(HypothesisError, match=re.escape(f"not sufficient for {names(parameters)}")):
            factorize(*model)


@pytest.mark.paper("theorem-2")
@given(parametric_models(sufficient=True))
def test_a_statistic_through_which_the_distribution_factors_is_sufficient(model):
    assert oracle.is_sufficient(model.joint, model.statistic, "Z0")


@pytest.mark.paper("corollary-2")
@given(parametric_models(sufficient=True))
def test_each_member_is_a_compactnet_on_one_base_measure(model):
    joint, statistic, parameter = model
    sample = [variable.name for variable in statistic.arguments]
    # A state of the parameter that cannot occur has no member of its own.
    possible = [z for (z,), p in core.contract(joint, ["Z0"]).items() if p]
    tables = [normalize(joint.slice({"Z0": z}), sample).values.tolist() for z in possible]
    family = Tensor(tables, [Variable("Z0", possible), *statistic.arguments])

    members = as_compactnets(family, statistic, parameter)
    assert list(members) == possible
    assert len({member.base_measure.tensors for member in members.values()}) == 1
    for z, member in members.items():
        assert core.contract(member.network, sample) == core.entries(family.slice({"Z0": z}), sample)


@pytest.mark.paper("corollary-2")
@given(parametric_models())
def test_sufficiency_means_that_any_two_members_are_proportional_on_each_level_set(model):
    joint, statistic, parameter = model
    # The prior scales both sides alike, so the joint table can stand for the family.
    table = core.entries(joint, ["Z0", *(variable.name for variable in statistic.arguments)])
    value = oracle.function_of(statistic)
    proportional = all(
        table[z, *x] * table[w, *y] == table[z, *y] * table[w, *x]
        for z, w in itertools.combinations(parameter.states, 2)
        for x, y in itertools.combinations(value, 2)
        if value[x] == value[y]
    )
    assert is_sufficient(*model) == proportional


def test_a_sample_of_probability_zero_does_no_harm():
    activation, base_measure = factorize(Tensor([[1, 0], [0, 0]], ["X", "Z"]), CONSTANT, "Z")
    assert (activation, base_measure) == (Tensor([[1, 0]], ["Y", "Z"]), Tensor([1, 0], ["X"]))


def test_members_keep_a_variable_that_the_statistic_ignores():
    family = Tensor([[[1], [2]], [[3], [4]]], ["X", "W", "Z"]) / 10
    assert as_compactnets(family, CONSTANT, "Z")[0].distribution() == family.slice({"Z": 0})


def test_a_family_is_normalized_for_one_parameter():
    with pytest.raises(HypothesisError, match="sums to 2"):
        as_compactnets(Tensor([[1, 1], [1, 1]], ["X", "Z"]), CONSTANT, "Z")
    with pytest.raises(InputError, match="one variable"):
        as_compactnets(Tensor([[1, 1], [0, 0]], ["X", "Z"]), CONSTANT, ["Z", "X"])
