"""Any network as a differentiable layer: the layer, the reading of its inputs, and its bridges."""
