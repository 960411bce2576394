"""From a path to a model or to evidence. A format's parser sees only text and the name of its source."""

from collections.abc import Callable
from typing import NamedTuple

from tnformal.formats import bif, dimacs, uai
from tnformal.formats.text import MAX_BYTES, FilePath, parse_error, path_name, read_text, suffix
from tnformal.foundations.variable import State
from tnformal.probabilistic.markov_network import MarkovNetwork


class _Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    recognizes: Callable[[str], bool]
    parse: Callable[[str, str], MarkovNetwork]


_FORMATS = (
    _Format("UAI", (".uai",), uai.recognizes, uai.parse_model),
    _Format("BIF", (".bif",), bif.recognizes, bif.parse_model),
    _Format("DIMACS CNF", (".cnf", ".wcnf", ".dimacs"), dimacs.recognizes, dimacs.parse_model),
)


def load(path: FilePath, *, max_bytes: int = MAX_BYTES) -> MarkovNetwork:
    """Read a model from a UAI, BIF or DIMACS CNF file, gzipped or not. The content tells which.

    Tables are taken as written: nothing is normalized or pruned. UAI and BIF entries are floats, and a CNF
    gives integers. UAI variables are named "0", "1", ..., and BIF states are strings, unless the file comes
    from `save`.

    Raises
    ------
    ParseError
        With file, line and cause, if the file is truncated or inconsistent.
    LimitError
        If it holds or unpacks to more than `max_bytes`, by default 256 MiB, or announces absurd sizes.
    """
    text, source = read_text(path, max_bytes=max_bytes), path_name(path)
    return _format_of(text, source).parse(text, source)


def _format_of(text: str, source: str) -> _Format:
    """The content decides. The suffix breaks a tie, and picks the parser that explains a damaged file."""
    candidates = [format for format in _FORMATS if format.recognizes(text)]
    hinted = [format for format in candidates or _FORMATS if suffix(source) in format.suffixes]
    if hinted or candidates:
        return (hinted or candidates)[0]
    names = ", ".join(format.name for format in _FORMATS)
    cause = f"not a model in a known format ({names})" if text.strip() else "the file is empty"
    raise parse_error(source, 1, cause)


def load_evidence(path: FilePath, model: MarkovNetwork, *, max_bytes: int = MAX_BYTES) -> dict[str, State]:
    """Read a UAI evidence file, with or without its leading sample count, for `model.given`.

    The file counts the variables of `model`, and their states, from 0.
    """
    return uai.parse_evidence(read_text(path, max_bytes=max_bytes), str(path), list(model.variables.values()))
