"""All marginals by pyAgrum and pgmpy, from the very tables that tnformal read.

Each library has several methods, and each method is a contestant as `timing` describes.
"""

import logging
from functools import partial

import numpy as np
import pyagrum as gum
from pgmpy.factors.discrete import DiscreteFactor, TabularCPD
from pgmpy.inference import BeliefPropagation, VariableElimination
from pgmpy.models import DiscreteBayesianNetwork

logging.getLogger("pgmpy").setLevel(logging.ERROR)


def pyagrum_methods(case):
    # Two threads can be many times slower than one, above all while a core is busy.
    return {"1 thread": partial(_pyagrum, case, 1), "2 threads": partial(_pyagrum, case, 2)}


def pgmpy_methods(case):
    return {"VE": partial(_variable_elimination, case), "BP": partial(_belief_propagation, case)}


def _pyagrum(case, threads):
    gum.setNumberOfThreads(threads)
    labels = {name: f"v{number}" for number, name in enumerate(case.model.variables)}
    model = gum.BayesNet() if case.is_bayesian else gum.MarkovRandomField()
    ids = {
        name: model.add(gum.RangeVariable(labels[name], "", 0, variable.dimension - 1))
        for name, variable in case.model.variables.items()
    }
    (_add_conditionals if case.is_bayesian else _add_factors)(model, case, labels)
    engine = gum.LazyPropagation if case.is_bayesian else gum.ShaferShenoyMRFInference
    evidence = {labels[name]: state for name, state in case.positions.items()}
    wanted = {name: ids[name] for name in case.unobserved}

    def run():
        inference = engine(model)
        inference.setNumberOfThreads(threads)
        inference.setEvidence(evidence)
        inference.makeInference()
        return {name: inference.posterior(node) for name, node in wanted.items()}

    return run


def _add_conditionals(model, case, labels):
    # pyAgrum's first variable varies fastest, and numpy's last.
    for child, parents, values in case.conditionals():
        for parent in reversed(parents):
            model.addArc(labels[parent], labels[child])
        model.cpt(labels[child]).fillWith(values.ravel().tolist())


def _add_factors(model, case, labels):
    merged = {}  # pyAgrum takes one factor for a set of variables; a constant changes no marginal
    for tensor in case.model.network.tensors:
        if scope := tuple(sorted(tensor.names)):
            merged[scope] = merged.get(scope, 1) * tensor.values.transpose(np.argsort(tensor.names))
    model.beginTopologyTransformation()
    for scope, values in merged.items():
        model.addFactor([labels[name] for name in reversed(scope)]).fillWith(values.ravel().tolist())
    model.endTopologyTransformation()


def _pgmpy_network(case):
    model = DiscreteBayesianNetwork()
    model.add_nodes_from(case.model.variables)
    for child, parents, values in case.conditionals():
        model.add_edges_from([(parent, child) for parent in parents])
        *sizes, states = values.shape
        model.add_cpds(TabularCPD(child, states, values.reshape(-1, states).T, parents, sizes))
    return model


def _variable_elimination(case):
    model, evidence, wanted = _pgmpy_network(case), case.positions, case.unobserved

    def run():
        # One query for several variables would build their joint table, even with joint=False.
        inference = VariableElimination(model)
        return {name: inference.query([name], evidence, show_progress=False) for name in wanted}

    return run


def _belief_propagation(case):
    model, evidence, wanted = _pgmpy_network(case), case.positions, case.unobserved

    def run():
        # `query` calibrates anew at each call, so enter the evidence once and read the cliques.
        tree = model.to_junction_tree()
        for name, state in evidence.items():
            size = model.get_cardinality(name)
            clique = next(factor for factor in tree.factors if name in factor.variables)
            clique.product(DiscreteFactor([name], [size], np.eye(size)[state]), inplace=True)
        inference = BeliefPropagation(tree)
        with np.errstate(invalid="ignore"):  # pgmpy computes 0 / 0, and then puts 0
            inference.calibrate()
        beliefs = sorted(inference.get_clique_beliefs().values(), key=lambda belief: -belief.values.size)
        smallest = {name: belief for belief in beliefs for name in belief.variables}
        return {name: _marginal(smallest[name], name) for name in wanted}

    return run


def _marginal(belief, name):
    others = [other for other in belief.variables if other != name]
    return belief.marginalize(others, inplace=False).normalize(inplace=False)


def as_arrays(marginals):
    """Unwrap the marginals of any of the three libraries."""
    return {name: p.toarray() if isinstance(p, gum.Tensor) else p.values for name, p in marginals.items()}
