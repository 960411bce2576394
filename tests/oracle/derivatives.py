"""Derivatives by brute force, from their definition and not from the theorem about them."""

from types import SimpleNamespace

from tests.oracle import core


def derivative(tensors, position, variables=()):
    """The change of the whole sum when one entry of a tensor rises by 1. The sum is affine in that entry."""

    def total(members):
        whole = core.contract(members, variables)
        return sum(whole.values())

    tensor, before, slopes = tensors[position], total(tensors), {}
    for k, state in enumerate(core.entries(tensor)):
        values = tensor.values.astype(object).copy()
        values.flat[k] += 1
        raised = SimpleNamespace(names=tensor.names, variables=tensor.variables, values=values)
        slopes[state] = total([*tensors[:position], raised, *tensors[position + 1 :]]) - before
    return slopes
