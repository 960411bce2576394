"""Hypothesis strategies for the paper's objects, each valid by construction. Needs the extra `strategies`."""

from tnformal.strategies.foundations import hypergraphs, networks, schedules, statistics, tensors, variable_lists

__all__ = ["hypergraphs", "networks", "schedules", "statistics", "tensors", "variable_lists"]
