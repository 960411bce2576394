"""Results that the paper lacks, one module each, with the same kinds of evidence as the paper's own."""

from tnformal.beyond.gradient import derivatives

__all__ = ["derivatives"]
