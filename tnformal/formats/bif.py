"""Reading BIF, the Interchange Format for Bayesian Networks, as bnlearn, JavaBayes and aGrUM write it."""

import itertools
import math
import re
from collections.abc import Mapping

import numpy as np

from tnformal.engine import Array, Entry
from tnformal.errors import LimitError, ParseError, unknown_name
from tnformal.formats.bayesian import on_a_cycle, warn_of_row_sums
from tnformal.formats.bif_syntax import Block, Scanner, labels
from tnformal.formats.label_note import noted_variables
from tnformal.foundations.tensor import trusted_tensor
from tnformal.foundations.variable import Variable, first_repeat
from tnformal.numerals import quoted, weight
from tnformal.probabilistic.markov_network import MarkovNetwork

MAX_DEFAULT_ENTRIES = 2**24
"""How many entries the tables with a `default` may have together. The file's length bounds all others."""

_MAX_AXES = 64  # NumPy's limit
_DECLARATION = re.compile(r"\btype\s++discrete\s*+\[", re.IGNORECASE)
_OPENING = re.compile(r"\s*+network\b", re.IGNORECASE)
_TYPE = re.compile(r"type\s+discrete\s*\[\s*([0-9]{1,18})\s*\]\s*", re.IGNORECASE)
_KEYWORD = re.compile(r"(table|default)\b", re.IGNORECASE)
_FUNCTION = re.compile(r"\s*function\s+(\w{1,40})", re.IGNORECASE)
_NUMBER = re.compile(r"[^\s,]+")
_ROW_ADVICE = (
    "the numbers are used as written. Correct them, and mind that a `table` lists "
    "the child's first state for all states of the parents, then its second"
)


def recognizes(text: str) -> bool:
    """Whether `text` opens like a BIF file, or declares a variable as one does."""
    return bool(_OPENING.match(text) or ("[" in text and _DECLARATION.search(text)))


def parse_model(text: str, source: str) -> MarkovNetwork:
    """Read a Bayesian network. Table k has the axes (parents..., child) and variable k as its output.

    >>> text = "variable coin { type discrete [2] { head, tail }; } probability (coin) { table .4, .6; }"
    >>> parse_model(text, "tiny.bif").most_probable()
    {'coin': 'tail'}
    """
    scanner = Scanner(text, source)
    declared, defined = _blocks_by_name(scanner)
    variables = {name: _variable(scanner, block) for name, block in declared.items()}
    _require_bayesian(scanner, declared, defined)
    _require_small(scanner, defined, variables)
    positions = {name: {state: k for k, state in enumerate(v.states)} for name, v in variables.items()}
    tables = {name: _table(scanner, block, positions) for name, block in defined.items()}

    final = dict(zip(variables, noted_variables(text, source, "//", list(variables.values())), strict=True))
    tensors = []
    for name, child in final.items():
        parents = [final[parent] for parent in defined[name].names[1:]]
        tensors.append(trusted_tensor(tables[name], (*parents, child), (child.name,)))
    warn_of_row_sums(tensors, source, _ROW_ADVICE)
    return MarkovNetwork(tensors, final.values())


def _blocks_by_name(scanner: Scanner) -> tuple[dict[str, Block], dict[str, Block]]:
    found: dict[str, dict[str, Block]] = {"variable": {}, "probability": {}}
    for block in scanner.blocks():
        if block.kind == "network":
            for offset, text in block.statements:
                raise scanner.error(offset, f"a network block holds only properties, not {quoted(text)}")
        elif (first := found[block.kind].setdefault(block.names[0], block)) is not block:
            name, line = quoted(block.names[0]), scanner.line(first.offset)
            raise scanner.error(block.offset, f"{name} has a {block.kind} block in line {line} already")
    if not found["variable"]:
        raise scanner.error(0, "the file declares no variable")
    return found["variable"], found["probability"]


def _variable(scanner: Scanner, block: Block) -> Variable:
    what = f"variable {quoted(block.names[0])}"
    needs = f"{what} needs one statement `type discrete [N] {{ STATES }};`"
    texts = [text for _, text in block.statements]
    for k, (offset, text) in enumerate(block.statements):
        if not (_TYPE.fullmatch(text) if k == 0 else k == 1 and text.startswith("{")):
            raise scanner.error(offset, f"{needs}, but has {quoted(text.strip())}")
    if len(texts) < 2:
        raise scanner.error(block.offset, needs)
    offset, count = block.statements[0][0], int(_TYPE.findall(texts[0])[0])
    states = labels(texts[1][1:], count)
    if not states:
        raise scanner.error(offset, f"{what} lists no state")
    if len(states) != count:
        raise scanner.error(offset, f"{what} announces {count} states, but lists {len(states)}")
    if len(set(states)) < count:
        raise scanner.error(offset, f"{what} lists the state {quoted(str(first_repeat(states)))} twice")
    return Variable(block.names[0], states)


def _require_bayesian(scanner: Scanner, declared: Mapping[str, Block], defined: Mapping[str, Block]) -> None:
    for block in defined.values():
        for name in block.names:
            if name not in declared:
                raise scanner.error(block.offset, str(unknown_name("variable", name[:80], declared)))
        if (twice := first_repeat(block.names)) is not None:
            raise scanner.error(block.offset, f"the probability block names {quoted(str(twice))} twice")
    for name, block in declared.items():
        if name not in defined:
            cause = f"variable {quoted(name)} has no probability block; the file may be cut short"
            raise scanner.error(block.offset, cause)
    if (looped := on_a_cycle({name: block.names[1:] for name, block in defined.items()})) is not None:
        raise scanner.error(defined[looped].offset, f"variable {quoted(looped)} is its own ancestor")


def _require_small(scanner: Scanner, defined: Mapping[str, Block], variables: Mapping[str, Variable]) -> None:
    entries = 0
    for name, block in defined.items():
        if len(block.names) > _MAX_AXES:
            cause = f"{quoted(name)} has {len(block.names) - 1} parents; the limit is {_MAX_AXES - 1}"
            raise LimitError(str(scanner.error(block.offset, cause)))
        if any(text[:7].lower() == "default" for _, text in block.statements):
            entries += math.prod(variables[name].dimension for name in block.names)
        if entries > MAX_DEFAULT_ENTRIES:
            cause = f"the tables with a `default` have more than {MAX_DEFAULT_ENTRIES:,} entries together"
            raise LimitError(str(scanner.error(block.offset, cause)))


def _table(scanner: Scanner, block: Block, positions: Mapping[str, dict[str, int]]) -> Array:
    """Take an entry from its labelled row, else from `table`, else from `default`."""
    child, *parents = block.names
    shape = [len(positions[name]) for name in (*parents, child)]
    count, width = math.prod(shape[:-1]), shape[-1]
    rows, lists = _rows_and_lists(scanner, block, positions)
    offset, table = lists.get("table", (0, []))
    if (
        "table" in lists
        and len(table) != count * width
        and (len(table) > count * width or "default" not in lists)
    ):
        needed = " x ".join(map(str, shape))
        raise scanner.error(
            offset, f"the table of {quoted(child)} has {len(table)} numbers, but needs {needed}"
        )
    if not lists:
        if len(rows) < count:
            raise scanner.error(block.offset, _incomplete(block, rows, count, positions))
        return np.array([rows[k] for k in range(count)]).reshape(shape)

    _, default = lists.get("default", (0, [0.0] * width))
    parts = [np.array(part) for part in (default, table, list(rows.values()))]
    values = np.empty((count, width), dtype=np.result_type(*parts))
    values[:] = parts[0]
    values.T.flat[: len(table)] = parts[1]  # in `table`, the child runs slowest
    values[list(rows)] = parts[2].reshape(-1, width)
    return values.reshape(shape)


def _rows_and_lists(
    scanner: Scanner, block: Block, positions: Mapping[str, dict[str, int]]
) -> tuple[dict[int, list[Entry]], dict[str, tuple[int, list[Entry]]]]:
    """Read the labelled rows, by their position, and `table` and `default` with their offsets."""
    child, *parents = block.names
    axes, width = [positions[name] for name in parents], len(positions[child])
    rows: dict[int, list[Entry]] = {}
    lists: dict[str, tuple[int, list[Entry]]] = {}
    for offset, text in block.statements:
        try:
            if text[0] == "(" and (end := text.rfind(")") + 1):
                row = _row_position(text[1 : end - 1], parents, axes)
                numbers = _numbers(scanner, offset + end, text[end:], child)
                if rows.setdefault(row, numbers) != numbers:
                    raise ValueError(f"the row {quoted(text[:end])} comes twice, with different numbers")
            elif keyword := _KEYWORD.match(text):
                if (kind := keyword[0].lower()) in lists:
                    raise ValueError(f"`{kind}` comes twice")
                numbers = _numbers(scanner, offset + keyword.end(), text[keyword.end() :], child)
                lists[kind] = offset, numbers
                if kind == "table":
                    continue
            else:
                raise ValueError(f"expected `table`, `default` or a row `(STATES)`, not {quoted(text)}")
            if len(numbers) != width:
                raise ValueError(f"a row needs {width} numbers, one a state, but has {len(numbers)}")
        except ParseError:
            raise
        except ValueError as error:
            raise scanner.error(offset, f"the table of {quoted(child)}: {error}") from None
    return rows, lists


def _row_position(text: str, parents: list[str], axes: list[dict[str, int]]) -> int:
    states, position = labels(text, len(axes)), 0
    try:
        for state, axis in zip(states, axes, strict=True):
            position = position * len(axis) + axis[state]
    except (KeyError, ValueError):
        if re.search(r"\)[\s0-9.,eE+-]+\(", text):
            raise ValueError("the row lacks its ';'") from None
        if len(states) != len(axes):
            raise ValueError(f"the row names {len(states)} states for {len(axes)} parents") from None
        parent = parents[axes.index(axis)]
        raise ValueError(unknown_name("state", state[:80], axis, f"of parent {quoted(parent)}")) from None
    return position


def _numbers(scanner: Scanner, offset: int, text: str, child: str) -> list[Entry]:
    words = iter(text.replace(",", " ").split())
    try:
        return list(map(weight, words))
    except ValueError as error:
        culprit = list(_NUMBER.finditer(text))[-1 - len(list(words))]
        raise scanner.error(offset + culprit.start(), f"the table of {quoted(child)}: {error}") from None


def _incomplete(
    block: Block, rows: Mapping[int, object], count: int, positions: Mapping[str, dict[str, int]]
) -> str:
    child, *parents = block.names
    if not parents:
        return f"the table of {quoted(child)} has no numbers"
    every_row = enumerate(itertools.product(*(positions[name] for name in parents)))
    missing = ", ".join(next(states for k, states in every_row if k not in rows))
    cause = f"the table of {quoted(child)} has {len(rows)} of {count} rows and no `default`"
    cause += f"; the first that it lacks is {quoted(f'({missing})')}"
    for function in filter(None, map(_FUNCTION.match, block.properties)):
        return f"{cause}. `function {function[1]}` (a noisy gate) is not expanded: write all rows"
    return cause
