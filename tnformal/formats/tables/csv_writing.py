"""CSV that a spreadsheet opens without running any of it."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from tnformal.engine import Array

_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]|^$')  # spreadsheets also split at semicolons and tabs
_CELLS_AT_ONCE = 2**17


def cell(value: object) -> str:
    """Write one field. An apostrophe keeps text from being read as a formula; a plain number needs none.

    >>> print(cell("=1+1"), cell("-2.5"), cell("a,b"))
    '=1+1 -2.5 "a,b"
    """
    text = str(value)
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def categorical_csv(
    names: Sequence[str], states: Sequence[Sequence[object]], batches: Iterable[Array]
) -> Iterator[str]:
    r"""Yield a table in pieces. A batch has one row for each name, of positions in that name's `states`.

    >>> "".join(categorical_csv(["a", "b"], [[0, 1], ["x", "y"]], [np.array([[0, 1], [1, 1]])]))
    'a,b\n0,y\n1,y\n'
    """
    yield ",".join(map(cell, names)) + "\n"
    ends = [*"," * (len(names) - 1), "\n"]
    fields = [cell(state) + end for column, end in zip(states, ends, strict=True) for state in column]
    table = np.array(fields, dtype=object)
    offsets = np.cumsum([0, *map(len, states[:-1])])
    stride = max(1, _CELLS_AT_ONCE // len(names))
    for batch in batches:
        for start in range(0, batch.shape[1], stride):
            yield "".join(table[(batch[:, start : start + stride].T + offsets).ravel()].tolist())
