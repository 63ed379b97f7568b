"""The errors that refuse a user's input. `oske.errors` makes them public."""


class OskeError(Exception):
    """The base of the errors that oske raises on purpose."""


class InputError(OskeError, ValueError):
    """An argument or a file is unusable. The message names the place and the cause."""
