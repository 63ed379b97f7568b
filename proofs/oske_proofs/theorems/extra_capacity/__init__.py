"""Beyond the paper: the algorithm has capacity 1 + γ, and the optimum 1."""
