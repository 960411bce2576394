"""Statistics: functions of the state, held as the computation network of Definition 7."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from tnformal.errors import InputError
from tnformal.foundations.basis_encoding import basis_encoding, image_variable
from tnformal.foundations.contraction import contract
from tnformal.foundations.network import keyed_tensors
from tnformal.foundations.tensor import Tensor
from tnformal.foundations.variable import HelperName, State, Variable, ordered, variables_of


@dataclass(frozen=True)
class Statistic:
    """A function from the states of `arguments` to those of `heads`.

    `cores` contract to its basis encoding. They may hold hidden variables besides the heads and arguments.
    """

    cores: tuple[Tensor, ...]
    heads: tuple[Variable, ...]
    arguments: tuple[Variable, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "cores", tuple(keyed_tensors(self.cores).values()))
        object.__setattr__(self, "heads", variables_of(ordered(self.heads)))
        object.__setattr__(self, "arguments", variables_of(self.arguments))

    @classmethod
    def from_functions(
        cls, functions: Mapping[str, Callable[..., State]], arguments: Sequence[Variable]
    ) -> Self:
        """Build a statistic with one head for each function, whose states are that function's values.

        A head is called by its key, unless an argument has that name: then it gets a helper name.

        >>> Statistic.from_functions({"ones": lambda *bits: sum(bits)}, [Variable("A"), Variable("B")]).heads
        (Variable('ones', 3),)
        """
        if not hasattr(functions, "items"):
            raise InputError(
                f"expected a mapping from the names of the heads to functions, not {functions!r}"
            )
        arguments = variables_of(ordered(arguments))
        taken = {argument.name for argument in arguments}
        cores = []
        for name, function in functions.items():
            head = image_variable(
                HelperName(name, ("head", name)) if name in taken else name, function, arguments
            )
            cores.append(basis_encoding(function, arguments, head))
        return cls(tuple(cores), tuple(core.variables[0] for core in cores), arguments)

    @cached_property
    def encoding(self) -> Tensor:
        """The basis encoding as one tensor, with the axes `heads`, then `arguments`."""
        whole = contract(self.cores, self.heads + self.arguments)
        return Tensor(whole.values, whole.variables, outputs=self.heads)
