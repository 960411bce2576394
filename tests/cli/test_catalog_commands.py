import json

import pytest

from tnformal import catalog
from tnformal.catalog.index import all_entries, beyond


def test_list_has_a_row_for_each_entry(tnformal):
    ids = [line.split()[0] for line in tnformal("list").out.splitlines()[1:69]]
    assert ids == [entry.id for entry in catalog.entries()]


def test_list_as_json(tnformal):
    statements = json.loads(tnformal("list", "--json").out)["statements"]
    assert len(statements) == 68
    assert all(
        s.keys() >= {"id", "title", "module", "test", "proof", "coq", "uses", "errata"} for s in statements
    )
    shown = json.loads(tnformal("show", "Theorem-3", "--json").out)
    assert shown.pop("warnings") == []
    assert shown in statements


def test_the_results_beyond_the_paper_are_listed_apart(tnformal):
    listed = json.loads(tnformal("list", "--json").out)
    assert [record["id"] for record in listed["beyond"]] == [entry.id for entry in beyond()]
    assert listed["beyond"][0].keys() == listed["statements"][0].keys()
    paper, _, rest = tnformal("list").out.partition("Beyond the paper:")
    assert "gradient" not in paper
    assert "\ngradient " in rest


def test_a_result_beyond_the_paper_is_not_credited_to_it(tnformal):
    out = tnformal("show", "gradient").out
    for fact in "the paper does not state it", "proofs/gradient.md", "--paper gradient":
        assert fact in out
    assert "gradient" not in tnformal("show", "definition-3").out
    pointer = json.loads(tnformal("cite", "gradient", "--json").out)["pointer"]
    assert pointer == r"\cite[Proposition~\texttt{gradient}]{tnformal}"
    assert "did you mean 'gradient'?" in tnformal("show", "gradients").err


def test_show_gives_the_evidence(tnformal):
    status, out, _ = tnformal("show", "thm", "3")
    assert status == 0
    for fact in "Theorem 3:", "test_local_marginals.py", "lemma-1", "example-12", "B7", "--paper theorem-3":
        assert fact in out
    for fact in "proofs/theorem-3.md", "proofs/symbolic/theorem_3.py", "tree hypergraph of up to 4 edges":
        assert fact in " ".join(out.split())


def test_list_and_show_give_the_coq_theorem(tnformal):
    rows = {line.split()[0]: line.split() for line in tnformal("list").out.splitlines() if line}
    for entry in (entry for entry in all_entries() if entry.coq):
        assert entry.coq.split(".")[-1] in rows[entry.id]
        out = tnformal("show", entry.id).out
        assert entry.coq in out
        assert " ".join(entry.formal_statement.split()) in " ".join(out.split())


def test_show_fits_80_columns_and_breaks_no_path(tnformal):
    for entry in all_entries():
        out = tnformal("show", entry.id).out
        assert max(map(len, out.splitlines())) <= 80
        assert entry.module in out
        assert entry.test in out


def test_cite_points_to_the_item_in_a_comment(tnformal):
    comments, _, records = tnformal("cite", "ex24").out.partition("\n\n")
    assert all(line.startswith("%") for line in comments.splitlines())
    assert r"\cite[Example~24]{goessmann2026tensor}" in comments
    assert records == tnformal("cite").out == catalog.bibtex() + "\n"


def test_cite_as_json(tnformal):
    assert json.loads(tnformal("cite", "--json").out) == {
        "warnings": [],
        "id": None,
        "pointer": None,
        "bibtex": catalog.bibtex(),
    }


@pytest.mark.parametrize("command", ["show", "cite", "reproduce"])
def test_an_unknown_id_is_bad_input(tnformal, command):
    message = "tnformal: unknown id 'ex26'; the paper has example-1 to example-25\n"
    assert tnformal(command, "ex26") == (2, "", message)
