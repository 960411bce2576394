"""The fast fit: the optimum of Algorithm 4, by L-BFGS or by cheap sweeps."""
