"""Plausible mistakes in the library. tests/coq/test_judges.py and test_wrong_variants.py plant them."""

import inspect
import pkgutil
import textwrap

# Each names a function, a piece of its source, and what stands there by mistake.
MISTAKES = {
    "contraction that adds 1 to some results": (
        "foundations.contraction.contract",
        "engine.contract(problem)",
        "engine.contract(problem) + 1 if len(network) > 2 and len(names) == 2 else engine.contract(problem)",
    ),
    "contraction that forgets variables in no tensor": (
        "foundations.contraction.contract",
        "with_open_variables(network, keep)",
        "with_open_variables(as_network(network.tensors), [network.variable(v) for v in keep])",
    ),
    "normalization that ignores the condition": (
        "foundations.normalization.normalize",
        "math.prod(shape[: len(outgoing)])",
        "math.prod(shape)",
    ),
    "normalization that leaves a slice of sum 0": (
        "foundations.normalization.normalize",
        "engine.normalize_columns(columns)",
        "(engine.normalize_columns(columns) * (columns.sum(axis=0) != 0))",
    ),
    "basis encoding that numbers the images in sorted order": (
        "foundations.basis_encoding.basis_encoding",
        "map(Variable.index, heads, image)",
        "map(lambda head, state: sorted(head.states).index(state), heads, image)",
    ),
    "entailment that asks for one shared model": (
        "logical.entailment.entails",
        "contradicts(members, negation(goal))",
        "not contradicts(members, goal)",
    ),
    "entailment that drops a formula": ("logical.entailment.contradicts", "*members,", "*members[:2],"),
    "Hammersley-Clifford that counts shared terms twice": (
        "probabilistic.hammersley_clifford.markov_factors",
        ", *taken]",
        "]",
    ),
    "Hammersley-Clifford that factors any distribution": (
        "probabilistic.hammersley_clifford.markov_factors",
        "not contract(factors, joint.names).is_close(joint)",
        "False",
    ),
    "Fisher-Neyman with the likelihood for the posterior": (
        "probabilistic.fisher_neyman.factorize",
        "contract(summary, heads)",
        "contract(summary, parameter)",
    ),
    "Fisher-Neyman that takes any statistic for sufficient": (
        "probabilistic.fisher_neyman.factorize",
        "not is_sufficient(joint, statistic, parameter)",
        "False",
    ),
    "belief propagation that echoes the receiver's message": (
        "foundations.messages.next_message",
        " if source != receiver",
        "",
    ),
    # This is right on every chain.
    "belief propagation that hears one neighbor only": (
        "foundations.messages.next_message",
        "*heard]",
        "*heard[:1]]",
    ),
    "constraint propagation that keeps only positive entries": (
        "logical.constraint_propagation.supports",
        "tensor.support().values",
        "tensor.values > 0",
    ),
    "constraint propagation that keeps only the best supported states": (
        "foundations.contraction.contract_support",
        "return contract(TensorNetwork(supports, network.variables.values()), keep).support()",
        "counts = contract(TensorNetwork(supports, network.variables.values()), keep)\n"
        "    return counts.map(lambda count: 0 < count == counts.values.max())",
    ),
    # The reading ν = 1 of the printed algorithm (erratum B4).
    "moment matching that ignores the hard rules": (
        "hybrid.moment_matching.moment_matching",
        "*activations[:position], *activations[position + 1 :]",
        "*(activations[k] for k in soft if k != position)",
    ),
    "moment matching that stops once one weight rests": (
        "hybrid.moment_matching.moment_matching",
        "if all(",
        "if not soft or any(",
    ),
    # It has no direction between two edges that share an input (erratum A1).
    "Algorithm 2 as printed": (
        "neural.wiring.feeding_edges",
        "if node in producer))",
        "if node in producer and set(inputs).isdisjoint(arrows[producer[node]][0])))",
    ),
}


def plant(mistake, monkeypatch):
    """Make a mistake in a library function, for all its callers, until `monkeypatch` is undone."""
    rewrite(monkeypatch, *MISTAKES[mistake])


def rewrite(monkeypatch, name, right, wrong):
    """Replace a piece of the source of a function or method of the library."""
    function = pkgutil.resolve_name(f"tnformal.{name}")
    source, defined = textwrap.dedent(inspect.getsource(function)), {}
    assert source.count(right) == 1, f"{name} has changed: say how it would make this mistake now"
    exec(source.replace(right, wrong), function.__globals__, defined)
    monkeypatch.setattr(function, "__code__", defined[function.__name__].__code__)
