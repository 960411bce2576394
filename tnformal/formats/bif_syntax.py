"""The syntax of BIF: blocks of statements, among comments, properties and free text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tnformal.errors import ParseError
from tnformal.formats.text import parse_error
from tnformal.numerals import quoted

# The repeats are possessive, and no match is tried twice on one stretch of text: that keeps reading linear.
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_COMMENT = r"//.*|/\*(?s:.*?)\*/"
_INTERVAL = r'[\[(][^\[\](),"\n]++,[^\[\](),"\n]++[\])]'
_STATEMENT = re.compile(rf'(?:[\s,]+|{_COMMENT})*+((?:[^"/;{{}}]+|{_STRING}|{_COMMENT}|/(?!\*))*+)(.?)')
_STRING_OR_COMMENT = re.compile(f"{_STRING}|{_COMMENT}")
_PROPERTY_START = re.compile(rf"(?:[\s,]+|{_COMMENT})*+property\b", re.IGNORECASE)
# A property is free text. Where its semicolon is missing, it ends before the next statement.
_PROPERTY = re.compile(
    r'(?:\s//.*|\s/\*(?s:.*?)(?:\*/|\Z)|"[^"\n]*"|\{[^{};\n]*\}|[^;}\n]'
    rf"|\n(?![ \t]*(?:(?:property|type|table|default)\b|\((?:{_INTERVAL}|[^()\n])*+\)\s*[0-9.])))*+;?",
    re.IGNORECASE,
)
_NAME = re.compile(rf'{_STRING}|[^\s,|"]+')
_NAME_WITH_INTERVALS = re.compile(rf'{_STRING}|(?:{_INTERVAL}|[^\s,|"])++')
_PHRASE_WITH_INTERVALS = re.compile(rf'{_STRING}|(?=\S)(?:{_INTERVAL}|[^,"])++')
_HEADER_WORD = re.compile(rf'{_STRING}|[^\s,|"()]+|[()]')
_ESCAPE = re.compile(r'\\(["\\]|u[0-9a-f]{4})')
_BARE = re.compile(
    r"(?!(?i:network|variable|probability|property|type|discrete|table|default)\Z)[\w.?-]+", re.ASCII
)

Statement = tuple[int, str]
"""An offset into the file and the text from there, with blanks in place of its comments."""


class Block(NamedTuple):
    """A `network`, `variable` or `probability` block. A list of states is a statement, with its brace."""

    kind: str
    names: list[str]
    offset: int
    statements: list[Statement]
    properties: list[str]


class Scanner:
    """Splits a text into blocks. Lines are counted only when an error needs one."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self._text = text
        self._position = 0

    def blocks(self) -> Iterator[Block]:
        """Yield the blocks. Free text may precede one, but at the end it may be a block cut short."""
        while True:
            offset, text, end = self._next()
            if end == "{":
                yield self._fill(self._open(offset, text))
            elif end == "}":
                raise self.error(self._position - 1, "'}' closes no block")
            elif not end:
                if text:
                    raise self.error(
                        offset, f"the file ends in {quoted(text.strip())}, which is no whole block"
                    )
                return

    def error(self, offset: int, cause: str) -> ParseError:
        """Build an error at the line of `offset`."""
        return parse_error(self.source, self.line(offset), cause)

    def line(self, offset: int) -> int:
        """Return the number of the line in which `offset` lies."""
        return self._text.count("\n", 0, offset) + 1

    def _next(self) -> tuple[int, str, str]:
        """Read up to a semicolon, a brace or the end of the file."""
        match = _STATEMENT.match(self._text, self._position)
        assert match  # every part of the pattern may be empty
        text, end = match.groups()
        self._position = match.end()
        if end in ('"', "/"):
            raise self.error(match.start(2), f"a {'comment' if end == '/' else 'quotation'} is never closed")
        return match.start(1), _STRING_OR_COMMENT.sub(_blank_comment, text) if "/" in text else text, end

    def _open(self, offset: int, header: str) -> Block:
        found = list(_HEADER_WORD.finditer(header))
        words = [word[0].lower() for word in found]
        names = [_unquoted(word[0]) for word in found]
        if words[-1:] == [")"] and "(" in words:
            start = len(words) - words[::-1].index("(")
            if words[max(start - 2, 0)] == "probability" and names[start:-1]:
                return Block("probability", names[start:-1], offset + found[start - 2].start(), [], [])
        if words[-2:-1] == ["variable"]:
            return Block("variable", names[-1:], offset + found[-2].start(), [], [])
        if "network" in words:
            return Block("network", [], offset + found[words.index("network")].start(), [], [])
        expected = "`network`, `variable NAME` or `probability (CHILD | PARENTS)`"
        raise self.error(offset, f"expected {expected} before '{{', not {quoted(header.strip())}")

    def _fill(self, block: Block) -> Block:
        while True:
            if start := _PROPERTY_START.match(self._text, self._position):
                value = _PROPERTY.match(self._text, start.end())
                assert value
                block.properties.append(value[0])
                self._position = value.end()
                continue
            offset, text, end = self._next()
            if text:
                block.statements.append((offset, text))
            if end == "{" and block.kind == "variable" and text[:4].lower() == "type":
                offset, text, end = self._next()
                block.statements.append((offset, "{" + text))
                if end == "}":
                    continue
                if end:
                    raise self.error(offset, f"the list of states is not closed before {end!r}")
            if end == "}":
                return block
            if end != ";":
                where = f"the {block.kind} block of line {self.line(block.offset)}"
                if end:
                    raise self.error(
                        self._position - 1, f"a block opens inside {where}, which lacks its '}}'"
                    )
                raise self.error(len(self._text.rstrip()), f"the file ends inside {where}")


def labels(text: str, expected: int) -> list[str]:
    """Split a list of states. Blanks separate them too, unless commas alone give the `expected` number.

    >>> labels('low "x,y"', 2), labels("very low, high", 2)
    (['low', 'x,y'], ['very low', 'high'])

    The comma of an interval separates nothing, if that gives the expected number.

    >>> labels("[0,5], (5, inf)", 2)
    ['[0,5]', '(5, inf)']
    """
    words = _plain_labels(text, expected)
    if len(words) > expected:
        for pattern in _NAME_WITH_INTERVALS, _PHRASE_WITH_INTERVALS:
            if len(found := pattern.findall(text)) == expected:
                return [_unquoted(word) if word[0] == '"' else " ".join(word.split()) for word in found]
    return words


def _plain_labels(text: str, expected: int) -> list[str]:
    if '"' in text:
        return list(map(_unquoted, _NAME.findall(text)))
    words = text.replace(",", " ").replace("|", " ").split()
    if len(words) > expected > 0 and text.count(",") == expected - 1:
        pieces = [" ".join(piece.split()) for piece in text.split(",")]
        return pieces if all(pieces) else words
    return words


def spelled(name: str) -> str:
    r"""Write a name bare, as every tool reads it, or else in quotes.

    >>> print(spelled("low"), spelled('5" disk'))
    low "5\" disk"
    """
    if _BARE.fullmatch(name):
        return name
    escaped = name.replace("\\", r"\\").replace('"', r"\"")
    return '"' + "".join(c if c.isprintable() or c > "\uffff" else f"\\u{ord(c):04x}" for c in escaped) + '"'


def _unquoted(word: str) -> str:
    if word[0] != '"':
        return word
    return _ESCAPE.sub(lambda match: chr(int(match[1][1:], 16)) if match[1][1:] else match[1], word[1:-1])


def _blank_comment(match: re.Match[str]) -> str:
    return match[0] if match[0][0] == '"' else " " * len(match[0])
