"""YAML as lists, mappings and text. It is built from PyYAML's events, so nothing recurses or is executed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from tnformal.errors import LimitError
from tnformal.formats.text import parse_error
from tnformal.logical.syntax.parsing import MAX_DEPTH, syntax_error
from tnformal.numerals import quoted

MAX_REPEATED = 1_000_000
"""How many characters all aliases together may stand for."""

_TAGS = {
    None,
    "!",
    *(f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "null", "seq", "map")),
}


class Scalar(str):
    """A scalar as written, so that `on` and `no` stay words. It is `plain` without quotes or `!!str`."""

    line: int
    plain: bool


Node: TypeAlias = Scalar | list[Any] | dict[Scalar, Any]


@dataclass
class _Collection:
    """A list or mapping that is still open. The items of a mapping are its keys and values in turn."""

    anchor: str | None
    items: list[Node]
    size: int = 1


def read_tree(text: str, source: str) -> Node:
    """Read one document, and refuse repeated keys, tags that name objects, and absurd sizes.

    >>> read_tree("a: &twice [on, 1.0, '1']\\nb: *twice", "small.yaml")
    {'a': ['on', '1.0', '1'], 'b': ['on', '1.0', '1']}
    """
    return _compose(_events(text, source), source)


def _events(text: str, source: str) -> Iterator[Any]:
    import yaml

    try:
        yield from yaml.parse(text, Loader=yaml.BaseLoader)
        return
    except yaml.MarkedYAMLError as error:
        position = error.problem_mark.index if error.problem_mark else 0
        problem = ", ".join(filter(None, [error.context, error.problem]))
    except yaml.reader.ReaderError as error:
        position, problem = error.position, "YAML does not allow this character"
    except (ValueError, OverflowError):  # PyYAML passes on what `chr` and `int` raise
        raise parse_error(source, 1, "the YAML has an escape or a version that is out of range") from None
    fault = syntax_error(text, position, problem)
    fault.args = (f"{source}, {fault}",)
    raise fault


def _compose(events: Iterable[Any], source: str) -> Node:
    import yaml

    stack = [_Collection(None, [])]
    anchors: dict[str, tuple[Node, int]] = {}
    repeated = 0
    node: Node
    for event in events:
        line, anchor = event.start_mark.line + 1, None
        if (tag := getattr(event, "tag", None)) not in _TAGS:
            raise parse_error(source, line, f"the tag {quoted(str(tag))} is not read; write plain lists")
        if isinstance(event, yaml.DocumentStartEvent) and stack[0].items:
            raise parse_error(source, line, "a second YAML document starts here; only one is read")
        if isinstance(event, yaml.CollectionStartEvent):
            stack.append(_Collection(event.anchor, []))
            if len(stack) > MAX_DEPTH + 3:  # the stream, the file and a section lie around a formula
                raise LimitError(f"{source}, line {line}: lists are nested more than {MAX_DEPTH:,} deep")
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            closed = stack.pop()
            node = _pairs(closed.items, source, line) if type(event) is yaml.MappingEndEvent else closed.items
            size, anchor = closed.size, closed.anchor
        elif isinstance(event, yaml.ScalarEvent):
            node = _scalar(event.value, line, not event.style and not str(tag).endswith("str"))
            size, anchor = len(node) + 1, event.anchor
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise parse_error(source, line, f"the alias *{event.anchor} follows no complete anchor")
            node, size = anchors[str(event.anchor)]
            if (repeated := repeated + size) > MAX_REPEATED:
                raise LimitError(f"{source}, line {line}: aliases repeat over {MAX_REPEATED:,} characters")
        else:
            continue
        if anchor is not None:
            anchors[anchor] = node, size
        stack[-1].items.append(node)
        stack[-1].size += size
    return stack[0].items[0] if stack[0].items else _scalar("", 1, True)


def _scalar(text: str, line: int, plain: bool) -> Scalar:
    scalar = Scalar(text)
    scalar.line, scalar.plain = line, plain
    return scalar


def _pairs(items: list[Node], source: str, last_line: int) -> dict[Scalar, Any]:
    pairs = {}
    for key, value in zip(items[::2], items[1::2], strict=True):
        if not isinstance(key, Scalar):
            raise parse_error(source, last_line, "the mapping that ends here has a key that is no name")
        if key in pairs:
            raise parse_error(source, key.line, f"the key {quoted(key)} is repeated")
        pairs[key] = value
    return pairs
