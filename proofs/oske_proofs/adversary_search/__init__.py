"""The search for an adversary. It is not trusted: the checker plays whatever it finds."""
