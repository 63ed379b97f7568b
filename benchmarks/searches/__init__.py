"""True theorems with no invariants, which are hard for the search. Each is a file for ``prove``."""
