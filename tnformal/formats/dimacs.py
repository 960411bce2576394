"""From a DIMACS CNF to a model whose partition function is the count that the file asks for."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain

from tnformal.engine import Entry, from_parts, to_parts
from tnformal.errors import LimitError, warn
from tnformal.formats.clauses import clause_factors, clause_network, parity_clauses
from tnformal.formats.dimacs_syntax import Cnf
from tnformal.formats.text import parse_error
from tnformal.foundations import Tensor, Variable
from tnformal.probabilistic.markov_network import MarkovNetwork

MAX_FREE_VARIABLES = 2**18
"""How many variables may lie in no clause. The file's length bounds all others."""

EXACT_BITS = 128
"""Weights stay exact while they add at most this many bits to a count, and so few passes to a contraction."""

_STATEMENT = re.compile(r"^[^\S\n]*(?=[^\sc])", re.MULTILINE | re.IGNORECASE)
_OPENING = re.compile(r"p\s+[wp]*cnf\b|[hw]\s+-?[0-9]", re.IGNORECASE)


def recognizes(text: str) -> bool:
    """Whether the first line of `text` that is no comment is a header, a weight or a hard MaxSAT clause."""
    first = _STATEMENT.search(text)
    return bool(first and _OPENING.match(text, first.end()))


def parse_model(text: str, source: str) -> MarkovNetwork:
    r"""Read a CNF as a model on the variables "1", "2", ...

    >>> parse_model("p cnf 3 1 \n 1 -2 0", "tiny.cnf").partition()
    6
    """
    cnf = Cnf(text)
    try:
        cnf.read()
        weights = cnf.variable_weights()
    except ValueError as error:
        raise parse_error(source, cnf.line, str(error)) from None

    if cnf.shown is not None and cnf.task in ("mc", "wmc") and len(cnf.shown) < cnf.size:
        warn(
            f"{source}: the declared task is `{cnf.task}`, so all {cnf.size:,} variables count, and the list "
            f"of {len(cnf.shown):,} is ignored; to project on them, declare `c t p{cnf.task}`"
        )
        cnf.shown = None

    used = set(map(abs, chain.from_iterable(cnf.clauses)))
    if (free := cnf.size - len(used)) > MAX_FREE_VARIABLES:
        raise LimitError(
            f"{source}: {free:,} variables are in no clause; the limit is {MAX_FREE_VARIABLES:,}"
        )
    variables = {v: Variable(str(v)) for v in range(1, cnf.size + 1)}
    shown = {v: variable for v, variable in variables.items() if cnf.shown is None or v in cnf.shown}
    if len(shown) == cnf.size and not (cnf.parities or cnf.weights):
        return MarkovNetwork(clause_network(cnf.clauses, variables))
    hidden = used - shown.keys()
    clauses = [clause for k, clause in enumerate(cnf.clauses) if k not in cnf.parities]
    for k in sorted(cnf.parities):
        clauses += parity_clauses(cnf.clauses[k], variables, hidden)
    try:
        factors = clause_factors(clauses, variables, hidden)
    except LimitError as error:
        raise LimitError(f"{source}: the projected count is out of reach: {error}") from None

    pairs = {v: pair for v in shown if (pair := weights(v)) != (1, 1)}
    if not _are_short(pairs.values()):
        pairs = {v: (_rounded(false), _rounded(true)) for v, (false, true) in pairs.items()}
    return MarkovNetwork(factors + [Tensor(pair, [shown[v]]) for v, pair in pairs.items()], shown.values())


def _are_short(pairs: Iterable[tuple[Entry, Entry]]) -> bool:
    bits = 0.0
    for pair in pairs:
        if not all(isinstance(value, int | Fraction) for value in pair):
            return False
        bits += math.log2(int(max(*pair, 1) * math.lcm(*[value.denominator for value in pair])))
    return bits <= EXACT_BITS


def _rounded(value: Entry) -> Entry:
    return from_parts(*to_parts(value))
