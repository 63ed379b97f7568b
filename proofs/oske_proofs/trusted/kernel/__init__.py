"""The proof rules, and the tracing that they rest on.

Read in this order: symbols, tracing, systems, rules, obligations, prover.
"""
