import pytest
import sympy

from paper_examples import ex23_accounting_network as ex23
from paper_examples import ex24_moment_matching as ex24
from paper_examples import ex25_hybrid_entailment as ex25
from tnformal.errors import InputError


def passes(checks):
    return bool(checks) and all(check.ok for check in checks)


@pytest.mark.parametrize("theta", [0, -1.5, 800, sympy.log(3), sympy.Symbol("w")])
def test_other_weights(theta):
    assert passes(ex23.run(theta))
    assert passes(ex25.run(theta=theta))


@pytest.mark.parametrize(
    "frequencies", [[1] * 8, range(8), [0, 0, 5, 0, 0, 5, 0, 0], [0, 3, 0, 0, 0, 0, 0, 0]]
)
def test_other_invoices(frequencies):
    assert passes(ex24.run(frequencies))


@pytest.mark.parametrize(("formula", "entailed"), [("A1 or A2", True), ("F -> A1", False), ("G", False)])
@pytest.mark.filterwarnings("ignore:.*no rule has G")
def test_other_formulas(formula, entailed):
    (check,) = ex25.run(formula, theta=800)
    assert (check.expected, check.computed) == (entailed, entailed)


@pytest.mark.parametrize(
    ("example", "argument"), [(ex23, "heavy"), (ex24, [1, 2]), (ex24, [0] * 8), (ex24, 20), (ex25, "A1 or")]
)
def test_bad_parameters_are_refused(example, argument):
    with pytest.raises(InputError):
        example.run(argument)
