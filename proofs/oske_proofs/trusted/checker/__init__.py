"""The checker of certificates: what ``oske verify`` trusts in place of a solver.

It uses the standard library alone. Read it in this order: `polynomials`, `formulas`,
`refutations` for the answer ``unsat``, `points` for ``sat``, and `folder`, the kernel's oracle.
"""
