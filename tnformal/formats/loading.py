"""From a path to a model, rules or evidence. A format's parser sees only text and the name of its source."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from tnformal.errors import ParseError
from tnformal.formats import bif, dimacs, tnreason_yaml, uai
from tnformal.formats.foreign import refuse_foreign, refuse_logarithms
from tnformal.formats.text import (
    MAX_BYTES,
    FilePath,
    decode,
    guessed_characters,
    parse_error,
    path_name,
    read_bytes,
    suffix,
    warn_if_guessed,
)
from tnformal.hybrid.rules.rules_file import Rules, first_statement_is_a_rule, parse_rules, stored_as
from tnformal.probabilistic.markov_network import MarkovNetwork


class _Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    recognizes: Callable[[str], bool]
    parse: Callable[[str, str], MarkovNetwork | Rules]


_MODELS = (
    _Format("UAI", (".uai",), uai.recognizes, uai.parse_model),
    _Format("BIF", (".bif",), bif.recognizes, bif.parse_model),
    _Format("DIMACS CNF", (".cnf", ".wcnf", ".dimacs"), dimacs.recognizes, dimacs.parse_model),
)
_YAML = _Format("tnreason YAML", (".yaml", ".yml"), tnreason_yaml.recognizes, tnreason_yaml.parse_rules)
_RULES = _Format("rules", (".rules",), first_statement_is_a_rule, parse_rules)
_FORMATS = (*_MODELS, _YAML, _RULES)

OTHER_SUFFIXES = frozenset(ending for format in (*_MODELS, _YAML) for ending in format.suffixes)
"""The suffixes under which a file is never read as `.rules`."""


def load(path: FilePath, *, max_bytes: int = MAX_BYTES) -> MarkovNetwork:
    """Read a model from a UAI, BIF, DIMACS CNF, `.rules` or tnreason YAML file, gzipped or not.

    Tables are taken as written: nothing is normalized or pruned. UAI and BIF entries are floats, and a CNF
    or hard rules give integers. UAI variables are named "0", "1", ..., and BIF states are strings, unless
    the file comes from `save`.

    Raises
    ------
    ParseError
        With file, line and cause, if the file is truncated or inconsistent.
    LimitError
        If it holds or unpacks to more than `max_bytes`, by default 256 MiB, or announces absurd sizes.
    """
    content = load_content(path, max_bytes=max_bytes)
    return content.model().markov_network if isinstance(content, Rules) else content


def load_content(path: FilePath, *, max_bytes: int = MAX_BYTES) -> MarkovNetwork | Rules:
    """Like `load`, but rules stay rules."""
    data, source = read_bytes(path, max_bytes=max_bytes), path_name(path)
    text = decode(data, source)
    format = _format_of(text, source)
    content = format.parse(text, source)
    if isinstance(content, Rules):
        return _checked(content if format is _YAML else stored_as(content, data), data)
    warn_if_guessed(guessed_characters(data), _names_and_states(content), source)
    return content


def load_rules(path: FilePath, *, max_bytes: int = MAX_BYTES) -> Rules:
    """Read a `.rules` file, or a knowledge base in tnreason's YAML. It raises as `load` does."""
    data, source = read_bytes(path, max_bytes=max_bytes), path_name(path)
    text = decode(data, source)
    if _YAML.recognizes(text) or suffix(source) in _YAML.suffixes:
        return _checked(tnreason_yaml.parse_rules(text, source), data)
    try:
        return _checked(stored_as(parse_rules(text, source), data), data)
    except ParseError:
        for format in () if suffix(source) in _RULES.suffixes else _MODELS:
            if format.recognizes(text):
                raise ParseError(f"{source} is a {format.name} model, but rules are needed here") from None
        refuse_foreign(text, source)
        raise


def _checked(rules: Rules, data: bytes) -> Rules:
    if not rules:
        raise parse_error(rules.name, 1, "the file holds no rule")
    if guessed := guessed_characters(data):
        warn_if_guessed(guessed, rules.atoms, rules.name)
    return rules


def _names_and_states(model: MarkovNetwork) -> Iterator[str]:
    for name, variable in model.variables.items():
        yield name
        yield from (state for state in variable.states if isinstance(state, str))


def _format_of(text: str, source: str) -> _Format:
    """The content decides. The suffix breaks a tie, and picks the parser that explains a damaged file.

    Rules have no header, and may open with any word. So their suffix comes first, and their content last.
    """
    if suffix(source) in _RULES.suffixes:
        return _YAML if _YAML.recognizes(text) else _RULES
    candidates = [format for format in (*_MODELS, _YAML) if format.recognizes(text)]
    if uai.recognizes(text):
        refuse_logarithms(source)
    if not candidates and not _RULES.recognizes(text):
        refuse_foreign(text, source)
    hinted = [format for format in candidates or _FORMATS if suffix(source) in format.suffixes]
    if hinted or candidates:
        return (hinted or candidates)[0]
    if _RULES.recognizes(text):
        return _RULES
    names = ", ".join(format.name for format in _FORMATS)
    cause = f"not a model in a known format ({names}); if these are rules, end the name in .rules"
    raise parse_error(source, 1, cause if text.strip() else "the file is empty")
