"""An example's checks as a table: what the paper prints against what tnformal computes."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from inspect import signature
from pathlib import Path
from typing import Any

import numpy as np

import tnformal as tn
from paper_examples.checks import Check
from paper_examples.terminal import printable, table

_HEADER = ["check", "paper", "computed", "result"]


class MismatchError(tn.TnformalError):
    """A computed value is not the one that it should be."""


@dataclass(frozen=True, repr=False)
class Report:
    """An example's checks as a table for a notebook.

    Raises
    ------
    MismatchError
        If a check fails or there is none, so that a notebook stops at a wrong value.

    Examples
    --------
    >>> from paper_examples.checks import check
    >>> Report([check("rank", 3, 1 + 2)])
    check  paper  computed  result
    rank   3      3         ok
    """

    checks: Sequence[Check]

    def __post_init__(self) -> None:
        object.__setattr__(self, "checks", tuple(self.checks))
        if not self.checks:
            raise MismatchError("there are no checks to report")
        if failed := [check for check in self.checks if not check.ok]:
            raise MismatchError(f"{len(failed)} of {len(self.checks)} checks fail:\n{checks_table(failed)}")

    def __repr__(self) -> str:
        return checks_table(self.checks)

    def _repr_html_(self) -> str:
        return html_table(_HEADER, (row for check in self.checks for row in _rows(check)))


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Lay out rows of plain text, which neither the browser nor MathJax takes for markup."""

    def line(tag: str, cells: Sequence[str]) -> str:
        start = f'<{tag} style="text-align: left">'
        return "<tr>" + "".join(f"{start}{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    start = '<table class="report tex2jax_ignore mathjax_ignore">'
    return f"{start}<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"


def main(run: Callable[[], Sequence[Check]]) -> None:
    """Run an example with the paper's parameters, print its checks, and exit with 1 on a mismatch.

    As a program it takes no arguments, and exits with 2 if it is given any.
    """
    if run.__module__ == "__main__" and sys.argv[1:]:
        name = Path(sys.argv[0]).stem
        parameters = ", ".join(f"{p.name}={p.default!r}" for p in signature(run).parameters.values())
        print(
            printable(f"error: {name} takes no arguments, but got {' '.join(sys.argv[1:])}."),
            f"Pass parameters from Python: from paper_examples.{name} import run; run({parameters})",
            sep="\n",
            file=sys.stderr,
        )
        sys.exit(2)
    heading = (sys.modules[run.__module__].__doc__ or run.__module__).partition("\n")[0]
    checks = run()
    print(printable(heading), checks_table(checks), sep="\n\n")
    print(f"\n{sum(check.ok for check in checks)} of {len(checks)} checks agree.")
    if not reproduced(checks):
        sys.exit(1)


def reproduced(checks: Sequence[Check]) -> bool:
    """Whether there are checks and all of them agree."""
    return bool(checks) and all(check.ok for check in checks)


def checks_table(checks: Sequence[Check]) -> str:
    """Lay out one row a check, and below a misprint a second row with its erratum and the corrected value.

    >>> from paper_examples.checks import check, misprint
    >>> print(checks_table([check("rank", 3, 3), misprint("models", "C4", 2, 3, 3)]))
    check           paper       computed  result
    rank            3           3         ok
    models          as printed  2         misprint
    ... erratum C4  3           3         ok
    """
    return table(_HEADER, (row for check in checks for row in _rows(check)))


def describe(value: Any) -> str:
    """Write a value as a reader would: fractions as 1/3, floats to ten digits, tensors with their variables.

    >>> describe({"p": tn.Tensor([1, 2], ["A"]) / 3, "w": 2**0.5})
    '{p: [1/3, 2/3] on A, w: 1.414213562}'
    """
    match value:
        case tn.Tensor():
            return describe(value.values) + (f" on {', '.join(value.names)}" if value.names else "")
        case np.ndarray() | np.generic():
            return describe(value.tolist())
        case float():
            return f"{value:.10g}"
        case Mapping():
            return "{" + ", ".join(f"{describe(key)}: {describe(item)}" for key, item in value.items()) + "}"
        case set() | frozenset():
            return "{" + ", ".join(sorted(map(describe, value))) + "}"
        case list():
            return "[" + ", ".join(map(describe, value)) + "]"
        case tuple():
            return "(" + ", ".join(map(describe, value)) + ")"
    return str(value)


def _rows(check: Check) -> Iterator[list[str]]:
    name = check.name
    if check.erratum:
        printed = describe(check.printed)
        yield [name, *([printed, ""] if check.quoted else ["as printed", printed]), "misprint"]
        name = f"... erratum {check.erratum}"
    yield [name, describe(check.expected), describe(check.computed), "ok" if check.ok else "MISMATCH"]
