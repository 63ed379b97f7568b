"""Making what a user's class draws in one game follow from a seed, so that it can be replayed."""

import os
import random
import sys
from typing import Any

#: The names under which `random` keeps `os.urandom`. `random.SystemRandom`, `secrets` and NumPy's
#: ``default_rng`` all draw through it. Were there none, a replay would say that it may differ.
ENTROPY_NAMES = [name for name, value in vars(random).items() if value is os.urandom]

_SEED, _ENTROPY = random.Random.seed, os.urandom


class Chance:
    """In a ``with`` block, a generator that asks the system for entropy follows the seed too."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self._source = random.Random()
        self._generators: list[Any] = []
        self._start: object = None

    def begin(self, cls: type) -> None:
        """Seed `random`, NumPy's own generator, and each `Random` of the class or its module."""
        homes = [*cls.__mro__, *(sys.modules.get(base.__module__) for base in cls.__mro__)]
        held = [value for home in homes if home for value in vars(home).values()]
        self._generators = [random, *(value for value in held if type(value) is random.Random)]
        self._source.seed(self.seed)
        for generator in self._generators:
            generator.seed(self._source.getrandbits(64))
        if numpy := sys.modules.get("numpy"):
            numpy.random.seed(self.seed)
        self._start = self._states()

    @property
    def drawn(self) -> bool:
        """Whether anything has been drawn since `begin`."""
        return self._states() != self._start

    def _states(self) -> object:
        states = [generator.getstate() for generator in (self._source, *self._generators)]
        if numpy := sys.modules.get("numpy"):
            _, keys, *rest = numpy.random.get_state()
            states.append((keys.tobytes(), rest))
        return states

    def __enter__(self) -> None:
        def seed(generator: random.Random, a: Any = None, version: int = 2) -> None:
            _SEED(generator, self._source.getrandbits(64) if a is None else a, version)

        _install(seed, self._source.randbytes)

    def __exit__(self, *_: object) -> None:
        _install(_SEED, _ENTROPY)


def _install(seed: Any, entropy: Any) -> None:
    random.Random.seed = seed  # type: ignore[method-assign]
    for name in ENTROPY_NAMES:
        setattr(random, name, entropy)
