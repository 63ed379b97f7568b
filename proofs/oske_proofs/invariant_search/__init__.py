"""The search for invariants and for games. None of it is trusted: the kernel checks the first,
and the runtime replays the second.

`search` traces the game into `steps`, and gives them to worker processes, which run `solving`.
There `horn` asks Z3's Horn solver, and `learning` helps it with lemmas made of `candidates` that
hold in `samples` of real games. `induction` proves and prunes the lemmas of both. `found` turns the
result into predicates for the kernel, and `printing` into Python for the user.
"""
