from itertools import combinations
from unittest import mock

import numpy as np
import pytest

import tnformal as tn
from tnformal.engine import contraction, sharing
from tnformal.engine.arithmetic.floats import Floats


@pytest.mark.parametrize("room", [6, sharing.MAX_SHARED])
def test_slices_share_a_long_tail_and_no_digit_moves(room):
    random = np.random.default_rng(0)
    scopes = [*combinations(range(12), 2), *((k, k + 1) for k in range(11, 111))]
    model = tn.MarkovNetwork(tn.Tensor(random.random((2, 2)), list(map(str, scope))) for scope in scopes)
    with tn.resources(memory=17_000):
        plan = model.plan("pr")
    assert plan.slices >= 4

    def run(room):
        with (
            mock.patch.object(contraction, "run_in_bulk", return_value=None),
            mock.patch.object(sharing, "MAX_SHARED", room),
            mock.patch.object(Floats, "multiply", autospec=True, side_effect=Floats.multiply) as products,
        ):
            return model.partition(plan=plan), products.call_count

    (apart, all_products), (together, products) = run(0), run(room)
    assert together == apart == pytest.approx(model.partition(), rel=1e-12, abs=0)
    assert all_products - products >= (plan.slices - 1) * (100 if room > 6 else 1)
