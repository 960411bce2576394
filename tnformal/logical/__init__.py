"""Section 5: propositional formulas as boolean tensors, knowledge bases, entailment and propagation."""

from tnformal.logical.constraint_propagation import constraint_propagation
from tnformal.logical.entailment import contradicts, entails, verdict
from tnformal.logical.exactly_one_forms import exactly_one_cp, exactly_one_tt
from tnformal.logical.invariance import add_entailed
from tnformal.logical.knowledge_base import knowledge_base, push_head
from tnformal.logical.monotonicity import sufficient_part
from tnformal.logical.semantics import count_models, cp_form, holds, is_satisfiable, models, truth_table
from tnformal.logical.solver.explanation import ConflictError, Explanation, explain
from tnformal.logical.solver.propagation import FixedPoint, propagate, solutions
from tnformal.logical.soundness import local_supports, possible_states
from tnformal.logical.syntactic_network import (
    formula_statistic,
    head,
    syntactic_decomposition,
    syntactic_network,
)
from tnformal.logical.syntax.formula import Formula, all_of, any_of, atom, atoms, exactly_one, parse
from tnformal.logical.syntax.nested_lists import from_nested_list
from tnformal.logical.syntax.parsing import FormulaSyntaxError

__all__ = [
    "ConflictError",
    "Explanation",
    "FixedPoint",
    "Formula",
    "FormulaSyntaxError",
    "add_entailed",
    "all_of",
    "any_of",
    "atom",
    "atoms",
    "constraint_propagation",
    "contradicts",
    "count_models",
    "cp_form",
    "entails",
    "exactly_one",
    "exactly_one_cp",
    "exactly_one_tt",
    "explain",
    "formula_statistic",
    "from_nested_list",
    "head",
    "holds",
    "is_satisfiable",
    "knowledge_base",
    "local_supports",
    "models",
    "parse",
    "possible_states",
    "propagate",
    "push_head",
    "solutions",
    "sufficient_part",
    "syntactic_decomposition",
    "syntactic_network",
    "truth_table",
    "verdict",
]
