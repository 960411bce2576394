"""Write inputs as Python. A case is run from this text, so what a rejection prints is what was judged."""

from fractions import Fraction
from functools import singledispatch

from tnformal.foundations import Hypergraph, Statistic, Tensor, TensorNetwork, Variable
from tnformal.logical import Formula

IMPORTS = """from fractions import Fraction
import tnformal as tn
from tnformal.foundations import Hypergraph, Statistic, Tensor, TensorNetwork, Variable
from tnformal.logical import parse"""


class Source(str):
    """An input that is Python already, such as a lambda."""


@singledispatch
def python(value):
    """Return an expression that builds `value`. A judge may register further types."""
    raise TypeError(f"no Python is known for {value!r}: register its type with `python.register`")


@python.register
def _(value: int | float | str | Fraction | Variable | Hypergraph | None):
    return value if isinstance(value, Source) else repr(value)


@python.register
def _(items: list):
    return f"[{', '.join(map(python, items))}]"


@python.register
def _(items: tuple):
    return f"({', '.join(map(python, items))}{',' * (len(items) == 1)})"


@python.register
def _(items: dict):
    return f"{{{', '.join(f'{python(key)}: {python(item)}' for key, item in items.items())}}}"


@python.register
def _(tensor: Tensor):
    outputs = f", outputs={list(tensor.outputs)}" if tensor.outputs else ""
    return f"Tensor({tensor.values.tolist()!r}, {list(tensor.variables)}{outputs})"


@python.register
def _(network: TensorNetwork):
    return f"TensorNetwork({python(dict(network.items()))}, {list(network.variables.values())})"


@python.register
def _(statistic: Statistic):
    return f"Statistic{python((statistic.cores, statistic.heads, statistic.arguments))}"


@python.register
def _(formula: Formula):
    return repr(formula)
