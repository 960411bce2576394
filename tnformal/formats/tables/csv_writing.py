"""CSV that a spreadsheet opens without running any of it."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from tnformal.engine import Array
from tnformal.errors import InputError
from tnformal.formats.text import FilePath, path_name, suffix

_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]|^$')  # spreadsheets also split at semicolons and tabs
_CELLS_AT_ONCE = 2**17
_OTHER_FORMATS = re.compile(
    r"\.(xl[st][xmb]?|f?ods|numbers|parquet|pq|feather|arrow|ipc|orc|avro|jsonl?|ndjson|xml|html?|ya?ml|np[yz]"
    r"|pkl|pickle|h5|hdf5?|mat|rds|rdata|dta|sav|arff|sqlite3?|db|pdf|docx?|zip|bz2|xz|zst|7z|tar|tgz)"
)


def require_csv_name(path: FilePath) -> None:
    """Refuse to write CSV under the suffix of another format, as which no program could open it."""
    if _OTHER_FORMATS.fullmatch(suffix(path)):
        raise InputError(
            f"rows are written as CSV, not as {suffix(path)}: end {path_name(path)!r} in .csv, "
            "which spreadsheets and data frames open, or in .csv.gz"
        )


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
