"""What the class of an erratum claims, and where tnformal reads the paper in its own way without one."""

from dataclasses import dataclass

from tnformal.catalog.lookup import find, names_in

CLASSES = {
    "false": "the claim fails as it stands, and no slip of the pen explains it",
    "missing hypothesis": "the claim holds under a condition that it does not state",
    "typo": "a sign, symbol or index has slipped, and the context shows what is meant",
    "wording": "the claim is right in its best reading, but can be read in another way",
}


@dataclass(frozen=True)
class Reading:
    """A choice of ours where the paper leaves room. It claims no fault."""

    concerns: tuple[str, ...]
    summary: str


READINGS = (
    Reading(
        ("lemma-1", "definition-3"),
        "Definition 3 sums over all nodes of a hypergraph. Where Lemma 1 contracts some of the tensors, we "
        "take the hypergraph of these tensors alone, as its proof does. Summing over the other nodes too "
        "would multiply a message by the number of their states.",
    ),
    Reading(
        ("theorem-4", "definition-17"),
        "We add the hypothesis that every node lies in an edge. By Definition 17, a node in none would be "
        "both an input and an output, and its one variable would stand for two axes of the encoding.",
    ),
    Reading(
        ("definition-7",),
        "We ask that every tensor of the activation, and the base measure, be non-negative. For the "
        "activation, Definition 7 says so through a symbol of Definition 2. The paper gives the base measure "
        "no sign; we take it as non-negative, so that each member is a distribution.",
    ),
)


def find_readings(text: str = "") -> list[Reading]:
    """Return the readings of the items that `text` lists, as for `find_errata`; by default all.

    >>> [reading.concerns[0] for reading in find_readings("A1, def 3")]
    ['lemma-1']
    """
    names = names_in(text)
    items = {find(name).id for name, is_erratum in names if not is_erratum}
    return [reading for reading in READINGS if not names or items.intersection(reading.concerns)]
