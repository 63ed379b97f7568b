"""The trusted part. Read in this order: tracing, systems, rules, obligations, prover.

`guard` and `replay` hold the code under proof to what tracing can follow.
"""
