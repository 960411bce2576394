"""One rule: a formula that is hard, has a weight, or is left to `fit`."""

from dataclasses import dataclass, field
from numbers import Real

from tnformal.errors import EntryError, InputError
from tnformal.logical.syntax.formula import Formula, as_formula

MAX_WEIGHT = 1e9
"""The largest weight, up or down. Beyond it a float no longer resolves the probabilities that it sets."""


@dataclass(frozen=True)
class Rule:
    """A formula that is hard, or soft with a weight, or neither: then it is a `?` rule, left to `fit`.

    Attributes
    ----------
    weight
        None for a hard rule and for a `?` rule.
    text
        The formula as it was written, without weight and comment.
    line
        Where it stands in its source, counted from 1.
    comment
        What follows the `#` in its line.
    """

    formula: Formula
    hard: bool = False
    weight: float | None = None
    text: str = ""
    line: int | None = field(default=None, compare=False)
    comment: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "formula", as_formula(self.formula))
        object.__setattr__(self, "text", self.text or str(self.formula))
        if self.hard not in (True, False):
            raise InputError(f"`hard` is true or false, not {self.hard!r}; a weight goes in `weight=`")
        if self.weight is not None:
            if not isinstance(self.weight, Real) or not abs(self.weight) <= MAX_WEIGHT:
                raise EntryError(
                    f"the weight of {self.formula.label} must be a number within ±{MAX_WEIGHT:.0e}, "
                    f"not {self.weight!r}"
                )
            object.__setattr__(self, "weight", None if self.hard else float(self.weight))

    @property
    def undecided(self) -> bool:
        """Whether this is a `?` rule."""
        return not self.hard and self.weight is None

    def __str__(self) -> str:
        return weight_prefix(self) + self.text


def rule_line(rule: Rule) -> str:
    """Write a rule and its comment as one line of a file."""
    comment = "".join(c if c.isprintable() else " " for c in rule.comment).strip()
    return f"{rule}  # {comment}\n" if comment else f"{rule}\n"


def weight_prefix(rule: Rule) -> str:
    """Write what stands before the formula in a file."""
    return "" if rule.hard else "?: " if rule.weight is None else f"{rule.weight!r}: "
