import numpy as np
import pytest
from scipy.special import chdtrc

from tnformal import MarkovNetwork, Tensor, resources
from tnformal.errors import ZeroProbabilityError
from tnformal.probabilistic import sampling
from tnformal.probabilistic.sampling import sample_batches

MODEL = MarkovNetwork([Tensor([[1.0, 0.0], [2.0, 3.0]], ["A", "B"])])


def test_one_batch_is_the_sample_of_the_model():
    (batch,) = sample_batches(MODEL, 50, seed=3)
    assert batch.tolist() == [states.tolist() for states in MODEL.sample(50, seed=3).values()]


@pytest.mark.parametrize(
    ("entries", "count", "sizes"), [(18 * 40, 81, [40, 40, 1]), (1, 2, [1, 1]), (1, 0, [0])]
)
def test_batches_add_up_to_the_count(monkeypatch, entries, count, sizes):
    monkeypatch.setattr(sampling, "_BATCH_ENTRIES", entries)
    with resources(memory=None):
        assert [batch.shape[1] for batch in sample_batches(MODEL, count, seed=0)] == sizes
    with resources(memory=2**30):
        assert [batch.shape[1] for batch in sample_batches(MODEL, count, seed=0)] == sizes


def test_batches_fit_the_memory_differ_and_follow_the_seed():
    with resources(memory=8 * 18 * 1000):
        first, again = (list(sample_batches(MODEL, 3000, seed=1)) for _ in range(2))
    assert np.array_equal(first, again)
    assert [batch.shape for batch in first] == [(2, 1000)] * 3
    assert len({batch.tobytes() for batch in first}) == 3


def test_no_draw_at_all_still_needs_a_distribution():
    with pytest.raises(ZeroProbabilityError):
        list(sample_batches(MODEL.given({"A": 0, "B": 1}), 0, seed=0))


def assert_fits(counts, shares):
    """Pearson's test, on both sides: a right sampler fails it about twice in 10^9 times."""
    expected = shares * counts.sum()
    assert 1e-9 < chdtrc(counts.size - 1, ((counts - expected) ** 2 / expected).sum()) < 1 - 1e-9


@pytest.mark.parametrize("sliced", [False, True])
def test_many_draws_scatter_as_independent_ones_do(sliced):
    """The rows are nearly alike, so slices that shared their random numbers would all err the same way."""
    table = 1 + np.random.default_rng(0).random((24, 32)) / 20
    model, shares = MarkovNetwork([Tensor(table, ["A", "B"])]), table / table.sum()
    with resources(memory=4000 if sliced else None):
        plan = model.plan("map")
    assert (plan.slices > 1) == sliced
    drawn = model.sample(300_000, seed=0, plan=plan)
    counts = np.bincount(32 * drawn["A"] + drawn["B"], minlength=table.size).reshape(table.shape)
    for summed in (), 0, 1:
        assert_fits(counts.sum(summed), shares.sum(summed))
