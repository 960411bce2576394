"""The YAML in which tnreason saves a knowledge base, read as rules."""

import re
from collections.abc import Callable
from typing import Any

from tnformal.errors import InputError, LimitError, ParseError, unknown_name
from tnformal.formats.yaml_tree import Node, Scalar, read_tree
from tnformal.foundations.variable import first_repeat
from tnformal.hybrid.rules.rule import Rule, rule_line
from tnformal.hybrid.rules.rules_file import DECIMAL, Rules, read_weight
from tnformal.logical import Formula, atom, exactly_one, from_nested_list, parse
from tnformal.logical.syntax.formula import MAX_TEXT
from tnformal.logical.syntax.parsing import MAX_DEPTH
from tnformal.numerals import quoted, truth_value

_OPENING = re.compile(
    r"""(?:\s|\#.*|---|%YAML.*|\{)*+["']?(?:facts|weightedFormulas|categoricalConstraints|evidence)["']?\s*:"""
)


def recognizes(text: str) -> bool:
    """Whether `text` opens with one of the four keys."""
    return bool(_OPENING.match(text))


def parse_rules(text: str, source: str) -> Rules:
    r"""Read the entries in the order of the file. Each keeps its line, and its key becomes its comment.

    >>> print(parse_rules("weightedFormulas:\n  usual: [imp, on, no, 1.5]", "kb.yaml"), end="")
    1.5: on -> no  # usual
    """
    rules: list[Rule] = []
    length = 0
    for section, entries in _mapping(read_tree(text, source), source, 1, "the file").items():
        if section not in _SECTIONS:
            raise ParseError(f"{source}, line {section.line}: {unknown_name('key', section, _SECTIONS)}")
        for key, value in _mapping(entries, source, section.line, quoted(section)).items():
            try:
                formula, weight = _SECTIONS[section](key, value)
                comment = "evidence" if section == "evidence" else str(key)
                rules.append(rule := Rule(formula, weight is None, weight, "", key.line, comment))
                if (length := length + len(rule.text)) > MAX_TEXT:
                    raise LimitError(f"written out, the formulas are longer than {MAX_TEXT:,} characters")
                _require_readable(rule.text)
            except (InputError, LimitError) as error:
                kind = LimitError if isinstance(error, LimitError) else ParseError
                raise kind(f"{source}, line {key.line}: {quoted(key)} in {section}: {error}") from None
    return Rules(tuple(rules), "".join(map(rule_line, rules)), source)


def _mapping(node: Node, source: str, line: int, what: str) -> dict[Scalar, Any]:
    if isinstance(node, Scalar) and node.plain and node.lower() in ("", "~", "null"):
        return {}
    if not isinstance(node, dict):
        raise ParseError(f"{source}, line {line}: {what} must hold entries of the form `key: value`")
    return node


def _require_readable(text: str) -> None:
    """One list may take two levels of brackets, and what is saved must open again."""
    if text.count("(") > MAX_DEPTH:
        try:
            parse(text)
        except LimitError:
            raise LimitError(f"written out, its brackets are nested more than {MAX_DEPTH:,} deep") from None


def _fact(key: Scalar, value: Node) -> tuple[Formula, None]:
    return _formula(value), None


def _weighted_formula(key: Scalar, value: Node) -> tuple[Formula, float]:
    if not isinstance(value, list) or len(value) < 2 or not isinstance(value[-1], Scalar):
        raise ParseError("expected a list that holds a formula and ends in its weight")
    weight = read_weight(value[-1])
    return _formula(value[0] if len(value) == 2 else value[:-1]), weight


def _categorical_constraint(key: Scalar, value: Node) -> tuple[Formula, None]:
    if not isinstance(value, list) or not value or not all(isinstance(name, Scalar) for name in value):
        raise ParseError("expected a list of the atoms of which exactly one holds")
    if (twice := first_repeat(value)) is not None:
        raise ParseError(f"the atom {quoted(str(twice))} is listed twice")
    return exactly_one([atom(str(name)) for name in value]), None


def _evidence(key: Scalar, value: Node) -> tuple[Formula, None]:
    if not isinstance(value, Scalar) or (holds := truth_value(value)) is None:
        raise ParseError("evidence is 0, 1, true or false")
    return atom(str(key)) if holds else ~atom(str(key)), None


def _formula(node: Node) -> Formula:
    """Copy the node into plain lists and strings, and refuse a misplaced weight, which would be an atom."""
    top: list[Any] = [node]
    waiting = [top]
    while waiting:
        items = waiting.pop()
        for k, item in enumerate(items):
            if isinstance(item, list):
                items[k] = list(item)
                waiting.append(items[k])
            elif not isinstance(item, Scalar):
                raise ParseError("a formula is a name or a list, not a mapping")
            elif item.plain and DECIMAL.fullmatch(item) and (k > 0 or len(items) == 1):
                raise ParseError(
                    f"the number {quoted(item)} is out of place: a weight ends an entry of weightedFormulas, "
                    "and a name needs quotes"
                )
            else:
                items[k] = str(item)
    return from_nested_list(top[0])


_SECTIONS: dict[str, Callable[[Scalar, Node], tuple[Formula, float | None]]] = {
    "facts": _fact,
    "weightedFormulas": _weighted_formula,
    "categoricalConstraints": _categorical_constraint,
    "evidence": _evidence,
}
