"""Collections as Python users pass them. Each is read whole, or refused; an order that is guessed warns."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from reprlib import repr as brief
from typing import Any

import numpy as np

from tnformal.errors import DimensionError, EntryError, InputError, unknown_name, warn

_NUMBERS, _LISTS = frozenset({int, float}), frozenset({list, tuple})


def require(value: object, kind: Any, wanted: str) -> None:
    """Refuse `value` unless it is of this kind, which `wanted` puts in words."""
    if not isinstance(value, kind):
        raise InputError(f"expected {wanted}, not {brief(value)}")


def is_collection(value: object) -> bool:
    """Whether a loop over `value` meets its items, and not letters, bytes or the headings of a table."""
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | bytearray):
        return False
    return getattr(value, "ndim", 1) != 0 and not hasattr(type(value), "columns")


def keyed(items: Any, wanted: str, order: Callable[[Any], Any] = repr) -> dict[Any, Any]:
    """Return `items` by their keys or labels, or else numbered. A set is sorted by `order`, not by hashes."""
    if isinstance(items, list | tuple):
        return dict(enumerate(items))
    if not is_collection(items):
        raise InputError(f"{wanted}, not {brief(items)}")
    if isinstance(items, Mapping) or (_is_pandas(items) and items.index.is_unique):
        return dict(items.items())
    return dict(enumerate(sorted(items, key=order) if isinstance(items, set | frozenset) else items))


def one_for_each(items: Any, names: Sequence[str], noun: str, owner: str) -> list[Any]:
    """Return a `noun` for each `owner` in `names`, from a list in their order, a mapping or a Series."""
    # By text, as a helper name equals no plain string.
    texts = [str(name) for name in names]
    if isinstance(items, Mapping):
        by_text, known = {str(name): item for name, item in items.items()}, dict.fromkeys(texts)
        for name in by_text:
            if name not in known:
                raise unknown_name(owner, name, known)
        if missing := [text for text in known if text not in by_text]:
            raise DimensionError(f"the {owner}s {missing} have no {noun}")
        return [by_text[text] for text in texts]
    if not is_collection(items) or (isinstance(items, set | frozenset) and len(items) > 1):
        raise InputError(
            f"expected a list or a mapping with a {noun} for each of {texts}, not {brief(items)}"
        )
    found = list(items)
    if len(found) != len(texts):
        raise DimensionError(f"expected a {noun} for each of the {owner}s {texts}, but got {len(found)}")
    if _is_pandas(items):
        return [found[k] for k in _positions(items.index, texts, f"the {owner}s")]
    return found


def aligned(values: Any, axes: Sequence[Any]) -> Any:
    """Return entries for these variables or names, with what pandas has labelled in the order of the states.

    A masked entry is refused, since NumPy would uncover the number below it.
    """
    if type(values) is np.ndarray or type(values) in _NUMBERS:
        return values
    if isinstance(values, list | tuple):
        return values if _is_plain(values, len(axes)) else [aligned(row, axes[1:]) for row in values]
    if isinstance(values, np.ndarray) and np.ma.is_masked(values):
        raise EntryError("an entry is masked; say what it stands for with `.filled(...)`")
    if not _is_pandas(values) or values.ndim != len(axes):
        return values
    names = [getattr(axis, "name", axis) for axis in axes]
    if len(axes) == 2 and (values.index.name == names[1] or values.columns.name == names[0]):
        values = values.T
    for k, (axis, labels) in enumerate(zip(axes, values.axes, strict=True)):
        states = getattr(axis, "states", range(len(labels)))
        if len(states) == len(labels):  # or the tensor refuses the shape
            values = values.take(_positions(labels, states, f"the states of {names[k]!r}"), axis=k)
    return values


def _is_plain(rows: Sequence[Any], depth: int) -> bool:
    """Whether lists and tuples alone hold the entries. This is asked a level at a time, for speed."""
    for level in range(1, depth):
        if level > 1:
            rows = list(chain.from_iterable(rows))
        if not _LISTS.issuperset(map(type, rows)):
            return False
    return True


def _is_pandas(value: object) -> bool:
    return hasattr(value, "iloc")


def _positions(index: Any, wanted: Sequence[Hashable], what: str) -> Sequence[int]:
    """Return where each of `wanted` stands in a pandas index of the same length."""
    labels, wanted, as_given = index.tolist(), list(wanted), range(len(wanted))
    position = {label: k for k, label in enumerate(labels)}
    same = len(position) == len(labels) and position.keys() == set(wanted)
    unlabelled = type(index).__name__ == "RangeIndex" and labels == list(as_given)
    if labels == wanted or (unlabelled and not same):
        return as_given
    if same and not unlabelled:
        return [position[label] for label in wanted]
    problem = f"the labels {brief(labels)} differ from {what}, {brief(wanted)}"
    advice = "make the two agree, or drop the labels with `.to_numpy()`"
    if not unlabelled and not position.keys().isdisjoint(wanted):
        raise DimensionError(f"{problem}; {advice}")
    warn(f"{problem}, so the entries are read by position; {advice}")
    return as_given
