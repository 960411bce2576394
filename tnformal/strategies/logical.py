"""Strategies for Section 5: formulas, knowledge bases and questions of entailment."""

from collections.abc import Sequence

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from tnformal.logical import Formula, all_of, any_of, atom
from tnformal.strategies.arguments import reads_lists, require_range

_ATOMS = ("a", "b", "c", "d")
_BINARY = ("and", "or", "xor", "->", "<->")
_CONNECTIVES = (*_BINARY, "not", *_BINARY, "not", "exactly_one", "true", "false")


@reads_lists
@st.composite
def formulas(draw: st.DrawFn, atoms: Sequence[str] = _ATOMS, *, max_connectives: int = 6) -> Formula:
    """Formulas over some of `atoms`, with every connective, shared subformulas and repeated arguments."""
    require_range("connectives", 0, max_connectives)
    if not atoms:
        raise InvalidArgument("need at least one atom")
    pool = [atom(name) for name in atoms]
    formula = draw(st.sampled_from(pool))
    for _ in range(draw(st.integers(0, max_connectives))):
        connective = draw(st.sampled_from(_CONNECTIVES))
        if connective in ("true", "false"):
            pool.append(Formula(connective))
            continue
        arity = draw(st.integers(1, 4)) if connective == "exactly_one" else 1 if connective == "not" else 2
        arguments = [draw(st.sampled_from(tuple(pool))) for _ in range(arity - 1)]
        # The formula so far is always an argument, so that the draws before it are not wasted.
        arguments.insert(draw(st.integers(0, arity - 1)), formula)
        formula = Formula(connective, arguments)
        pool.append(formula)
    return formula


def knowledge_bases(
    atoms: Sequence[str] = _ATOMS, *, min_size: int = 0, max_size: int = 4, max_connectives: int = 3
) -> st.SearchStrategy[list[Formula]]:
    """Lists of formulas, which may repeat or contradict each other."""
    require_range("size", min_size, max_size)
    return st.lists(formulas(atoms, max_connectives=max_connectives), min_size=min_size, max_size=max_size)


@reads_lists
@st.composite
def entailment_questions(
    draw: st.DrawFn, atoms: Sequence[str] = _ATOMS, *, entailed: bool = False
) -> tuple[list[Formula], Formula]:
    """A knowledge base and a formula that it often entails, often contradicts and often leaves open.

    With `entailed=True` the formula is always entailed.
    """
    base = draw(knowledge_bases(atoms, min_size=1))
    other = draw(formulas(atoms, max_connectives=3))
    part = [member for member in base if draw(st.booleans())] or base
    consequence = draw(st.sampled_from([all_of(part), any_of(all_of(part), other)]))
    return base, consequence if entailed else draw(st.sampled_from([other, consequence, ~consequence, other]))
