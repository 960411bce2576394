"""Ids as people type them: `theorem-3`, `Thm. 3`, `ex24`."""

import re
from difflib import get_close_matches

from tnformal.catalog.index import Entry, Erratum, ListingFault, all_entries, entries, errata, listing_faults
from tnformal.errors import InputError, UnknownNameError

_KINDS = ("definition", "theorem", "lemma", "corollary", "algorithm", "example")
_CONTRACTIONS = {"thm": "theorem", "defn": "definition"}
_ID = re.compile(r"([a-z]+)[\W_]*([0-9]{1,9})\.?")


def find(text: str) -> Entry:
    """Return the entry that `text` names by its id, by kind and number, by title or by an example's module.

    Case and punctuation do not matter, and the kind may be abbreviated.

    Raises
    ------
    UnknownNameError
        If the catalog has no such item.

    Examples
    --------
    >>> find("Thm. 3").id, find("ex24").id, find("hammersley-clifford").id
    ('theorem-3', 'example-24', 'theorem-1')
    """
    typed = str(text).strip().casefold()
    for erratum in errata():
        if typed == erratum.id.casefold():  # or A1 would pass for Algorithm 1
            raise UnknownNameError(
                f"{text!r} is an erratum; see {erratum.concerns[0]}, or `tnformal errata {erratum.id}`"
            )
    word, number = match.groups() if (match := _ID.fullmatch(typed)) else (typed, "0")
    kind = _kind(word)
    for entry in all_entries():
        if (entry.kind, entry.number) == (kind, int(number)) or typed in _names(entry):
            return entry
    raise UnknownNameError(f"unknown id {text!r}; {_hint(word, int(number))}")


def find_errata(text: str = "") -> list[Erratum | ListingFault]:
    """Return the errata that `text` lists, by their ids or by the items that they concern; by default all.

    >>> [erratum.id for erratum in find_errata("e2, lemma 4 B1")]
    ['E2', 'A3', 'B1']
    """
    if not isinstance(text, str):
        raise InputError(f"expected ids in one string, such as 'A1, theorem 3', not {text!r}")
    everything: list[Erratum | ListingFault] = [*errata(), *listing_faults()]
    known = {erratum.id: erratum for erratum in everything}
    ids: list[str] = []
    for name, is_erratum in names_in(text):
        if not is_erratum:
            ids += find(name).errata
        elif name.upper() in known:
            ids.append(name.upper())
        else:
            last = {key[0]: key for key in known}
            ranges = ", ".join(f"{letter}1 to {key}" for letter, key in last.items())
            raise UnknownNameError(f"unknown erratum {name!r}; there are {ranges}")
    return [known[key] for key in dict.fromkeys(ids)] if text.strip(", ") else everything


def names_in(text: str) -> list[tuple[str, bool]]:
    """Split a list of ids, and say of each whether it has the form of an erratum's."""
    # An id ends with its number, or at a comma.
    names = filter(None, map(str.strip, re.split(r",|(?<=[0-9])\s", text)))
    return [(name, bool(re.fullmatch(r"[a-eA-E][0-9]*", name))) for name in names]


def _kind(word: str) -> str | None:
    word = _CONTRACTIONS.get(word, word)
    return next((kind for kind in _KINDS if word and kind.startswith(word)), None)


def _names(entry: Entry) -> list[str]:
    # Statements may share a module, so only an example is named by its own.
    modules = [entry.module, entry.module.rpartition(".")[2]] if entry.kind == "example" else []
    return [entry.id, entry.title.casefold(), *modules]


def _hint(word: str, number: int) -> str:
    if kind := _kind(word):
        last = max(entry.number for entry in entries() if entry.kind == kind)
        return f"the paper has {kind}-1 to {kind}-{last}"
    ids = [entry.id for entry in all_entries()]
    if nearest := get_close_matches(f"{word[:200]}-{number}" if number else word[:200], ids, n=1):
        return f"did you mean {nearest[0]!r}?"
    return "ids look like theorem-3 or ex24, and `tnformal list` shows them all"
