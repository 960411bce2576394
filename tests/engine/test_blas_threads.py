import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

import tnformal as tn
from tnformal.engine.blas_threads import one_thread


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if "numpy" in pool["filepath"]}


def test_the_last_of_overlapping_blocks_restores_the_threads():
    with threadpool_limits(2):
        before, first, second = blas_threads(), one_thread(), one_thread()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert blas_threads() <= {1}  # empty where numpy's BLAS cannot be controlled
        second.__exit__(None, None, None)
        assert blas_threads() == before


def test_many_short_products_run_on_one_thread_and_leave_the_setting_as_it_was():
    left, right = np.random.default_rng(0).random((2, 100, 64, 64))
    tensors = [tn.Tensor(left, ["b", "i", "k"]), tn.Tensor(right, ["b", "k", "j"])]
    seen = []
    with threadpool_limits(2), tn.resources(progress=lambda share: seen.append(blas_threads())):
        before = blas_threads()
        product = tn.contract(tensors, ["b", "i", "j"])
        assert blas_threads() == before
    assert seen[0] <= {1}
    assert np.allclose(product.values, left @ right, rtol=1e-12)
