"""A user's own game for ``oske solve``. The reader copies its functions, as for a theorem."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from itertools import count
from typing import Any

from oske_proofs.trusted.errors import InputError
from oske_proofs.trusted.kernel.refusals import TraceError, defined_at
from oske_proofs.trusted.kernel.symbols import Term
from oske_proofs.trusted.kernel.tracing import Tracer, refused
from oske_proofs.trusted.reader.reading import Reading
from oske_proofs.trusted.reader.values import shown
from oske_spec import states
from oske_spec.game_rules import GameRules, Offer

_LEAVES = (int, Fraction, Term, str, Enum, type(None))


@dataclass(frozen=True)
class StatedGame:
    id: str
    rules: GameRules
    #: The text of each constant that its functions use, by name.
    constants: Mapping[str, str]
    fingerprint: str


def game(
    id: str,
    *,
    start: Any,
    moves: Callable[[Any, Offer], Mapping[str, Any]],
    allowed: Callable[[Any], bool],
    gain: Callable[[Any], Any],
    endings: Callable[[Any], Iterable[Any]] | None = None,
) -> StatedGame:
    """A game for ``oske solve --game FILE.py:NAME``.

    ``moves(state, item)`` gives, by the name of each move, the state that it leads to. A move is
    open only if ``allowed`` holds of that state. At the end the algorithm has ``gain(state)``, or
    the best gain among the allowed ``endings(state)``.
    """
    if not isinstance(id, str) or not id.strip():
        raise InputError('a game needs an id first, as in game("buffer", start=...)')
    given = {"moves": moves, "allowed": allowed, "gain": gain, "endings": endings}
    for name, function in given.items():
        if not callable(function) and (name != "endings" or function is not None):
            raise InputError(f"in the game {id}, {name} must be a function")
    reading = Reading()
    try:
        read = _ReadGame(*reading.read(tuple(given.values())))
        first = _unchanging(reading.read(start), None)
    except TraceError as error:
        raise InputError(f"the game {id} cannot be read: {error}") from None
    rules = GameRules(first, read.moves, read.allowed, read.gain, read.endings)
    return StatedGame(id, rules, reading.constants, reading.fingerprint)


@dataclass(frozen=True)
class _ReadGame:
    """A user's rules, with the type of each result checked.

    A malformed result could silently deny the algorithm a move, and so make the ratio too high.
    """

    _moves: Any
    _allowed: Any
    _gain: Any
    _endings: Any
    _traced: set[tuple[int, str]] = field(default_factory=set)

    def moves(self, state: Any, item: Offer) -> list[tuple[str, Any]]:
        named = self._call(self._moves, state, item)
        if not isinstance(named, dict) or not all(isinstance(key, str) for key in named):
            message = 'moves must return a dict, such as {"pack": ..., "skip": state}'
            raise TraceError(message, defined_at(self._moves))
        return [(name, _unchanging(after, self._moves)) for name, after in named.items()]

    def allowed(self, state: Any) -> bool:
        answer = self._call(self._allowed, state)
        if type(answer) is not bool:
            message = "allowed must return True or False; is a return missing?"
            raise TraceError(message, defined_at(self._allowed))
        return answer

    def gain(self, state: Any) -> Any:
        return self._call(self._gain, state)

    def endings(self, state: Any) -> list[Any]:
        if self._endings is None:
            return [state]
        listed = self._call(self._endings, state)
        if not isinstance(listed, list):
            raise TraceError("endings must return a list of states", defined_at(self._endings))
        return [_unchanging(ending, self._endings) for ending in listed]

    def _call(self, function: Any, *arguments: Any) -> Any:
        """Fractions put up with a rounded constant, as in ``load <= 1.2``, and symbols refuse it.

        So the function is first traced, once for each form that its arguments take.
        """
        if not any(type(leaf) is Term for leaf in states.leaves(arguments)):
            form = shown(_with_fractions_as(lambda: "any", arguments))
            if (id(function), form) not in self._traced:
                tracer, numbers = Tracer(), count()
                symbols = _with_fractions_as(lambda: tracer.real(f"x{next(numbers)}"), arguments)
                for run in tracer.explore(function, *symbols):
                    if refused(run):
                        raise run.result
                self._traced.add((id(function), form))
        return function(*arguments)


def _with_fractions_as(stand_in: Callable[[], Any], value: Any) -> Any:
    return states.mapped(lambda leaf: stand_in() if type(leaf) is Fraction else leaf, value)


def _unchanging(state: Any, source: Any) -> Any:
    """Refuses a state that is mutable, because many branches of a search share one state."""
    for leaf in states.leaves(state):
        if not isinstance(leaf, _LEAVES):
            kind = "list" if isinstance(leaf, list) else type(leaf).__name__
            message = f"a state holds exact numbers in tuples and records, and no {kind}"
            raise TraceError(message, defined_at(source))
    return state
