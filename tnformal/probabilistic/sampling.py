"""Any number of exact samples, a batch at a time."""

from collections.abc import Iterator

import numpy as np

from tnformal.engine import CURRENT, ENTRY_BYTES, Array
from tnformal.probabilistic.markov_network import MarkovNetwork, draw_positions

_BATCH_ENTRIES = 2**25
_ENTRIES_PER_DRAW = 16  # the temporaries of one step, beside the states


def sample_batches(model: MarkovNetwork, count: int, seed: int) -> Iterator[Array]:
    """Yield `count` draws in all, as arrays with a row of state positions for each variable of `model`.

    Each batch costs one contraction. Draws that fit in one batch are those of `model.sample`.
    """
    memory = CURRENT.get().memory
    entries = _BATCH_ENTRIES if memory is None else min(_BATCH_ENTRIES, memory // ENTRY_BYTES)
    size = max(1, entries // (len(model.network.variables) + _ENTRIES_PER_DRAW))
    seeds = np.random.default_rng(seed).spawn(1)[0]
    for start in range(0, max(count, 1), size):
        yield draw_positions(model, min(size, count - start), seed)
        seed = int(seeds.integers(2**63))
