"""Changes the spec one token at a time, to see what the prover and the fuzzer notice."""
