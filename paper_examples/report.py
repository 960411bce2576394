"""An example's checks as a table: what the paper prints against what tnformal computes."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

import tnformal as tn
from paper_examples.checks import Check
from paper_examples.parameters import Settings, settings_for, words_of
from paper_examples.sudoku import Board
from paper_examples.terminal import paragraph, printable, table
from tnformal import catalog
from tnformal.errors import InputError, LimitError


class MismatchError(tn.TnformalError):
    """A computed value is not the one that it should be."""


@dataclass(frozen=True, repr=False)
class Report:
    """An example's checks as a table for a notebook.

    `source` heads the expected values. For a run with other parameters, pass "expected".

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
    source: str = "paper"

    def __post_init__(self) -> None:
        object.__setattr__(self, "checks", tuple(self.checks))
        if not self.checks:
            raise MismatchError("there are no checks to report")
        if failed := [check for check in self.checks if not check.ok]:
            table = checks_table(failed, self.source)
            raise MismatchError(f"{len(failed)} of {len(self.checks)} checks fail:\n{table}")

    def __repr__(self) -> str:
        return checks_table(self.checks, self.source)

    def _repr_html_(self) -> str:
        return html_table(_header(self.source), (row for check in self.checks for row in _rows(check)))


def html_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Lay out rows of boards and plain text, which neither the browser nor MathJax takes for markup."""

    def content(cell: Any) -> str:
        return cell._repr_html_() if isinstance(cell, Board) else escape(describe(cell))

    def line(tag: str, cells: Sequence[Any]) -> str:
        start = f'<{tag} style="text-align: left">'
        return "<tr>" + "".join(f"{start}{content(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    start = '<table class="report tex2jax_ignore mathjax_ignore">'
    return f"{start}<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"


def main(run: Callable[..., Sequence[Check]]) -> None:
    """Run an example and print its checks. As a program, it takes its parameters from the command line.

    The exit status is 1 on a mismatch, 2 for a bad parameter, and 3 for one that is too large.
    """
    try:
        settings = settings_for(run, words_of(run, sys.argv[1:]) if run.__module__ == "__main__" else ())
        checks = settings.checks()
    except (InputError, LimitError) as error:
        print(printable(f"error: {error}", sys.stderr), file=sys.stderr)
        sys.exit(3 if isinstance(error, LimitError) else 2)
    heading = (sys.modules[run.__module__].__doc__ or run.__module__).partition("\n")[0]
    print(printable(heading), run_table(settings, checks), sep="\n\n")
    print(f"\n{sum(check.ok for check in checks)} of {len(checks)} checks agree.")
    if not reproduced(checks):
        sys.exit(1)


def run_table(settings: Settings, checks: Sequence[Check]) -> str:
    """Lay out the checks of a run. With changed parameters, its expected values are not the paper's."""
    if not settings.changed:
        return checks_table(checks)
    return f"{paragraph(f'Parameters: {settings.words}')}\n\n{checks_table(checks, 'expected')}"


def reproduced(checks: Sequence[Check]) -> bool:
    """Whether there are checks and all of them agree."""
    return bool(checks) and all(check.ok for check in checks)


def checks_table(checks: Sequence[Check], source: str = "paper") -> str:
    """Lay out one row a check, and below a misprint a second row with its erratum and the corrected value.

    >>> from paper_examples.checks import check, misprint
    >>> print(checks_table([check("rank", 3, 3), misprint("models", "C4", 2, 3, 3)]))
    check           paper       computed  result
    rank            3           3         ok
    models          as printed  2         typo
    ... erratum C4  3           3         ok
    """
    return table(_header(source), (list(map(describe, row)) for check in checks for row in _rows(check)))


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


def _header(source: str) -> list[str]:
    return ["check", source, "computed", "result"]


def _rows(check: Check) -> Iterator[list[Any]]:
    name = check.name
    if check.erratum:
        (kind,) = (erratum.kind for erratum in catalog.errata() if erratum.id == check.erratum)
        yield [name, *([check.printed, ""] if check.quoted else ["as printed", check.printed]), kind]
        name = f"... erratum {check.erratum}"
    yield [name, check.expected, check.computed, "ok" if check.ok else "MISMATCH"]
