"""Turns a user's theorem, lower bound or game into the spec's objects, and builds its proof.

Read in this order: building, arguments, scope, algorithms, theorems, lower_bounds. Stating a
theorem loads no solver and no sympy, so the user's file stays quick to run.
"""
