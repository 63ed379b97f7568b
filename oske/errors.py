"""The errors that oske raises on purpose. The command line prints each as one message."""


class OskeError(Exception):
    """The base of all of them."""


class InputError(OskeError, ValueError):
    """An argument or a file is unusable. The message names the place and the cause."""


class UndecidedError(OskeError):
    """A worker process died, so there is no result."""


class AlgorithmError(OskeError):
    """A user's algorithm raised an exception or made an illegal move."""
