"""The errata that run. The faulty forms are implemented here and in the examples, never in the library."""

from collections.abc import Callable, Iterator

from paper_examples.errata import (
    functions,
    hammersley_clifford,
    hybrid,
    messages,
    sudoku,
    sufficiency,
    supports,
)
from paper_examples.errata.comparison import Comparison

RUNS: dict[str, Callable[[], Iterator[Comparison]]] = {
    "A1": messages.skip_connection,
    "A2": hybrid.sign_of_the_loss,
    "A3": hammersley_clifford.exchanged_states,
    "A4": hybrid.one_to_one,
    "A5": hammersley_clifford.pairwise_independence,
    "A6": sufficiency.other_base_measures,
    "B1": supports.signed_tensors,
    "B2": hybrid.contradictory_rules,
    "B3": sufficiency.zero_probabilities,
    "B4": hybrid.undefined_base_measure,
    "B5": hybrid.meaning_of_convergence,
    "B6": functions.ends_of_the_adder,
    "B7": messages.uncovered_node,
    "B9": sufficiency.impossible_sample,
    "C1": sufficiency.missing_base_measure,
    "C2": supports.overwritten_message,
    "C3": sudoku.column_rule,
    "C4": sudoku.middle_core,
    "C5": sudoku.last_messages,
    "C6": hammersley_clifford.open_variables,
    "C7": hammersley_clifford.conditioning_set,
    "C8": functions.activated_head,
    "C9": functions.removable_edge,
}

__all__ = ["RUNS", "Comparison"]
