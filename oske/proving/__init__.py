"""From a named claim or a user's theorem to a verdict: prove, verify and measure."""
