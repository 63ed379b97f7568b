"""All that a verdict rests on, beside the spec. It imports only the spec and Python's library."""
