"""The search for invariants and for games. None of it is trusted: the kernel checks the first,
and the runtime replays the second."""
