"""One file per result. Each gives only invariants and ghost state, so it can fail but cannot
claim less than it appears to: the kernel builds every statement from the spec."""
