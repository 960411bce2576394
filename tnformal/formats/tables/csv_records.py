"""From the lines of a CSV file to its records, each with the line on which it starts."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from tnformal.formats.text import parse_error

_SPACE_AFTER_QUOTE = re.compile(r'" +(?=[,;\t|]|$)')


def records(lines: Sequence[str], start: int, delimiter: str, source: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the records that follow the first `start` lines, but not the empty ones.

    >>> list(records(['a,"b', 'c"', ",", "1,2"], 0, ",", "t.csv"))
    [(1, ['a', 'b\\nc']), (4, ['1', '2'])]
    """
    # The line after the last lets a quote that is left open there show as a record of several lines.
    ended = (line + "\n" for line in chain(islice(lines, start, None), [""]))
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    first = start + 1
    try:
        for cells in reader:
            last = start + reader.line_num
            if last > first:
                _require_closed(lines[first - 1 : last], delimiter)
            # A lone "" is how programs write a missing value in a table of one column.
            if any(map(str.strip, cells)) or (len(cells) == 1 and '"' in lines[first - 1]):
                yield first, cells
            first = last + 1
    except csv.Error as error:
        cause = f"a quote is not closed, or a cell is too long ({error}); within quotes, write a quote twice"
        raise parse_error(source, first, cause) from None


def _require_closed(lines: Sequence[str], delimiter: str) -> None:
    """A stray quote would swallow the rows after it, so a record of several lines is read strictly."""
    tight = (_SPACE_AFTER_QUOTE.sub('"', line) + "\n" for line in lines)
    list(csv.reader(tight, delimiter=delimiter, skipinitialspace=True, strict=True))
