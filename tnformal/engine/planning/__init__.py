"""Plans: the problem is simplified and pruned, ordered, annealed, sliced, and compiled to steps."""
