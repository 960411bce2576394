import pytest
from hypothesis import given
from hypothesis import strategies as st

from tnformal import catalog
from tnformal.errors import UnknownNameError


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("thm 3", "theorem-3"),
        ("Theorem-3", "theorem-3"),
        (" Thm.~10. ", "theorem-10"),
        ("THEOREM\u00a011", "theorem-11"),
        ("ex24", "example-24"),
        ("ex03", "example-3"),
        ("def_4", "definition-4"),
        ("Defn #21", "definition-21"),
        ("lem5", "lemma-5"),
        ("cor. 2", "corollary-2"),
        ("algo–1", "algorithm-1"),
        ("ex01_delta_tensor", "example-1"),
    ],
)
def test_ids_as_people_type_them(typed, expected):
    assert catalog.find(typed).id == expected


def test_every_entry_is_found_by_id_label_and_title():
    for entry in catalog.entries():
        assert catalog.find(entry.id) == catalog.find(entry.label) == catalog.find(entry.title) == entry


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("theorem-12", "theorem-1 to theorem-11"),
        ("ex0", "example-1 to example-25"),
        ("lemma", "lemma-1 to lemma-5"),
        ("theroem 3", "did you mean 'theorem-3'"),
        ("A1", "'A1' is an erratum; see theorem-5"),
        ("3", "tnformal list"),
        ("", "tnformal list"),
        pytest.param("ex" + "9" * 5000, "tnformal list", id="huge"),
    ],
)
def test_an_unknown_id_is_named_with_a_hint(typed, hint):
    with pytest.raises(UnknownNameError, match=hint) as error:
        catalog.find(typed)
    assert repr(typed) in str(error.value)


@given(st.text())
def test_any_text_is_found_or_refused(text):
    try:
        entry = catalog.find(text)
    except UnknownNameError:
        return
    assert entry in catalog.entries()
