"""Section 2 by brute force: loops over states in plain Python.

A table is a dict from tuples of state labels to entries. Of a tensor, the oracle reads only
`names`, `variables` and `values`.
"""

import itertools
import math
from collections.abc import Mapping
from fractions import Fraction


def members(tensors):
    if hasattr(tensors, "names"):
        return [tensors]
    return list(tensors.values() if isinstance(tensors, Mapping) else tensors)


def domains(tensors, extra=()):
    """The states of each variable, with those that a network lists beside its tensors."""
    listed = getattr(tensors, "variables", {})
    variables = [*extra, *(listed.values() if isinstance(listed, Mapping) else listed)]
    variables += [variable for tensor in members(tensors) for variable in tensor.variables]
    states = {}
    for variable in variables:
        numbers = tuple(range(len(variable.states)))
        if states.get(variable.name, numbers) == numbers:  # labels replace mere numbers
            states[variable.name] = variable.states
    return states


def assignments(states):
    """Every joint state of `{name: states}`, as `{name: state}`."""
    return [dict(zip(states, joint, strict=True)) for joint in itertools.product(*states.values())]


def entries(tensor, names=None):
    """The table of a tensor, with its keys in the order of `names`."""
    names = tensor.names if names is None else names
    assert set(names) == set(tensor.names), f"{names} are not the variables {tensor.names}"
    joints = assignments({variable.name: variable.states for variable in tensor.variables})
    values = tensor.values.ravel().tolist()
    return {tuple(joint[name] for name in names): value for joint, value in zip(joints, values, strict=True)}


def contract(tensors, keep=()):
    """Definition 3. `keep` holds names, or variables where they lie in no tensor."""
    states = domains(tensors, [item for item in keep if not isinstance(item, str)])
    names = [item if isinstance(item, str) else item.name for item in keep]
    tables = []
    for tensor in members(tensors):
        joints = itertools.product(*(states[name] for name in tensor.names))
        tables.append((tensor.names, dict(zip(joints, tensor.values.ravel().tolist(), strict=True))))
    result = dict.fromkeys(itertools.product(*(states[name] for name in names)), 0)
    for joint in assignments(states):
        product = math.prod(table[tuple(joint[name] for name in scope)] for scope, table in tables)
        result[tuple(joint[name] for name in names)] += product
    return result


def normalize(tensors, keep, given=()):
    """Definition 4, with keys in the order `keep`, then `given`."""
    joint = contract(tensors, [*keep, *given])
    slices = {}
    for state, value in joint.items():
        slices.setdefault(state[len(keep) :], []).append(value)
    result = {}
    for state, value in joint.items():
        peers = slices[state[len(keep) :]]
        total = sum(peers)
        result[state] = Fraction(1) * value / total if total else Fraction(1, len(peers))
    return result


def support(table):
    return {state: int(value != 0) for state, value in table.items()}
