"""The paper "A tensor network formalism for neuro-symbolic AI" (arXiv:2601.15442), made executable."""

from tnformal.engine.limits import resources
from tnformal.errors import TnformalError
from tnformal.formats import load, save
from tnformal.foundations import Tensor, TensorNetwork, Variable, contract, normalize
from tnformal.hybrid import HybridLogicNetwork
from tnformal.logical import Formula, atom, atoms, entails, parse
from tnformal.probabilistic.markov_network import MarkovNetwork
from tnformal.version import __version__ as __version__

__all__ = [
    "Formula",
    "HybridLogicNetwork",
    "MarkovNetwork",
    "Tensor",
    "TensorNetwork",
    "TnformalError",
    "Variable",
    "atom",
    "atoms",
    "contract",
    "entails",
    "load",
    "normalize",
    "parse",
    "resources",
    "save",
]
