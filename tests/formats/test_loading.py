import gzip
import math

import pytest

import tnformal as tn
from tnformal.errors import LimitError, ParseError
from tnformal.formats import load_evidence


def test_a_model_and_its_evidence_from_files(tmp_path):
    (tmp_path / "m.uai.gz").write_bytes(gzip.compress("markov\r\n2 2 2 1 2 1 0 4 1 2 3 4".encode("utf-16")))
    (tmp_path / "m.evid").write_text("1 0 1", encoding="utf-8-sig")
    model = tn.load(str(tmp_path / "m.uai.gz"))
    assert list(model.variables) == ["0", "1"]
    assert model.given(load_evidence(tmp_path / "m.evid", model)).log_partition() == pytest.approx(
        math.log(2 + 4)
    )


def test_errors_name_the_file(tmp_path):
    (tmp_path / "cut.uai").write_text("MARKOV\n2\n")
    with pytest.raises(ParseError, match=r"cut\.uai, line 2"):
        tn.load(tmp_path / "cut.uai")
    with pytest.raises(LimitError, match=r"cut\.uai holds more than 5 bytes"):
        tn.load(tmp_path / "cut.uai", max_bytes=5)
