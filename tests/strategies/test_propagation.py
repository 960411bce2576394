from collections import Counter

from hypothesis import given

from tests.oracle import propagation
from tests.strategies.test_probabilistic import shares
from tnformal import strategies
from tnformal.strategies.foundations import EXTREME_FLOATS


def test_constraint_networks_are_non_negative_and_give_propagation_work():
    seen = Counter()

    @given(strategies.constraint_networks())
    def count(network):
        assert all(tensor.is_nonnegative for tensor in network.tensors)
        satisfiable = bool(propagation.true_support(network, []))
        rows = propagation.consistent_rows(network)
        pruned = any(len(rows[edge]) < len(propagation.allowed(network[edge])) for edge in network)
        overlaps = propagation.overlaps(network)
        seen["cases"] += 1
        seen["no model"] += not satisfiable
        seen["states are ruled out, but not all"] += satisfiable and pruned
        seen["a cycle"] += len(overlaps) >= 2 * len(network)
        seen["two shared variables"] += any(len(shared) > 1 for *_, shared in overlaps)

    count()
    assert min(seen.values()) >= 0.05 * seen["cases"], seen


def test_weights_replace_the_entries_that_are_not_zero():
    def traits(network):
        entries = {entry for tensor in network.tensors for entry in tensor.values.ravel().tolist()}
        return {
            "valid": all(isinstance(entry, float) for entry in entries - {0}) and min(entries) >= 0,
            "zeros": 0 in entries,
            "tiny": any(0 < entry < 1e-290 for entry in entries),
            "huge": max(entries) > 1e290,
        }

    seen = shares(
        strategies.constraint_networks(max_variables=2, max_edges=2, weights=EXTREME_FLOATS), traits
    )
    assert seen["valid"] == 1
    assert min(seen["zeros"], seen["tiny"], seen["huge"]) > 0.2
