import itertools

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tests.oracle import probabilistic as oracle
from tnformal import Tensor, Variable
from tnformal.errors import DimensionError, UnknownNameError
from tnformal.foundations import Statistic
from tnformal.probabilistic import is_sufficient, minimal_sufficient_statistic
from tnformal.strategies import parametric_models


def names(variables):
    return [variable.name for variable in variables]


def meets_the_definition(joint, statistic, parameters):
    groups = statistic.arguments, parameters, statistic.heads
    return oracle.is_independent([joint, *statistic.cores], *map(names, groups))


@pytest.mark.paper("definition-15")
@given(parametric_models(max_parameters=2))
def test_sufficiency_equals_its_definition(model):
    assert is_sufficient(*model) == meets_the_definition(*model)


@pytest.mark.paper("definition-15")
@given(parametric_models(sufficient=True), st.data())
def test_refining_a_sufficient_statistic_keeps_it_so(model, data):
    finer = {x: (y, data.draw(st.booleans())) for x, y in oracle.function_of(model.statistic).items()}
    statistic = Statistic.from_functions({"Y": lambda *x: finer[x]}, model.statistic.arguments)
    assert is_sufficient(model.joint, statistic, model.parameter)


@pytest.mark.paper("definition-15")
@given(parametric_models(max_parameters=2))
def test_the_minimal_statistic_has_one_value_for_each_posterior(model):
    parameters = names(model.parameter)
    minimal = minimal_sufficient_statistic(model.joint, parameters)
    assert meets_the_definition(model.joint, minimal, model.parameter)
    sample = names(minimal.arguments)
    posterior = core.normalize(model.joint, parameters, sample)
    states = list(itertools.product(*(variable.states for variable in model.parameter)))
    possible = [x for x, p in core.contract(model.joint, sample).items() if p]
    distinct = {tuple(posterior[z + x] for z in states) for x in possible}
    assert minimal.heads[0].dimension == len(distinct)
    assert minimal_sufficient_statistic(0.1 * model.joint, parameters).encoding == minimal.encoding


def test_the_minimal_statistic_of_symbols_and_of_close_floats():
    a, b = sympy.symbols("a b", positive=True)
    expected = Tensor([[1, 0, 1], [0, 1, 0]], ["T", "X"])
    for rows in [[a, b], [b, a], [a * a + a, a * b + b]], [[0.1, 0.7], [0.1, 0.7000001], [0.3, 2.1]]:
        assert minimal_sufficient_statistic(Tensor(rows, ["X", "Z"]), "Z").encoding == expected


def test_a_variable_that_the_statistic_ignores_is_still_part_of_the_sample():
    statistic = Statistic.from_functions({"Y": lambda a: a}, [Variable("A")])
    joint = Tensor([[[1, 2], [1, 2]], [[3, 1], [3, 1]]], ["A", "B", "Z"])
    assert is_sufficient(joint, statistic, "Z")
    assert not is_sufficient(joint.rename({"A": "B", "B": "A"}), statistic, "Z")


def test_names_must_fit():
    joint = Tensor([[1, 2], [3, 4]], ["X", "Z"])
    with pytest.raises(DimensionError, match=r"reads \['Z'\]"):
        is_sufficient(joint, Statistic.from_functions({"Y": abs}, [Variable("Z")]), "Z")
    with pytest.raises(DimensionError, match=r"heads \['Z'\]"):
        is_sufficient(joint, Statistic.from_functions({"Z": abs}, [Variable("X")]), "Z")
    with pytest.raises(DimensionError, match="called 'Z'"):
        minimal_sufficient_statistic(joint, "Z", name="Z")
    with pytest.raises(UnknownNameError, match="'Q'"):
        minimal_sufficient_statistic(joint, "Q")
