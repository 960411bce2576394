"""Knowledge bases that tnreason 2.0.0 saves must mean here what they mean there. They are made up here."""

import itertools
import random
import warnings

import numpy as np
import pytest

import tnformal as tn

with warnings.catch_warnings(action="ignore"):  # of escapes in its docstrings
    from tnreason import application, engine
    from tnreason.representation import suffixes

ATOMS = ["on", "no", "null", "A1", "7"]
NAMED = ["and", "or", "not", "imp", "eq", "xor", "neq", "id", "lpas", "rpas", "pas0", "pas1", "6", "11"]
CONNECTIVES = [prefix + name for prefix in ("", "n") for name in NAMED]


def assert_same_weights(path, **sections):
    """Compare the weight of every joint state, not only its probability."""
    base = application.HybridKnowledgeBase(**sections)
    base.to_yaml(path)
    model = tn.load(path)
    colors = [name + suffixes.disVarSuf for name in model.variables]
    assert {color.removesuffix(suffixes.disVarSuf) for color in base.distributedVariables} == set(
        model.variables
    )
    theirs = engine.contract(base.create_cores(), openColors=colors)
    expected = [theirs[dict(zip(colors, state, strict=True))] for state in np.ndindex((2,) * len(colors))]
    ours = tn.contract(model.network, list(model.variables))
    assert ours.values.ravel().tolist() == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(("connective", "arity"), list(itertools.product(CONNECTIVES, [2, 3, 4])))
def test_connective(tmp_path, connective, arity):
    assert_same_weights(tmp_path / "kb.yaml", facts={"f": [connective, *ATOMS[:arity]]})


@pytest.mark.parametrize("seed", range(40))
def test_knowledge_base(tmp_path, seed):
    draw = random.Random(seed)
    shared = [draw.choice(CONNECTIVES), *draw.sample(ATOMS, 2)]  # which YAML writes as an alias

    def formula():
        return [draw.choice(CONNECTIVES), shared, *draw.sample(ATOMS, draw.randint(1, 2))]

    assert_same_weights(
        tmp_path / "kb.yaml",
        facts={"fact": ["or", formula(), ["not", draw.choice(ATOMS)]]},
        weightedFormulas={
            "nested": [*formula(), draw.uniform(-2, 2)],
            "lone": [draw.choice(ATOMS), draw.choice([2, -1e-5])],
            "wolfram": [str(draw.randrange(256)), *draw.sample(ATOMS, 3), 0.5],
        },
        categoricalConstraints={"choice": [*draw.sample(ATOMS, 2), "other"]},
        evidence={draw.choice([*ATOMS, "seen"]): draw.choice([0, 1, False, True, 1.0])},
    )
