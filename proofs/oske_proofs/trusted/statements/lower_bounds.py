"""A user's lower bound: no algorithm gains more than a share of the optimum."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import product
from typing import Any

from oske_proofs.trusted.kernel.families import Forking
from oske_proofs.trusted.kernel.refusals import TraceError, defined_at
from oske_proofs.trusted.kernel.rules import Proof, forces, forces_on_average, invariant, winning
from oske_proofs.trusted.kernel.systems import Duelling, Scripting
from oske_proofs.trusted.statements.arguments import user_function
from oske_proofs.trusted.statements.scope import Scope, standing_for
from oske_proofs.trusted.statements.theorems import constants
from oske_spec import games
from oske_spec.adversaries import Adversary, Construction, Family, Script, Takes
from oske_spec.exact import Real
from oske_spec.states import as_declared

#: A game of up to this many items is played out in full, against every subset of them.
MAX_SHORT = 6
_EXTRAS = ("delta", "capacity", "epsilon", "steps")


@dataclass(frozen=True, eq=False, kw_only=True)
class LowerBound(ABC):
    """What every lower bound states: its scope, its announcement, and how ε enters the share."""

    id: str
    scope: Scope
    items: int | Callable[..., int]
    estimate: Callable[..., Any]
    largest_epsilon: Callable[..., Any]
    slack: int
    invariant: Mapping[str, Callable[..., bool]] | None = None
    removal: bool = False
    #: True if the user left ``largest_epsilon`` at its default.
    default_epsilon: bool = False
    #: The text of each constant that its functions use, by name.
    constants: Mapping[str, str] = field(default_factory=dict)
    #: A hash of its code and constants, which shows whether two loads of a file state the same.
    fingerprint: str = ""

    @abstractmethod
    def proof(self) -> Proof: ...

    def _scripted(
        self, role: str, function: Any, usual: str, kind: Any = None
    ) -> Callable[..., Any]:
        """Wraps a user's function to take a `Script` first, as the spec's adversaries do."""
        theirs = user_function(role, function, usual, self.scope.parameters, _EXTRAS)

        def scripted(script: Script, *given: Any) -> Any:
            values = {"epsilon": script.epsilon, "steps": script.steps}
            return as_declared(theirs({**self.scope.values(script.bounds), **values}, *given), kind)

        return standing_for(theirs, scripted)

    def _construction(self) -> dict[str, Any]:
        """The fields of a `Construction`. ``ratio`` is left empty until `proof` traces its text."""
        setting, items = self.scope.setting, self.items
        largest = user_function("largest_epsilon", self.largest_epsilon, "", self.scope.parameters)
        return {
            "name": self.id,
            "setting": setting,
            "domain": setting.domain,
            "bound": lambda bounds: bounds.target,
            "ratio": "",
            "slack": self.slack,
            "largest_epsilon": standing_for(largest, lambda b: largest(self.scope.values(b))),
            "level": lambda bounds, steps: 0,
            "count": self._scripted("items", items if callable(items) else lambda: items, ""),
            "estimate": self._scripted("estimate", self.estimate, "position", Real),
            "removal": self.removal,
        }

    def _ratio_text(self) -> str:
        ratio = "any constant" if self.scope.share_text() == "0" else self.scope.ratio_text()
        return ratio + self.scope.provisos()

    def _clauses(self) -> Any:
        return self.scope.clauses("invariant", self.invariant or {}, lambda s: s.script.bounds)

    def _before_the_game(self, construction: Construction) -> list[Proof]:
        """The proofs about the bounds and the script, which each proof about the game uses."""
        known = [constants(self.id, construction.setting)]
        return [*known, invariant(self.id, Scripting(construction), {}, known)]


@dataclass(frozen=True, eq=False, kw_only=True)
class AdversaryBound(LowerBound):
    """One adversary, which reacts to the load, holds every deterministic algorithm to the share."""

    reveal: Callable[..., Any]
    #: The adversary's own packings, each a test ``(position, packed)``. None for every subset.
    packings: tuple[Callable[..., bool], ...] | None = None

    @property
    def short(self) -> bool:
        return type(self.items) is int and self.items <= MAX_SHORT

    def _takes(self) -> tuple[int, Callable[[Script, int, bool], Takes]]:
        """How many packings the adversary has, and the function that says which take an item."""
        if self.packings is None:
            subsets = list(product((False, True), repeat=self.items))[1:]  # type: ignore[arg-type]
            return len(subsets), lambda script, position, _: tuple(s[position] for s in subsets)
        tests = [self._scripted("a packing", test, "position, packed") for test in self.packings]
        takes = standing_for(tests[0], lambda *given: tuple(test(*given) for test in tests))
        return len(tests), takes

    @cached_property
    def adversary(self) -> Adversary:
        if not self.short and (self.removal or None in (self.packings, self.invariant)):
            raise TraceError(
                f"a game of more than {MAX_SHORT} items, or of a number that varies, needs "
                "packings= and invariant=, and cannot have removal"
            )
        packings, takes = self._takes()
        return Adversary(
            **self._construction(),
            reveal=self._scripted("reveal", self.reveal, "position, load", Real),
            takes=takes,
            packings=packings,
            short=self.short,
        )

    def proof(self) -> Proof:
        adversary, clauses = replace(self.adversary, ratio=self._ratio_text()), self._clauses()
        clauses["the adversary wins"] = winning(adversary)
        if self.short:
            clauses["each size is legal for its estimate"] = partial(games.plays_fair, adversary)
        else:
            clauses["the position is in the queue"] = lambda state: state.position >= 0
        known = self._before_the_game(adversary)
        known.append(invariant(self.id, Duelling(adversary), clauses, known))
        return forces(self.id, adversary, known)


@dataclass(frozen=True, eq=False, kw_only=True)
class FamilyBound(LowerBound):
    """A family of games holds every algorithm to the share, even with chance or advice."""

    size: Callable[..., Any]
    shared: Callable[..., int]
    packing: Callable[..., Any]

    @cached_property
    def family(self) -> Family:
        packing = self._scripted("packing", self.packing, "game")

        def positions(script: Script, game: int) -> tuple[int, ...]:
            given = packing(script, game)
            if not isinstance(given, tuple | list):
                raise TraceError("packing must give a tuple of positions", defined_at(packing))
            return tuple(given)

        return Family(
            **self._construction(),
            size=self._scripted("size", self.size, "position, game", Real),
            shared=self._scripted("shared", self.shared, "game"),
            packing=standing_for(packing, positions),
        )

    def proof(self) -> Proof:
        family = replace(self.family, ratio=self._ratio_text())
        known = self._before_the_game(family)
        known.append(invariant(self.id, Forking(family), self._clauses(), known))
        return forces_on_average(self.id, family, known)
