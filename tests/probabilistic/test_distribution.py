import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import probabilistic as oracle
from tnformal import Tensor, normalize
from tnformal.errors import EntryError, HypothesisError, InputError, UnknownNameError
from tnformal.probabilistic import is_distribution
from tnformal.probabilistic.distribution import require_distribution
from tnformal.strategies import tensors


@pytest.mark.paper("definition-8")
@given(tensors(), st.integers(0, 3), st.booleans())
def test_distributions_are_the_nonnegative_tensors_of_sum_one(tensor, cut, scaled):
    parameter = tensor.names[cut:]
    if scaled:
        tensor = normalize(tensor, tensor.names[:cut], parameter)
    assert is_distribution(tensor) == oracle.is_distribution(tensor)
    assert is_distribution(tensor, parameter) == oracle.is_distribution(tensor, parameter)


def test_floats_may_round_and_symbols_must_cancel():
    z = sympy.Symbol("z")
    assert is_distribution(Tensor([0.1] * 10, ["X"]))
    assert not is_distribution(Tensor([0.5, 0.500001], ["X"]))
    assert is_distribution(Tensor([z, 1 - z], ["X"]))
    assert not is_distribution(Tensor([z, z], ["X"]))


def test_a_refusal_names_the_culprit():
    with pytest.raises(HypothesisError, match=r"sums to 3 at \{'Z': 1\}"):
        require_distribution(Tensor([[1, 1], [0, 2]], ["X", "Z"]), given="Z")
    with pytest.raises(EntryError, match=r"\['X'\] has a negative"):
        require_distribution(Tensor([2, -1], ["X"]))
    with pytest.raises(UnknownNameError, match="'Q'"):
        is_distribution(Tensor([2, -1], ["X"]), given="Q")
    with pytest.raises(InputError, match="not a list"):
        is_distribution([0.5, 0.5])
