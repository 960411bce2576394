"""From a path to a model or to evidence. A format's parser sees only text and the name of its source."""

from tnformal.formats import uai
from tnformal.formats.text import MAX_BYTES, FilePath, read_text
from tnformal.foundations.variable import State
from tnformal.probabilistic.markov_network import MarkovNetwork


def load(path: FilePath, *, max_bytes: int = MAX_BYTES) -> MarkovNetwork:
    """Read a UAI model, MARKOV or BAYES, gzipped or not. Its variables are named "0", "1", ...

    The tables are taken as written, as floats: nothing is normalized or pruned.

    Raises
    ------
    ParseError
        With file, line and cause, if the file is truncated or inconsistent.
    LimitError
        If it holds or unpacks to more than `max_bytes`, by default 256 MiB.
    """
    return uai.parse_model(read_text(path, max_bytes=max_bytes), str(path))


def load_evidence(path: FilePath, model: MarkovNetwork, *, max_bytes: int = MAX_BYTES) -> dict[str, State]:
    """Read a UAI evidence file, with or without its leading sample count, for `model.given`.

    The file counts the variables of `model`, and their states, from 0.
    """
    return uai.parse_evidence(read_text(path, max_bytes=max_bytes), str(path), list(model.variables.values()))
