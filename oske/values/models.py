"""The model of the game, from a caller's arguments."""

from oske.values.numbers import flag
from oske_spec.model import Model


def read_model(removal: object, multiplicative: object) -> Model:
    return Model(flag(removal, "removal"), flag(multiplicative, "multiplicative"))
