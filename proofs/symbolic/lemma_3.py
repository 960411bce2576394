"""Lemma 3: a true conjunction has true arguments, and a true negation has a false one."""

import itertools
from collections.abc import Iterator

import numpy as np

from proofs.symbolic.booleans import names
from proofs.symbolic.claims import require, require_equal
from proofs.symbolic.tables import binary, indices
from tnformal import Variable, contract
from tnformal.foundations import basis_encoding, one_hot
from tnformal.logical import Formula, atom, holds, push_head

KINDS = CONNECTIVES, FORMULAS = "connectives", "formulas"


def sweep(arity: int, connectives: int, atoms: int) -> Iterator[str]:
    head, argument = Variable("Y"), Variable("X")
    true = one_hot({head: 1})
    negation = basis_encoding(lambda bit: 1 - bit, [argument], head)
    require_equal(contract([true, negation], "X"), one_hot({argument: 0}), "the argument is false", "not")
    yield CONNECTIVES
    for size in range(arity + 1):
        arguments = binary(f"X{k}" for k in range(size))
        conjunction = basis_encoding(lambda *bits: int(all(bits)), arguments, head)
        all_true = contract([one_hot({variable: 1}) for variable in arguments], arguments)
        require_equal(contract([true, conjunction], arguments), all_true, "the arguments are true", size)
        yield CONNECTIVES

    columns = dict(zip(names(atoms), np.array(indices(binary(names(atoms)))).T, strict=True))
    for formula in _formulas(connectives, atoms):
        pushed = np.all([holds(part, columns) == value for part, value in push_head(formula)], axis=0)
        require(np.array_equal(pushed, holds(formula, columns)), "pushing keeps the models", formula)
        yield FORMULAS


def _formulas(connectives: int, atoms: int) -> list[Formula]:
    by_size = [[atom(name) for name in names(atoms)]]
    for _ in range(connectives):
        sides = zip(by_size, reversed(by_size), strict=True)
        pairs = [pair for left, right in sides for pair in itertools.product(left, right)]
        joined = [Formula(sign, pair) for sign in ("and", "xor", "or", "->", "<->") for pair in pairs]
        by_size.append([~formula for formula in by_size[-1]] + joined)
    return list(itertools.chain.from_iterable(by_size))
