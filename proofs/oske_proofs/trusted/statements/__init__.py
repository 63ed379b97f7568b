"""A user's statements, put into the terms of the spec, with the proofs that the rules make of them.

Stating one loads no solver and no sympy, so the user's file stays quick to run.
"""
