"""The paper "A tensor network formalism for neuro-symbolic AI" (arXiv:2601.15442), made executable."""

from tnformal.errors import TnformalError
from tnformal.foundations import Tensor, TensorNetwork, Variable, contract, normalize
from tnformal.probabilistic.markov_network import MarkovNetwork

__all__ = ["MarkovNetwork", "Tensor", "TensorNetwork", "TnformalError", "Variable", "contract", "normalize"]
