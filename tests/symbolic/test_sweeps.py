"""The symbolic checks can fail, state their bounds, and enumerate what they say."""

import inspect
import itertools
import math
from types import SimpleNamespace

import pytest
import sympy

from proofs.symbolic import runner
from proofs.symbolic.booleans import constraint_networks, knowledge_bases
from proofs.symbolic.circuits import circuits
from proofs.symbolic.claims import RefutedError, require_equal, require_equal_logs
from proofs.symbolic.experiments import experiments
from proofs.symbolic.lemma_1 import every_run
from proofs.symbolic.shapes import hypergraphs, trees
from proofs.symbolic.tables import binary, real, real_network
from tnformal import Tensor, contract
from tnformal.catalog import entries
from tnformal.foundations import Hypergraph, Message
from tnformal.probabilistic import is_tree


def test_a_false_identity_fails():
    table = real("t", binary("AB"))
    product = contract([contract(table, "A"), contract(table, "B")], ["A", "B"])
    with pytest.raises(RefutedError, match="it is false that all tables have rank one, for 2 x 2"):
        require_equal(product, table * contract(table).item(), "all tables have rank one", "2 x 2")


def test_a_false_identity_of_logarithms_fails():
    a, b = sympy.symbols("a b", positive=True)
    require_equal_logs(sympy.log(4 * a + 4 * a * b), sympy.log(2 * a) + sympy.log(2 + 2 * b), "true", ())
    with pytest.raises(RefutedError):
        require_equal_logs(sympy.log(a + b), sympy.log(a) + sympy.log(b), "false", ())


def doubled(function):
    return lambda *arguments: 2 * function(*arguments)


def each_doubled(function):
    return lambda *arguments: {key: 2 * tensor for key, tensor in function(*arguments).items()}


def zero_messages(function):
    return lambda *arguments, **options: (
        Message(sent.sender, sent.receiver, 0 * sent.tensor) for sent in function(*arguments, **options)
    )


def with_factor_two(function):
    return lambda *arguments: [*function(*arguments).values(), Tensor(2)]


def constant(value):
    return lambda _: lambda *arguments: value


FAULTS = [
    ("commutation", "contract", doubled),
    ("corollary-1", "conditional", doubled),
    ("theorem-1", "separates", constant(True)),
    ("theorem-2", "is_sufficient", constant(False)),
    ("corollary-2", "as_compactnets", lambda f: lambda *a: dict(enumerate(reversed(f(*a).values())))),
    ("theorem-3", "local_marginals", each_doubled),
    ("lemma-1", "edges_behind", lambda f: lambda *arguments: f(*arguments)[:1]),
    ("lemma-2", "compose", doubled),
    ("theorem-4", "function_network", with_factor_two),
    ("theorem-5", "directed_propagation", zero_messages),
    ("lemma-3", "push_head", lambda f: lambda formula: f(formula)[:1]),
    ("theorem-6", "knowledge_base", lambda f: lambda members, atoms: f(members[:1], atoms)),
    ("theorem-7", "sufficient_part", lambda f: lambda members, query: f(members, query) and members),
    ("theorem-8", "entails", constant(True)),
    ("algorithm-3", "constraint_propagation", lambda f: lambda *a, **k: itertools.cycle(f(*a, **k))),
    ("theorem-9", "constraint_propagation", zero_messages),
    ("algorithm-4", "loss", lambda f: lambda *arguments: -f(*arguments)),
    ("theorem-10", "probabilistically_entails", constant(True)),
    ("lemma-4", "interaction_terms", each_doubled),
    ("lemma-5", "interaction", doubled),
    ("theorem-11", "information_loss", constant(0)),
    ("gradient", "derivatives", each_doubled),
    ("holder-bound", "split", lambda f: lambda *arguments: [result / 2 for result in f(*arguments)]),
    ("clamping-bound", "clamping_bound", lambda f: lambda t, states: f(t, states) * 3 ** len(states)),
    ("mean-field", "mean_field_bound", doubled),
    ("constant-sums", "sum_out", lambda f: lambda tensors, name: f([*tensors, Tensor(2)], name)),
    ("compact-network", "compact_statistic", lambda f: lambda formulas, most: f(formulas[:1], most=most)),
    ("local-polytope", "shifted", lambda f: lambda *arguments: f(*arguments)[:-1]),
    ("local-polytope", "relaxed_bound", doubled),
    (
        "block-ascent",
        "block_slices",
        lambda f: lambda tensors, *rest: [*f(tensors, *rest).tensors, Tensor(2)],
    ),
    ("block-ascent", "block_step", lambda _: lambda tensors, state, block: state),
    ("loopy-propagation", "with_hubs", lambda f: lambda tensors: f([*tensors, Tensor(2)])),
    ("gibbs-sampling", "gibbs_step", lambda f: lambda tensors, *rest: f(tensors[:1], *rest)),
]


@pytest.mark.parametrize(("result", "name", "fault"), FAULTS, ids=[result for result, _, _ in FAULTS])
def test_a_wrong_function_fails_the_sweep(result, name, fault, monkeypatch):
    module = runner.module_of(result)
    monkeypatch.setattr(module, name, fault(getattr(module, name)))
    ok, text = runner.report(result)
    assert not ok
    assert "it is false that" in text


def test_every_result_has_a_sweep_that_takes_its_bounds():
    results = {entry.id for entry in entries() if entry.kind in ("theorem", "lemma", "corollary")}
    assert results <= set(runner.COVERAGE) == {result for result, _, _ in FAULTS}
    for result, table in runner.COVERAGE.items():
        assert set(inspect.signature(runner.module_of(result).sweep).parameters) == set(table) - {"coverage"}


def test_a_sweep_must_meet_each_kind_and_state_each_bound():
    module = SimpleNamespace(KINDS=("even", "odd"), sweep=lambda size: (["even", "odd"] * size)[:size])
    assert runner.count_cases(module, {"coverage": "Up to {size}.", "size": 3}) == {"even": 2, "odd": 1}
    for size, missing in (0, "no even and no odd"), (1, "no odd"):
        with pytest.raises(RefutedError, match=missing):
            runner.count_cases(module, {"coverage": "Up to {size}.", "size": size})
    with pytest.raises(RefutedError, match="states the bounds"):
        runner.count_cases(module, {"coverage": "Up to 4.", "size": 3})


def test_the_report_has_the_bounds_and_the_counts(monkeypatch):
    monkeypatch.setitem(runner.COVERAGE, "theorem-6", {**runner.COVERAGE["theorem-6"], "members": 1})
    ok, text = runner.report("theorem-6")
    assert ok
    assert "up to 1 boolean functions of 2 atoms" in text
    assert "Ran: 17 knowledge bases." in text


def test_an_unknown_id_is_refused(capsys):
    with pytest.raises(SystemExit, match="2"):
        runner.main(["theorem-99"])
    assert "no sweep for theorem-99" in capsys.readouterr().err


def test_the_enumerations_have_their_known_sizes():
    assert len(list(hypergraphs(3))) == 1 + 4 + 34  # OEIS A055621: covers of an unlabelled set
    assert len(list(trees(6, 1, 0))) == 1 + 1 + 1 + 2 + 3 + 6  # OEIS A000055: unlabelled trees
    assert len(list(trees(2, 2, 1))) == 2 + 2 * 3
    assert all(map(is_tree, trees(4, 2, 1)))
    assert len(list(knowledge_bases(1, 3))) == 1 + 22  # OEIS A000616, and the empty base
    assert len(list(constraint_networks(1, 2, 3))) == 3 + 6
    # One neuron of 1 -> 1, 1 -> 2 or 2 -> 1 bits, or a second that reads the input, the first or both.
    assert len(list(circuits(3, 2))) == 4 + 16 + 16 + 4 * (4 + 4 + 16)


def test_every_experiment_is_a_renaming_of_one_that_is_swept():
    def form(levels, support):
        return min(
            (
                sorted((rows[x], columns[z]) for x, z in support),
                sorted((rows[a], rows[b]) for a in range(3) for b in range(3) if levels[a] == levels[b]),
            )
            for rows in itertools.permutations(range(3))
            for columns in itertools.permutations(range(2))
        )

    swept = [form(c.levels, c.support) for c in experiments(6) if (len(c.levels), c.parameters) == (3, 2)]
    cells = list(itertools.product(range(3), range(2)))
    for levels in itertools.product(range(3), repeat=3):
        for size in range(1, 7):
            assert all(form(levels, support) in swept for support in itertools.combinations(cells, size))


def test_every_schedule_of_a_path_is_run():
    path = real_network(Hypergraph([["A"], ["A", "B"], ["B", "C"], ["C"]]))
    orders = [tuple((message.sender, message.receiver) for message in run) for run in every_run(path)]
    assert len(orders) == len(set(orders)) == math.comb(6, 3)  # three messages each way, interleaved
