"""The paper's trees by brute force. `scopes` maps the key of each edge to its nodes."""

import itertools


def scopes_of(network):
    return {key: tensor.names for key, tensor in network.items()}


def directions(scopes):
    return {(a, b) for a, b in itertools.permutations(scopes, 2) if set(scopes[a]) & set(scopes[b])}


def reachable(start, pairs):
    reached = {start}
    while more := {b for a, b in pairs if a in reached} - reached:
        reached |= more
    return reached


def is_tree(scopes):
    """Connected, with one link fewer than edges."""
    pairs = directions(scopes)
    return len(pairs) == 2 * (len(scopes) - 1) and reachable(next(iter(scopes)), pairs) == set(scopes)


def behind(scopes, sender, receiver):
    """The edges from which every path to `receiver` passes through `sender`."""
    avoiding = {pair for pair in directions(scopes) if sender not in pair}
    return set(scopes) - reachable(receiver, avoiding)
