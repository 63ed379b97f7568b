"""What is true: the rules of the game, the bounds, the algorithms and the adversaries.

Everything here is plain Python on the standard library. The runtime calls it on exact numbers
and the prover on symbolic ones, so it may compare and compute, but never asks what type a number
has, and keeps no state between calls. The optimum's knapsack has capacity 1.
"""
