"""The paper "A tensor network formalism for neuro-symbolic AI" (arXiv:2601.15442), made executable."""

from tnformal.engine.limits import resources
from tnformal.errors import TnformalError
from tnformal.formats import load, load_rules, save
from tnformal.foundations import Tensor, TensorNetwork, Variable, contract, normalize
from tnformal.hybrid import HybridLogicNetwork, Rules, parse_rules
from tnformal.learning import fit, score
from tnformal.logical import Formula, atom, atoms, entails, parse, propagate, solutions
from tnformal.probabilistic.markov_network import MarkovNetwork
from tnformal.version import __version__ as __version__

__all__ = [
    "Formula",
    "HybridLogicNetwork",
    "MarkovNetwork",
    "Rules",
    "Tensor",
    "TensorNetwork",
    "TnformalError",
    "Variable",
    "atom",
    "atoms",
    "contract",
    "entails",
    "fit",
    "load",
    "load_rules",
    "normalize",
    "parse",
    "parse_rules",
    "propagate",
    "resources",
    "save",
    "score",
    "solutions",
]
