import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracle import core
from tnformal import strategies
from tnformal.beyond.block_ascent import block_step
from tnformal.probabilistic.markov_network import problem_of
from tnformal.queries.best.blocks import Blocks
from tnformal.queries.best.weights import Weights

pytestmark = pytest.mark.paper("block-ascent")


def within_reach(weights, start, axes):
    """The weights of the states that differ from `start` only on these axes."""
    fixed = [k for k in range(len(start)) if k not in axes]
    return {state: weight for state, weight in weights.items() if all(state[k] == start[k] for k in fixed)}


@given(strategies.markov_networks(), st.data())
def test_a_step_reaches_the_best_state_that_differs_only_in_the_block(model, data):
    names = list(model.variables)
    weights = core.contract(model.network, names)
    start = data.draw(st.sampled_from([state for state, weight in weights.items() if weight]))
    block = [name for name in names if data.draw(st.booleans())]
    reach = within_reach(weights, start, [names.index(name) for name in block])
    reached = block_step(model.network, dict(zip(names, start, strict=True)), block)
    assert reach[tuple(reached.values())] == max(reach.values()) >= weights[start]


class WatchedBlocks(Blocks):
    def around(self, centre, size):
        self.latest = super().around(centre, size)
        return self.latest


@given(strategies.markov_networks(), st.data())
def test_so_does_each_step_of_the_fast_sweep(model, data):
    weights, variables = Weights(problem_of(model)[0]), model.variables.values()
    table = core.contract(model.network, list(model.variables))
    start = data.draw(st.sampled_from([state for state, weight in table.items() if weight]))
    state = [kept.index(v.index(s)) for kept, v, s in zip(weights.kept, variables, start, strict=True)]
    blocks, covered = WatchedBlocks(weights), set()
    for _ in blocks.sweep(state):
        reach = within_reach(table, start, blocks.latest)
        start = tuple(v.states[kept[k]] for kept, v, k in zip(weights.kept, variables, state, strict=True))
        assert reach[start] == max(reach.values())
        covered.update(blocks.latest)
    assert covered == {label for label, dim in enumerate(weights.dims) if dim > 1}
