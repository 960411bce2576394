"""Algorithm 3 by brute force, on sets of states."""

from tests.oracle import core


def project(rows, names):
    return {tuple(row[name] for name in names) for row in rows}


def allowed(tensor, names=None):
    """The joint states at which a tensor is not 0."""
    return {state for state, value in core.entries(tensor, names).items() if value != 0}


def consistent_rows(network):
    """For each edge, the rows that remain once no row lacks a partner in an overlapping edge."""
    rows = {
        edge: [dict(zip(tensor.names, state, strict=True)) for state in allowed(tensor)]
        for edge, tensor in network.items()
    }
    size = None
    while size != (size := sum(map(len, rows.values()))):
        for edge, other, shared in overlaps(network):
            partners = project(rows[other], shared)
            rows[edge] = [row for row in rows[edge] if project([row], shared) <= partners]
    return rows


def overlaps(network):
    """Each direction, with the variables that its edges share."""
    return [
        (edge, other, shared)
        for edge in network
        for other in network
        if edge != other and (shared := [n for n in network[edge].names if n in network[other].names])
    ]


def fixed_point(network):
    """The last message in each direction: recompute them all at once until none changes."""
    states = core.domains(network)
    shared = {(sender, receiver): names for sender, receiver, names in overlaps(network)}
    messages = {
        way: project(core.assignments({n: states[n] for n in names}), names) for way, names in shared.items()
    }

    def update(sender, receiver):
        rows = [dict(zip(network[sender].names, state, strict=True)) for state in allowed(network[sender])]
        for (source, target), names in shared.items():
            if target == sender and source != receiver:
                rows = [row for row in rows if project([row], names) <= messages[source, target]]
        return project(rows, shared[sender, receiver])

    while (updated := {way: update(*way) for way in shared}) != messages:
        messages = updated
    return messages


def true_support(network, names):
    """The joint states of `names` at which the whole contraction is not 0."""
    return {state for state, value in core.contract(network, names).items() if value != 0}
