"""The proofs, one result to a file.

A file gives only invariants and ghost state. The kernel builds each statement from the spec, so a
mistake here makes a proof fail, and cannot weaken what is claimed.
"""
