"""Example 16: a formula as the sum of its models.

The one-hot encodings of the models are the terms of a CP decomposition, whose rank is their number.
"""

from collections.abc import Sequence

import tnformal as tn
from paper_examples.checks import Check, check
from paper_examples.ex15_formula_tensor import FORMULA, models_by_evaluation
from paper_examples.report import main
from tnformal.errors import DimensionError
from tnformal.logical import Formula, all_of, count_models, cp_form

MODELS = [(1, 0, 0), (0, 1, 0), (1, 1, 0)]


def run(formula: Formula | str = FORMULA, state: Sequence[int] = (1, 1, 0)) -> list[Check]:
    """Decompose a satisfiable formula, and evaluate it term by term at a state of its atoms."""
    formula = all_of(formula)
    names = formula.atoms
    if not names or len(state) != len(names):
        raise DimensionError(f"the state {tuple(state)} needs one value for each atom of {list(names)}")
    expected = MODELS if formula == FORMULA else models_by_evaluation(formula)
    one_hots = tn.Tensor.from_slices(names, [(1, dict(zip(names, model, strict=True))) for model in expected])

    cores = cp_form(formula)
    index = cores[names[0]].variables[1]
    terms = tn.contract(
        [cores[name].slice({name: bit}) for name, bit in zip(names, state, strict=True)], index
    )
    return [
        check("number of models", len(expected), count_models(formula)),
        check("CP rank", len(expected), index.dimension),
        check(
            "sum of the one-hot encodings",
            one_hots.values.tolist(),
            tn.contract(cores, names).values.tolist(),
        ),
        check(
            f"terms at {tuple(state)}",
            [int(m == tuple(state)) for m in sorted(expected)],
            terms.values.tolist(),
        ),
        check(f"value at {tuple(state)}", int(tuple(state) in expected), tn.contract(terms).item()),
    ]


if __name__ == "__main__":
    main(run)
