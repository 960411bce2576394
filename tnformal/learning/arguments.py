"""What `fit` and `score` accept as rules."""

import os
from typing import TypeAlias

from tnformal.errors import InputError
from tnformal.formats import load_rules
from tnformal.formats.text import FilePath, suffix
from tnformal.hybrid.hybrid_logic_network import HybridModel
from tnformal.hybrid.rules.conversion import rules_of
from tnformal.hybrid.rules.rules_file import Rules, parse_rules
from tnformal.logical.syntax.formula import Formulas, as_formulas
from tnformal.probabilistic import MarkovNetwork

RulesLike: TypeAlias = HybridModel | FilePath | Formulas
"""Rules or the path of their file, a fit, a Hybrid Logic Network, or formulas, which count as `?` rules."""


def as_rules(rules: RulesLike) -> Rules:
    if isinstance(rules, HybridModel):
        return rules_of(rules)
    if isinstance(rules, MarkovNetwork):
        raise InputError("rules are needed here, not a MarkovNetwork; read a file of rules with `load_rules`")
    if isinstance(rules, os.PathLike) or (isinstance(rules, str) and _names_a_file(rules)):
        return load_rules(rules)
    return parse_rules("".join(f"?: {formula}\n" for formula in as_formulas(rules)))


def _names_a_file(text: str) -> bool:
    return suffix(text) in (".rules", ".yaml", ".yml", ".txt") or os.path.isfile(text)
