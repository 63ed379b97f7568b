"""A user's algorithm: loading its file, calling it, and saying where it went wrong."""

import inspect
import operator
import random
import signal
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from numbers import Number
from typing import Any

from oske.errors import AlgorithmError, InputError
from oske.game.chance import Chance
from oske.game.contender import Contender
from oske.game.diverted_output import diverted_output
from oske.game.helper_modules import fresh_helpers
from oske.game.players import Announcement, Guarantee, Player
from oske.game.user_files import adopt, is_users, line_name
from oske.values.numbers import fraction, quoted
from oske_proofs.trusted.loading import LoadedFile, load
from oske_spec.driver import PACK, SKIP, Move
from oske_spec.exact import Real

_TRUTHS: tuple[object, ...] = (False, True)


def step_name(position: int) -> str:
    return f"step {position + 1} (position {position})"


@contextmanager
def guarded(what: str, place: str | None = None) -> Iterator[None]:
    """Run a user's code. What it prints is no result, so it goes to standard error.

    An exception gets the innermost line of the user's that led to it, or else ``place``.
    """
    try:
        with diverted_output():
            yield
    except (Exception, SystemExit) as error:
        # The command line turns SIGTERM into this exit, wherever the program happens to be.
        if isinstance(error, SystemExit) and error.code == 128 + signal.SIGTERM:
            raise
        stack = traceback.walk_tb(error.__traceback__)
        frames = [(frame.f_code.co_filename, line) for frame, line in stack]
        text = str(error)
        if isinstance(error, SyntaxError) and is_users(error.filename or "<string>"):
            text, frames = error.msg, [(str(error.filename), error.lineno or 1)]
        lines = [line_name(file, line) for file, line in frames if is_users(file)]
        # A theorem's class refuses a δ that it is not stated for. That is no fault of the user's.
        if isinstance(error, InputError) and not lines:
            raise
        cause = type(error).__name__ + (f": {text}" if text else "")
        raise AlgorithmError(f"{what}: {cause}{_at(lines[-1] if lines else place)}") from error


def _at(place: str | None) -> str:
    return f" ({place})" if place else ""


def load_file(path: str) -> LoadedFile:
    """Run a user's file, and the files of theirs that it imports, afresh each time."""
    adopt(path)
    with fresh_helpers(path), guarded(f"cannot load {path}"):
        return load(path)


def members(path: str) -> list[tuple[str, Any]]:
    """What a user's file defines, by name. A theorem that no name holds goes by its id."""
    module, statements = load_file(path)
    named = list(vars(module).items())
    names = {id(each): name for name, each in named}
    return [(names.get(id(each), each.stated.id), each) for each in statements] + named


def load_named(path: str, name: str, kind: type, noun: str, member: str) -> Any:
    """An object of this kind in a user's file. Only those with the member are suggested.

    ``NAME,gamma=1/4`` stands for ``NAME.at(gamma="1/4")``.
    """
    name, *settings = map(str.strip, name.split(","))
    offered = {key: each for key, each in members(path) if isinstance(each, kind)}
    if name not in offered:
        problem = f"{path} has no {noun} {quoted(name)}" if name else f"name a {noun} in {path}"
        names = [f"{path}:{key}" for key, each in offered.items() if hasattr(each, member)]
        raise InputError(problem + (f"; try {' or '.join(names)}" if names else "; it has none"))
    found: Any = offered[name]
    if not settings:
        return found
    values = {key.strip(): text for key, _, text in (each.partition("=") for each in settings)}
    if not hasattr(found, "theorem"):
        raise InputError(f"{name} is no theorem, so it takes no values after a comma")
    if len(values) < len(settings) or not all(values.values()):
        raise InputError(f"give each value once, as in {name},gamma=1/4,side=0")
    return found.at(**values)


def load_class(path: str, name: str) -> type:
    return load_named(path, name, type, "class", "decide")  # type: ignore[no-any-return]


def from_class(cls: type) -> Contender:
    """The adapter for a class with ``__init__(estimates, delta)`` and ``decide(size)``."""
    decide = getattr(cls, "decide", None)
    if not callable(decide):
        raise InputError(f"the class {cls.__name__} has no method decide(self, size)")
    if code := _code(decide):
        adopt(code.co_filename)
    if inspect.isabstract(cls):
        missing = ", ".join(sorted(vars(cls)["__abstractmethods__"]))
        raise InputError(f"the class {cls.__name__} is abstract; give it {missing}")
    _require_shape(cls, "__init__", cls, ("estimates", "delta"))
    if inspect.isfunction(inspect.getattr_static(cls, "decide", None)):
        _require_shape(cls, "decide", decide, ("self", "size"))
    return Contender(cls.__name__, _user_player, user_class=cls, decide_line=_line(decide))


def _require_shape(cls: type, method: str, function: Any, arguments: tuple[str, ...]) -> None:
    try:
        inspect.signature(function, follow_wrapped=False).bind(*arguments)
    except ValueError:  # A compiled class may have no signature.
        return
    except TypeError as error:
        shape = f"{method}({', '.join(dict.fromkeys(('self', *arguments)))})"
        problem = f"the class {cls.__name__} needs {shape}: {error}"
        raise InputError(problem + _at(_line(getattr(cls, method)))) from None


def _code(method: Any) -> Any:
    return getattr(inspect.unwrap(method), "__code__", None)


def file_of(method: Any) -> str | None:
    """Where the user wrote this method. A theorem's class has only methods of ours."""
    code = _code(method)
    return code.co_filename if code and is_users(code.co_filename) else None


def _line(method: Any) -> str | None:
    file = file_of(method)
    return file and line_name(file, _code(method).co_firstlineno)


def _user_player(contender: Contender, announcement: Announcement) -> Player:
    estimates, delta = [*map(fraction, announcement.estimates)], fraction(announcement.delta)
    terms = contender.statement.terms(delta, announcement.model)
    if contender.chance:
        contender.chance.begin(contender.user_class)
    with guarded(f"{contender.name}(estimates, delta) failed"), contender.chance or nullcontext():
        instance = contender.user_class(estimates, delta)
    return UserPlayer(contender, instance, terms.capacity)


def sides_of(contender: Contender) -> list[Contender]:
    """Each algorithm of a mixture, or else the one."""
    return [from_class(side) for side in contender.statement.sides()] or [contender]


def drawn_side(contender: Contender) -> Contender:
    """One side of a random choice, by its chances. Any other algorithm stays as it is."""
    if not (chances := contender.statement.chances):
        return contender
    source = random.Random(contender.chance.seed) if contender.chance else random
    return source.choices(sides_of(contender), chances)[0]


def with_seed(contender: Contender, seed: int | None) -> Contender:
    """The algorithm with a seed for its random choices.

    No built-in algorithm leaves anything to chance, so the seed matters only to a class.
    """
    if seed is not None and not 0 <= seed < 2**32:
        raise InputError(f"the seed must be from 0 to {2**32 - 1}, not {quoted(seed)}")
    if seed is None or not contender.is_users:
        return contender
    return replace(contender, chance=Chance(seed))


@dataclass
class UserPlayer(Player):
    contender: Contender
    instance: Any
    capacity: Real = 1
    guarantee = Guarantee()

    def move(self, load: Real, position: int, size: Real) -> Move:
        failure = f"{self.contender.name} failed at {step_name(position)}"
        with guarded(failure, self.contender.decide_line), self.contender.chance or nullcontext():
            return _as_move(self.instance.decide(fraction(size)))

    def restraint(self, position: int) -> str:
        return f"{self.contender.name} chose to skip it"


def _as_move(answer: Any) -> Move:
    if type(answer) is bool:
        return PACK if answer else SKIP
    pack = getattr(answer, "pack", answer)
    # NumPy's truth values and symbolic ones are no bool, but they define their own truth.
    is_amount = isinstance(pack, Number) and pack not in _TRUTHS
    if pack is None or is_amount or not hasattr(pack, "__bool__"):
        raise TypeError(f"decide must return True, False or an oske.Move, not {answer!r:.60}")
    try:
        remove = tuple(map(operator.index, getattr(answer, "remove", ())))
    except TypeError:
        raise TypeError(f"remove must list positions, not {answer.remove!r:.60}") from None
    return Move(bool(pack), remove)
