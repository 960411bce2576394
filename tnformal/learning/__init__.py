"""Rules meet data."""

from tnformal.learning.fitting import fit
from tnformal.learning.scoring import score

__all__ = ["fit", "score"]
