import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from matplotlib.image import imread

import tnformal as tn

MODELS = {
    "m.rules": ('?: "$a$ <b>" -> 漢字\n漢字 or c\n', {"$a$ <b>", "漢字", "?", "hard activation"}),
    "m.cnf": ("p cnf 3 2\n1 -2 0\n2 3 0\n", {"1", "2", "3", "hard constraint"}),
    "m.uai": ("MARKOV 3 2 2 2 3 2 0 1 2 1 2 2 0 2" + " 4 1 2 3 4" * 3, {"0", "1", "2"}),
    "m.bif": (
        "network n {}\nvariable rain { type discrete [ 2 ] { no, yes }; }\n"
        "probability ( rain ) { table 0.8, 0.2; }\n",
        {"rain"},
    ),
}


@pytest.fixture(autouse=True)
def models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, (text, _) in MODELS.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("style", ["factor", "tensor"])
@pytest.mark.parametrize("name", MODELS)
def test_an_svg_holds_the_names_as_text(tnformal, name, style):
    status, out, err = tnformal("draw", name, "-o", "p.svg", "--style", style, "--title", "$t$", "--json")
    assert (status, err, json.loads(out)) == (
        0,
        "",
        {"file": "p.svg", "format": "svg", "style": style, "warnings": []},
    )
    assert {"$t$", *MODELS[name][1]} <= {element.text for element in ElementTree.parse("p.svg").iter()}


def test_a_png_is_dark_on_white(tnformal):
    assert tnformal("draw", "m.rules", "-o", "p.PNG") == (0, "wrote p.PNG\n", "")
    pixels = imread("p.PNG")
    assert (pixels[0, 0] == 1).all()
    assert pixels.min() < 0.2


def test_a_bayesian_network_looks_the_same_from_uai_and_bif(tnformal, tmp_path):
    model = tn.MarkovNetwork(
        [tn.Tensor([0.5, 0.5], ["0"]), tn.Tensor([[0.5, 0.5], [0.25, 0.75]], ["0", "1"])]
    )
    for ending in "uai", "bif":
        tn.save(model, f"n.{ending}")
        assert tnformal("draw", f"n.{ending}", "-o", f"{ending}.svg").status == 0
    assert (tmp_path / "uai.svg").read_bytes() == (tmp_path / "bif.svg").read_bytes()


def test_each_run_writes_the_same_bytes(tnformal, tmp_path):
    jobs = [["draw", "m.rules", "-o", "p.svg"], ["draw", "m.uai", "-o", "p.png"]]
    script = f"from tnformal.cli import main; [main(job) for job in {jobs}]"
    subprocess.run([sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": "7"}, check=True)
    for job in jobs:
        first = (tmp_path / job[-1]).read_bytes()
        assert tnformal(*job).status == 0
        assert (tmp_path / job[-1]).read_bytes() == first


@pytest.mark.parametrize(
    ("arguments", "status", "culprit"),
    [
        (["m.cnf", "-o", "p.pdf"], 2, ".svg or .png"),
        (["m.cnf", "-o", "absent/p.svg"], 2, "no such directory"),
        (["absent.cnf", "-o", "p.svg"], 2, "absent.cnf"),
        (["m.cnf", "-o", "p.svg", "--open", "9"], 2, "'9'"),
        (["large.cnf", "-o", "p.svg"], 3, "1,000"),
    ],
)
def test_a_refusal_leaves_the_old_picture(tnformal, tmp_path, arguments, status, culprit):
    (tmp_path / "p.svg").write_text("old")
    (tmp_path / "large.cnf").write_text("p cnf 1001 1\n1 0\n")
    finished = tnformal("draw", *arguments)
    assert (finished.status, finished.out, (tmp_path / "p.svg").read_text()) == (status, "", "old")
    assert culprit in finished.err


def test_a_missing_extra_is_named(tnformal, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, _, err = tnformal("draw", "m.cnf", "-o", "p.svg")
    assert status == 2
    assert "pip install '.[plot]'" in err
