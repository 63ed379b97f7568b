"""The trusted part. Read in this order: tracing, systems, rules, obligations, solving, prover."""
