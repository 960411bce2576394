import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tnformal as tn
from tests.oracle import core
from tnformal import strategies
from tnformal.engine.arithmetic import choosing
from tnformal.engine.arithmetic.residues import Residues, primes, rebuild
from tnformal.strategies.foundations import CANCELLING_ENTRIES

MODULI = list(itertools.islice(primes(), 5))
HALF = math.prod(MODULI) // 2
HUGE = st.sampled_from(
    [1, -1, 0, 2**53 + 1, 2**63 - 1, -(2**63), 3**200, -(7**500), MODULI[0], MODULI[0] - 1]
)


@given(st.lists(st.integers(-HALF, HALF) | st.sampled_from([-HALF, HALF]), min_size=1))
def test_integers_are_rebuilt_from_their_residues(numbers):
    residues = [np.array([number % prime for number in numbers]) for prime in MODULI]
    assert rebuild(residues, MODULI).tolist() == numbers


@pytest.mark.parametrize("terms", [1, 255, 257, 1025, 5000])
def test_long_sums_of_large_residues_are_not_rounded(terms):
    prime, random = MODULI[0], np.random.default_rng(terms)
    arithmetic = Residues(prime)
    arrays = [prime - random.integers(1, 9, shape) for shape in [(2, 3, terms), (2, terms, 4), (2, 4, 3)]]
    a, b, c = arithmetic.load(arrays)
    product = arithmetic.multiply(*arithmetic.multiply(*a, *b), *c)
    expected = arrays[0].astype(object) @ arrays[1] @ arrays[2]
    found = arithmetic.collect([arithmetic.multiply(*product, *product)])
    assert found.tolist() == (expected @ expected % prime).ravel().tolist()


@given(strategies.networks(entries=HUGE) | strategies.networks(entries=CANCELLING_ENTRIES), st.integers(0, 2))
def test_signed_and_huge_entries_are_contracted_by_residues(network, outputs):
    names = list(network.variables)[:outputs]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(choosing, "OBJECT_COST", 10**9)
        assert core.entries(tn.contract(network, names)) == core.contract(network, names)


@pytest.mark.parametrize("memory", [None, "200kB"])
def test_a_dense_count_and_its_marginals_match_python_integers(memory):
    a, b, c = np.random.default_rng(0).integers(0, 2**40, (3, 70, 70)).astype(object)
    model = tn.MarkovNetwork([tn.Tensor(a, ["x", "y"]), tn.Tensor(b, ["y", "z"]), tn.Tensor(c, ["z", "x"])])
    weights = (a @ b @ c).diagonal()
    with tn.resources(memory=memory):
        assert model.partition() == weights.sum()
        assert (model.marginals()["x"].values * weights.sum()).tolist() == weights.tolist()
