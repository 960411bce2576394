"""Pictures of networks, as factor graphs and tensor diagrams. They need the extra `plot`."""

from tnformal.drawing.picture import draw

__all__ = ["draw"]
