from collections import Counter

from hypothesis import given

from tests.oracle import propagation
from tnformal import strategies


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
