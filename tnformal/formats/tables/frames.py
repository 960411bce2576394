"""The used columns of a table in memory: an array, a mapping of columns, or a data frame of any library."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from tnformal.errors import DimensionError, InputError
from tnformal.formats.tables.cells import clean
from tnformal.formats.tables.columns import Column, Numbering, Sheet, column_of, default_names, used_columns

_SOURCE = "the data"


def frame_sheet(data: Any, atoms: Sequence[str], counts: str | None) -> Sheet:
    """Read the columns that give these atoms, and that of the counts."""
    labels = _labels(data)
    if labels is None:
        data = _matrix(data).T
        labels = list(range(len(data)))
        header = default_names(len(labels))
    else:
        header = [clean(str(label)) for label in labels]
        # A frame made from an array has numbered columns, which answer to the array's names too.
        if labels == list(range(len(labels))) and not any(column_of(atom, header) for atom in atoms):
            header = default_names(len(labels))
    used = used_columns(header, atoms, counts, _SOURCE)
    columns = {name: as_column(data[labels[k]], f"the column {name!r}") for name, k in used.items()}
    (first, rows), *others = [(name, len(column.codes)) for name, column in columns.items()]
    for name, length in others:
        if length != rows:
            raise DimensionError(f"the column {name!r} has {length} rows, and {first!r} has {rows}")
    cells = np.column_stack([column.codes for column in columns.values()])
    groups = Numbering().codes(cells.view(f"V{cells.shape[1] * cells.itemsize}").ravel().tolist())
    # Rows are numbered as they appear, so the running maximum rises at each new one.
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(groups).astype(np.int64), prepend=-1))
    distinct = {name: Column(texts, codes[firsts]) for name, (texts, codes) in columns.items()}
    return Sheet(_SOURCE, distinct, groups, firsts)


def as_column(values: Any, what: str) -> Column:
    """Spell a list of values as cells. None, NaN, NA and masked entries become empty ones."""
    flat = isinstance(values, Iterable) and getattr(values, "ndim", 1) == 1
    if not flat or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{what} must be a flat list with a value for each row")
    if type(values) is np.ndarray and values.dtype.kind in "biuf" and len(values):
        values = np.ascontiguousarray(values)
        ones = values == 1
        if np.all(ones | (values == 0)):
            codes = (ones != ones[0]).view(np.uint8)
            return Column([_text(values[k].item()) for k in dict.fromkeys([0, codes.argmax()])], codes)
    numbering = Numbering()
    try:
        codes = numbering.codes(values.tolist() if hasattr(values, "tolist") else values)
    except TypeError:
        raise InputError(f"{what} must hold numbers or texts, not lists or other collections") from None
    return Column(list(map(_text, numbering)), codes)


def _text(value: Any) -> str:
    try:
        missing = value is None or bool(value != value)
    except TypeError:  # pandas' NA is neither equal nor unequal to itself
        missing = True
    if missing:
        return ""
    return clean(value.decode(errors="replace") if isinstance(value, bytes) else str(value))


def _labels(data: Any) -> list[Any] | None:
    if isinstance(data, Mapping):
        return list(data)
    if isinstance(data, np.ndarray):
        return list(data.dtype.names) if data.dtype.names else None
    return list(data.columns) if hasattr(data, "columns") and hasattr(data, "__getitem__") else None


def _matrix(data: Any) -> Any:
    if isinstance(data, list | tuple) and all(isinstance(row, list | tuple) for row in data):
        for k, row in enumerate(data):
            if len(row) != len(data[0]):
                raise DimensionError(
                    f"row {k} of the data has {len(row)} cells, and row 0 has {len(data[0])}"
                )
    try:
        matrix = data if np.ma.isMA(data) else np.asarray(data, None if hasattr(data, "dtype") else object)
    except ValueError:
        raise DimensionError("the rows of the data differ in shape") from None
    if matrix.ndim != 2:
        raise InputError(
            "the data must be the path of a CSV file, a 2-D array, a mapping of columns or a data frame, "
            f"not a {type(data).__name__} of shape {matrix.shape}"
        )
    return matrix
