"""The errors that oske raises on purpose. The command line prints each as one message."""

from oske_proofs.trusted.errors import InputError, OskeError

__all__ = ["AlgorithmError", "InputError", "OskeError", "UndecidedError"]

# Trusted code raises these two as well. A traceback still shows them under their public names.
OskeError.__module__ = InputError.__module__ = __name__


class UndecidedError(OskeError):
    """A worker process died, so there is no result."""


class AlgorithmError(OskeError):
    """A user's algorithm raised an exception or made an illegal move."""
