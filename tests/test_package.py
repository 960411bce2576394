import subprocess
import sys

import pytest

import tnformal as tn


@pytest.mark.parametrize("name", tn.__all__)
def test_each_exported_name_is_the_function_or_class_of_that_name(name):
    assert getattr(tn, name).__name__ == name
    assert callable(getattr(tn, name))
    assert name in dir(tn)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="'contrct'"):
        _ = tn.contrct


def loaded_by(code):
    script = f"import sys, tnformal as tn; {code}; print(*sys.modules)"
    return set(
        subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, check=True
        ).stdout.split()
    )


def test_a_contraction_loads_no_higher_layer():
    modules = loaded_by("tn.contract([tn.Tensor([1, 2], ['a'])])")
    assert "tnformal.foundations" in modules
    assert not modules & {"tnformal.probabilistic", "tnformal.logical", "tnformal.formats"}


def test_no_name_loads_a_heavy_library():
    modules = loaded_by("[getattr(tn, name) for name in tn.__all__]")
    assert "tnformal.learning" in modules
    assert not modules & {"scipy", "sympy", "mpmath", "rich", "matplotlib", "yaml", "psutil", "hypothesis"}


def test_a_layer_on_numpy_loads_no_framework():
    assert not loaded_by("tn.Layer('a', 'a').gradient({'a': [1]})") & {"torch", "jax"}
