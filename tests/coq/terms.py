"""Write Python values as terms of proofs/coq/mirror.v. The judging trusts this translation."""

from fractions import Fraction
from typing import NamedTuple

from tnformal import Tensor, Variable
from tnformal.foundations.variable import names_of


class Applied(NamedTuple):
    """A constructor or function of Coq with its arguments."""

    head: str
    arguments: tuple = ()


def applied(head, *arguments):
    return Applied(head, arguments)


def some(value):
    return applied("Some", value)


def coq(value):
    """An int is a `nat`, a Fraction a `fraction`, a list a `seq` and a tuple a pair; None is `None`."""
    match value:
        case Applied(head, arguments):
            return f"({' '.join([head, *map(coq, arguments)])})"
        case None:
            return "None"
        case bool():
            return str(value).lower()
        case int() if value >= 0:
            return f"{value}%nat"
        case Fraction():
            return f"(Qmake ({value.numerator}) {value.denominator})"
        case list():
            return f"[{'; '.join(map(coq, value))}]"
        case tuple():
            return f"({', '.join(map(coq, value))})"
    raise TypeError(f"no Coq term stands for {value!r}")


class Numbering:
    """The variables of one case, numbered in the order given. A state's number is its position."""

    def __init__(self, variables):
        self.variables = list(dict.fromkeys(variables))
        self.names = [variable.name for variable in self.variables]
        self.dims = [variable.dimension for variable in self.variables]

    def numbers(self, names):
        return [self.names.index(name) for name in names_of(names)]

    def table(self, tensor: Tensor):
        """A float is taken at its exact value. An axis with other states than the case's is an error."""
        axes = [self.variables.index(variable) for variable in tensor.variables]
        return applied("Table", axes, [Fraction(entry) for entry in tensor.values.ravel().tolist()])

    def tables(self, tensors):
        return [self.table(tensor) for tensor in tensors]


def graph_of(images, sources, heads):
    """The graph of a function, from a dict that gives each tuple of states its image."""
    return [
        (list(map(Variable.index, sources, state)), list(map(Variable.index, heads, image)))
        for state, image in images.items()
    ]
