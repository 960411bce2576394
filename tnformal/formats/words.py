"""A cursor over the blank-separated words of a text, for formats in which line breaks carry no meaning."""

import itertools
import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from tnformal.errors import ParseError
from tnformal.formats.text import parse_error
from tnformal.numerals import quoted

Value = TypeVar("Value")

_BLOCK = re.compile(r".{1,65536}\S*", re.DOTALL)
_WORD = re.compile(r"\S+")


class Words:
    """The words of `text`, split a block at a time. Lines are counted only when an error needs one."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self._text = text
        self._words = itertools.chain.from_iterable(block[0].split() for block in _BLOCK.finditer(text))
        self._taken = 0

    def __iter__(self) -> Iterator[str]:
        for word in self._words:
            self._taken += 1
            yield word

    def one(self, parse: Callable[[str], Value], what: str) -> Value:
        """Parse the next word; `what` names it in an error."""
        return self.many(1, parse, what)[0]

    def many(self, count: int, parse: Callable[[str], Value], what: str) -> list[Value]:
        """Parse the next `count` words. Memory follows the words that are there, not the count."""
        values: list[Value] = []
        try:
            for word in itertools.islice(self._words, count):
                values.append(parse(word))
        except ValueError as error:
            self._taken += len(values) + 1
            raise self.error(f"{what}: {error}") from None
        self._taken += len(values)
        if len(values) < count:
            raise self.error(
                f"the file ends before {what}"
                if count == 1
                else f"the file ends after {len(values)} of the {count} numbers for {what}"
            )
        return values

    def finish(self, what: str) -> None:
        """Refuse any word that is left after `what`."""
        for word in self:
            raise self.error(f"{quoted(word)} follows {what}, where the file should end")

    def error(self, cause: str) -> ParseError:
        """Build an error at the line of the last word taken."""
        last = next(itertools.islice(_WORD.finditer(self._text), max(self._taken - 1, 0), None), None)
        return parse_error(self.source, self._text.count("\n", 0, last.start() if last else 0) + 1, cause)
