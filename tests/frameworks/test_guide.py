"""The guide's training, in its PyTorch and JAX versions."""

import runpy
from pathlib import Path

import pytest

DIGITS = Path(__file__).parents[2] / "examples" / "digits"


@pytest.mark.parametrize("script", ["train_torch.py", "train_jax.py"])
def test_sums_alone_teach_the_digits(script):
    assert runpy.run_path(str(DIGITS / script))["accuracy"] >= 0.9
