import io
import re

import pytest

import tnformal as tn
from tnformal.errors import InputError, TnformalWarning
from tnformal.formats.tables.atoms import read_table


def holds(column, atom, *others):
    table = read_table({"c": column.split()}, [atom, *others])
    return "".join(str(int(value)) for value in table.values(atom)[table.sheet.groups])


@pytest.mark.parametrize(
    ("value", "slip"),
    [
        ("travel", "travel."),
        ("travel", "ｔｒａｖｅｌ"),
        ("travel", "Travel,"),
        ("travel", "'travel'"),
        ("travel", "tra\xadvel"),
        ("petty cash", "petty\xa0 cash"),
        ("travel", "<b>travel</b>"),
        ("travel", "**travel**"),
        ("travel", "\x1b[31mtravel\x1b[0m"),
        ("petty cash", "petty-cash"),
        ("A-1", "A–1"),
        ("café", "cafe"),
        ("2", "２"),
        ("2", "2.0"),
        ("現金", "現金。"),
    ],
)
@pytest.mark.parametrize("named", [True, False])
def test_a_value_spelt_in_two_ways_warns_until_the_advice_is_taken(value, slip, named):
    data = {"c": ["other", value, slip]}
    with pytest.warns(TnformalWarning, match=r"row 2 .* looks like") as caught:
        read_table(data, [f"c={value}" if named else "c=other"])
    advised = re.search("or name (.*) and (.*) in the rules", str(caught[0].message)).groups()
    assert [float(rate) for rate in tn.fit(advised, data).rates[:2]] == [1 / 3, 1 / 3]


@pytest.mark.parametrize("day", ["13/01/2024", "13-Jan-24", "45304"])
def test_a_date_in_another_form_warns(day):
    with pytest.warns(TnformalWarning, match="row 1 .* YYYY-MM-DD"):
        assert holds(f"2024-01-13 {day}", "c=2024-01-13") == "10"
    assert holds("2024-01-13 never", "c=2024-01-13") == "10"


def test_values_that_differ_in_earnest_stay_apart():
    column = "C C+ C++ C# A A- A+ A* A' <5 5 >5 -5 .5 5% 1.0 10 1-2 12 1.2 a-b ab m M NET .NET - + й и"
    assert len(read_table({"c": column.split()}, ["c=C", "c=5"]).choices["c"]) == len(column.split())


@pytest.mark.parametrize("column", ["y n Y", "t F t", "on off ON", "yes n y"])
@pytest.mark.parametrize("atom", ["c", "c=1", "c=yes", "same"])
def test_letters_are_truth_values(column, atom):
    assert holds(column, f"c={column.split()[0]}" if atom == "same" else atom) == "101"


@pytest.mark.parametrize(
    ("column", "atoms", "expected"),
    [
        ("n t f y", "c=n", "1000"),
        ("n f", "c=f", "01"),
        ("n n", "c=f c=n", "00"),
        ("t f", "c=y", "00"),
        ("0 1 n", "c=n", "001"),
        ("no off on", "c=off", "010"),
        ("T t", "c=T c=t", "10"),
        ("y yes n", "c=y c=yes", "100"),
    ],
)
def test_letter_codes_are_no_truth_values(column, atoms, expected):
    assert holds(column, *atoms.split()) == expected


@pytest.mark.parametrize("column", ["n t", "f y", "n p", "t f n"])
@pytest.mark.parametrize("name", ["c", "Bruises?", 'net "price"', "or"])
def test_a_column_of_codes_is_refused_with_advice_that_can_be_pasted(column, name):
    data = {name: column.split()}
    with pytest.raises(InputError) as refusal:
        read_table(data, [name])
    advised = re.search("write (.*) in the rules", str(refusal.value))[1]
    assert float(tn.fit([advised], data).rates[0]) == 1 / len(data[name])


def test_a_row_of_letters_is_not_the_header():
    with pytest.raises(InputError, match="unknown column 'y'"):
        tn.fit(["y"], io.StringIO("a,b\ny,n\nn,y\ny,y\n"))
    assert tn.fit(["y=n"], io.StringIO("x,y\ny,n\nn,y\n")).rates[0] == 1 / 2


def test_a_guessed_encoding_warns_only_in_what_the_rules_use():
    content = "a,b,café,note\n1,Äà,1,é\n0,x,0,\n".encode("cp1252")
    assert tn.fit(["a"], io.BytesIO(content)).rates == (1 / 2,)
    for atom in "café", "b=x":
        with pytest.warns(TnformalWarning, match="not UTF-8"):
            assert tn.fit([atom], io.BytesIO(content)).rates[0] == 1 / 2
