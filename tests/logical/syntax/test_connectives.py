import itertools

import pytest

from tests.oracle import logical as oracle
from tnformal.logical import atoms, exactly_one
from tnformal.logical.syntax.connectives import exactly_one_chain


@pytest.mark.parametrize("size", range(5))
def test_the_chain_holds_where_one_argument_does(size):
    names = list("abcd"[:size])
    chain = exactly_one_chain(exactly_one(atoms(names)))
    for bits in itertools.product((0, 1), repeat=size):
        assert oracle.value(chain, dict(zip(names, bits, strict=True))) == (sum(bits) == 1)
