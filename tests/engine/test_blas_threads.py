from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import tnformal as tn
from tnformal.engine.blas_threads import one_thread


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if "numpy" in pool["filepath"]}


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_blocks_that_overlap_on_two_threads_restore_the_setting(order):
    before, blocks = blas_threads(), [one_thread(), one_thread()]
    with ThreadPoolExecutor(1) as first, ThreadPoolExecutor(1) as second:
        threads = first, second
        for thread, block in zip(threads, blocks, strict=True):
            thread.submit(block.__enter__).result()
        assert first.submit(blas_threads).result() <= {1}  # empty where numpy's BLAS cannot be controlled
        for index in order:
            threads[index].submit(blocks[index].__exit__, None, None, None).result()
        assert blas_threads() == first.submit(blas_threads).result() == before


def test_an_error_ends_the_block():
    with threadpool_limits(2):
        before = blas_threads()
        with pytest.raises(KeyError), one_thread():
            raise KeyError
        assert blas_threads() == before
        with one_thread():
            assert blas_threads() <= {1}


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
