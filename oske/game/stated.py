"""A user's theorem or lower bound, in the shape that run, check, fuzz and duel take."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar, Self

from oske.errors import InputError
from oske.game.domains import covers, nearest_delta, value_at
from oske.game.players import Announcement, Guarantee, IrrevocablePlayer, RemovalPlayer
from oske.game.statements import GameTerms, Statement
from oske.game.user_classes import guarded, members
from oske.values.numbers import exact, quoted
from oske_proofs.trusted.numbers import as_meant
from oske_proofs.trusted.statements.lower_bounds import AdversaryBound, LowerBound
from oske_proofs.trusted.statements.scope import Scope
from oske_proofs.trusted.statements.theorems import Theorem
from oske_spec.adversaries import Adversary
from oske_spec.driver import Move
from oske_spec.exact import Real
from oske_spec.model import Model
from oske_spec.states import as_declared, kind_of

Stated = Theorem | LowerBound


def named(name: str, values: Mapping[str, object]) -> str:
    """The name with chosen values, as the command line takes it: ``NAME,gamma=1/4``."""
    return name + "".join(f",{key}={exact(value, key)}" for key, value in values.items())


def _narrowed(id: str, scope: Scope, values: Mapping[str, object]) -> Scope:
    numbers = {name: exact(as_meant(value, name), name) for name, value in values.items()}
    for name, number in numbers.items():
        if name not in scope.parameters:
            known = ", ".join(scope.parameters) or "none"
            raise InputError(f"{id} has no parameter {quoted(name)}; it has {known}")
        if not scope.parameters[name].holds(number):
            stated = scope.parameters[name].text(name)
            raise InputError(f"{id} is stated for {stated}, not {number}")
    return scope.narrowed(numbers)


def is_as_stated(member: object) -> bool:
    """Whether a theorem's class still plays what the theorem is about.

    A user's subclass inherits the theorem, but may play otherwise unless it adds nothing.
    """
    if not isinstance(member, type) or vars(member).get("_as_stated"):
        return True

    class Empty:
        pass

    adds_nothing = type(member) is type and vars(member).keys() <= vars(Empty).keys()
    bases = member.__bases__
    return adds_nothing and len(bases) == 1 and is_as_stated(bases[0])


def statements_in(path: str) -> dict[Stated, str]:
    """What the file states, whether or not a name holds it, and what it imports by name.

    Each comes with its name in the file, or else with its id.
    """
    found: dict[Stated, str] = {}
    for name, member in members(path):
        stated = getattr(member, "stated", None)
        if not isinstance(stated, Stated):
            continue
        # A name may hold the theorem with some of its parameters chosen.
        if stated not in found or (is_as_stated(member) and member.theorem is stated):
            found[stated] = name
    return found


def bounds_at(id: str, scope: Scope, delta: Real) -> Any:
    """The bounds of one game. Each parameter must have been given its value."""
    for name, each in scope.parameters.items():
        if not each.is_point:
            raise InputError(
                f"{id} is stated for {each.text(name)}; choose a value, as in "
                f"FILE.py:NAME,{name}={value_at(each, Fraction(0))} or NAME.at({name}=...)"
            )
    if not scope.deltas.holds(delta):
        raise InputError(f"{id} is stated for {scope.deltas.text('δ')}, not for δ = {delta}")
    if not covers(scope, delta):
        raise InputError(f"{id} is stated for {scope.domain.text}, not for δ = {delta}")
    return as_declared(scope.setting.bounds(delta))


class StatedAlgorithm(Statement):
    """Runs the very functions that the theorem is about."""

    #: ``stated`` is the theorem as the user wrote it. ``theorem`` has the values chosen by `at`.
    stated: ClassVar[Theorem]
    theorem: ClassVar[Theorem]
    #: Which of the theorem's algorithms it plays, counted from 0. None if that is still open.
    side: ClassVar[int | None]

    @classmethod
    def of(cls, stated: Theorem) -> type[Self]:
        side = 0 if len(stated.sides) == 1 else None
        return cls._derived(stated.id, stated, side, stated=stated)

    @classmethod
    def _derived(cls, name: str, theorem: Theorem, side: int | None, **more: Any) -> type[Self]:
        # This is cached now. Otherwise `check` would see the first game change the class.
        _ = theorem.promise
        chances = theorem.chances if side is None else ()
        more["_as_stated"] = cls is StatedAlgorithm or is_as_stated(cls)
        return type(name, (cls,), {"theorem": theorem, "side": side, "chances": chances, **more})

    @classmethod
    def at(cls, /, side: object = None, **values: object) -> type[Self]:
        """The same algorithm with these values for its parameters, or on one side only."""
        sides = range(len(cls.theorem.sides))
        if side is not None and exact(side, "side") not in sides:
            raise InputError(f"side must be from 0 to {sides[-1]}, not {quoted(side)}")
        narrowed = replace(cls.theorem, scope=_narrowed(cls.theorem.id, cls.theorem.scope, values))
        chosen = cls.side if side is None else int(exact(side, "side"))
        given = {**values, **({} if side is None else {"side": chosen})}
        return cls._derived(named(cls.__name__, given), narrowed, chosen)

    @classmethod
    def sides(cls) -> list[type]:
        return [cls.at(side) for side in range(len(cls.theorem.sides))] if cls.side is None else []

    @classmethod
    def nearest_delta(cls, delta: Fraction) -> Fraction:
        scope = cls.theorem.scope
        nearest = nearest_delta(scope, delta)
        if nearest is None:
            raise InputError(f"no δ was found with {scope.domain.text}; name one with --delta")
        return nearest

    @classmethod
    def terms(cls, delta: Fraction, model: Model) -> GameTerms:
        name, theorem, setting = cls.__name__, cls.theorem, cls.theorem.scope.setting
        if theorem.removal and not model.removal:
            raise InputError(f"{name} removes items, so it needs --removal (removal=True)")
        if theorem.scope.multiplicative != model.multiplicative:
            flag = "drop" if model.multiplicative else "give"
            kind = "an additive" if model.multiplicative else "a multiplicative"
            raise InputError(f"{name} is stated for {kind} δ, so {flag} --multiplicative")
        with guarded(failure := f"the statement of {name} failed"):
            bounds = bounds_at(name, theorem.scope, delta)
            capacity = setting.capacity(bounds)
        allows = guarded(failure)(partial(setting.allows, bounds))
        if cls.side is not None and len(theorem.sides) > 1:
            return GameTerms(None, capacity, allows)
        return GameTerms(bounds.target, capacity, allows, theorem.gain)

    def __init__(self, estimates: Iterable[Fraction], delta: Fraction) -> None:
        scope, promise = self.theorem.scope, self.theorem.promise
        bounds = bounds_at(type(self).__name__, scope, delta)
        if self.side is None:
            raise InputError(
                f"{type(self).__name__} has {len(self.theorem.sides)} algorithms; choose one, "
                "as in FILE.py:NAME,side=0 or NAME.at(side=0)"
            )
        given, kind = promise.algorithm.given(bounds), promise.algorithm.begin.__annotations__
        self._items = Announcement(list(estimates), delta, self.theorem.model)
        self._plan = as_declared(given.begin(bounds.target), kind.get("return"))
        for item in self._items:
            self._plan = as_declared(given.scan(self._plan, item), kind.get("return"))
        self._side = given.sides[self.side]
        self._memory = self._side.memory.start
        player = RemovalPlayer if given.removal else IrrevocablePlayer
        capacity = scope.setting.capacity(bounds)
        self._player = player(replace(given, decide=self._decide), (), Guarantee(), capacity)
        self._load: Real = Fraction(0)
        self._position = 0

    def _decide(self, _: object, held: Any, position: int, size: Real) -> Any:
        side = self._side
        memory = as_declared(self._memory, kind_of(side.memory.start))
        view = side.memory.view(self._plan, memory, _Items(self._items), position)
        situation = view, as_declared(held), position, size
        answer, self._memory = side.decide(*situation), side.memory.update(*situation)
        return answer

    def decide(self, size: Real) -> Move:
        move = self._player.move(self._load, self._position, size)
        self._position += 1
        # Only a player that never removes reads this load.
        self._load += size if move.pack else 0
        return move


@dataclass(frozen=True)
class _Items:
    announcement: Announcement

    def __getitem__(self, position: int) -> Any:
        return self.announcement.item(position)


@dataclass(frozen=True, repr=False)
class StatedAdversary:
    """A user's lower bound, for ``duel`` to play."""

    stated: LowerBound
    theorem: LowerBound

    @classmethod
    def of(cls, stated: LowerBound) -> Self:
        return cls(stated, stated)

    def __repr__(self) -> str:
        return f"<lower bound {self.theorem.id} for {self.theorem.scope.domain.text}>"

    def at(self, /, **values: object) -> "StatedAdversary":
        """The same adversary with these values for its parameters."""
        scope = _narrowed(self.theorem.id, self.theorem.scope, values)
        return StatedAdversary(self.stated, replace(self.theorem, scope=scope))

    def playable(self) -> Adversary:
        """The adversary of the spec that a duel plays.

        It refuses a δ that it is not stated for, and a slip in it names the user's line.
        """
        if not isinstance(self.theorem, AdversaryBound):
            raise InputError(
                f"{self.theorem.id} is a family of games, and a duel plays one adversary; "
                "oske prove checks the family"
            )
        id, adversary = self.theorem.id, self.theorem.adversary
        blamed = guarded(f"the adversary {id} failed")
        bounds = blamed(partial(bounds_at, id, self.theorem.scope))
        parts = "largest_epsilon", "count", "estimate", "reveal", "takes"
        return replace(
            adversary,
            domain=adversary.domain._replace(contains=partial(covers, self.theorem.scope)),
            setting=replace(
                adversary.setting, bounds=bounds, allows=blamed(adversary.setting.allows)
            ),
            **{part: blamed(getattr(adversary, part)) for part in parts},
        )
