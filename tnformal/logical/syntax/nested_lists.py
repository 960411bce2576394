"""Formulas from the nested lists of Section 7, which name a connective and then its arguments."""

import itertools
import re
import reprlib
from collections.abc import Sequence
from typing import Any

from tnformal.errors import LimitError, ParseError, unknown_name
from tnformal.logical.syntax.formula import Formula, all_of, any_of, atom, exactly_one
from tnformal.logical.syntax.parsing import MAX_DEPTH

MAX_RULE_DIGITS = 309
"""The longest rule number that is read: enough for any function of ten arguments."""

_ALIASES = {"not": "npas0", "id": "pas0", "lpas": "pas0", "xor": "neq"}
_NAMED = ("and", "or", "not", "imp", "eq", "xor", "neq", "id", "lpas", "rpas", "exactly_one")


def from_nested_list(expression: str | Sequence[Any]) -> Formula:
    """Read a formula whose atoms are strings, and whose other nodes are lists `[connective, *arguments]`.

    The connectives are those of tnreason, and `exactly_one`. Each takes any number of arguments:

    - `and`, `or`, `not`;
    - `imp`: all but the last imply the last;
    - `eq`: all are equal; `xor` and `neq`: not all are equal;
    - `id` and `lpas` pass on the first argument, `rpas` the last, and `pas<k>` that of index k;
    - a decimal string is a Wolfram rule number, with the first argument as the highest bit;
    - the prefix `n` negates.

    A string is a name and is not parsed. Lists may be nested 1,000 deep.

    >>> from_nested_list(["and", ["or", "X_0", "X_1"], ["not", "X_2"]])
    parse('(X_0 or X_1) and not X_2')
    """
    built: dict[int, Formula] = {}  # by identity, so that a list that is used many times is read once
    waiting: list[tuple[Any, int, bool]] = [(expression, 1, False)]
    while waiting:
        item, depth, ready = waiting.pop()
        if ready:
            built[id(item)] = _connect(item[0], [built[id(argument)] for argument in item[1:]])
        elif isinstance(item, str):
            built[id(item)] = atom(item)
        elif id(item) not in built:
            _require_list(item, depth)
            if len(item) == 1:
                built[id(item)] = atom(item[0])
            else:
                waiting += [(item, depth, True), *[(argument, depth + 1, False) for argument in item[1:]]]
    return built[id(expression)]


def _require_list(item: object, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise LimitError(f"the lists of a formula are nested more than {MAX_DEPTH:,} deep")
    if not isinstance(item, list | tuple) or not item or not isinstance(item[0], str):
        raise ParseError(f"expected a name or a list that starts with a connective, not {reprlib.repr(item)}")


def _connect(connective: str, arguments: list[Formula]) -> Formula:
    name, negated = connective, False
    while (name := _ALIASES.get(name, name)).startswith("n"):
        name, negated = name[1:], not negated
    if name == "eq" and len(arguments) == 2:
        return Formula("xor" if negated else "<->", arguments)
    if name in ("and", "or", "exactly_one"):
        formula = {"and": all_of, "or": any_of, "exactly_one": exactly_one}[name](arguments)
    elif name == "imp":
        formula = all_of(arguments[:-1]).implies(arguments[-1])
    elif name == "eq":
        pairs = list(itertools.pairwise(arguments)) or [(arguments[0], arguments[0])]
        formula = all_of(left.iff(right) for left, right in pairs)
    elif name == "rpas" or re.fullmatch(r"pas[0-9]{1,9}", name):
        index = len(arguments) - 1 if name == "rpas" else int(name[3:])
        if index >= len(arguments):
            raise ParseError(f"{connective!r} needs {index + 1} arguments, but has {len(arguments)}")
        formula = _mentioning(arguments[index], arguments[:index] + arguments[index + 1 :])
    elif re.fullmatch(r"[0-9]+", name):
        formula = _wolfram_rule(name, arguments)
    else:
        raise unknown_name("connective", connective, _NAMED)
    return ~formula if negated else formula


def _wolfram_rule(digits: str, arguments: list[Formula]) -> Formula:
    """Return the disjunction of the rows of the truth table whose bit is set."""
    if len(digits) > MAX_RULE_DIGITS:
        raise LimitError(f"a rule number has {len(digits):,} digits; the limit is {MAX_RULE_DIGITS}")
    rule = int(digits)
    if rule == 0:
        return _mentioning(Formula("false"), arguments)
    leading = len(arguments) - (rule.bit_length() - 1).bit_length()  # these are 0 in every row that is set
    if leading < 0:
        raise ParseError(f"the rule number {digits} is too large for {len(arguments)} arguments")
    rows = itertools.product(*[(~argument, argument) for argument in arguments[leading:]])
    chosen = any_of(all_of(row) for bit, row in enumerate(rows) if rule >> bit & 1)
    return all_of([~argument for argument in arguments[:leading]], chosen)


def _mentioning(formula: Formula, ignored: list[Formula]) -> Formula:
    """Keep the atoms of arguments that do not change the value: they still count in the number of models."""
    return formula & any_of(Formula("true"), ignored) if ignored else formula
