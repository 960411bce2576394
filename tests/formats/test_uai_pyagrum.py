"""The texts have the layout of pyAgrum 3.3.1."""

import re

import pytest

from tnformal.errors import TnformalWarning
from tnformal.formats.uai import parse_model

BAYES = (
    "BAYES\n3\n2 2 3 \n3\n3 2 1 0   # c\n1 1   # a\n1 2   # b\n\n\n12\n"
    + "".join(f"  0.{10 - k} 0.{k} \n" for k in range(1, 7))
    + "\n2\n  0.5 0.5 \n\n3\n  0.5 0.25 0.25 \n\n"
)
MARKOV = (
    "MARKOV\n3 # nbr Nodes\n2 3 2 \n1 # nbr Factors \n3 0 1 2 \n\n"
    "12 # {2, 0, 1}\n  0 1 \n  2 3 \n  4 5 \n  6 7 \n  8 9 \n  10 11 \n"
)
STATE = {"0": 1, "1": 1, "2": 0}


def entry(text):
    return parse_model(text, "f.uai").network.tensors[0][STATE]


@pytest.mark.parametrize(("text", "theirs", "standard"), [(BAYES, 0.4, 0.2), (MARKOV, 6, 8)])
def test_the_comments_decide_the_order(text, theirs, standard):
    with pytest.warns(TnformalWarning, match="read in pyAgrum's order"):
        assert entry(text) == entry(f"# mine\n{text}# too") == theirs
    assert entry(re.sub("#.*", "", text)) == standard


@pytest.mark.parametrize(
    ("text", "standard"),
    [(BAYES.replace("   #", " #"), 0.2), (BAYES.replace("\n  ", "\n"), 0.2), (MARKOV.replace("{2", "{7"), 8)],
)
def test_a_likeness_warns_and_keeps_the_formats_order(text, standard):
    with pytest.warns(TnformalWarning, match="read in the order of the UAI format"):
        assert entry(text) == standard


def test_other_comments_and_equal_orders_are_quiet():
    assert entry(BAYES.replace("   # a", "")) == entry(BAYES.replace("12\n", "12 # c\n")) == 0.2
    assert entry(MARKOV.replace("{2, 0, 1}", "{2, 1, 0}")) == 8
