"""A user's theorem: an algorithm gains a share of the optimum."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Any, NamedTuple, get_type_hints

from oske_proofs.trusted.kernel.refusals import TraceError, defined_at
from oske_proofs.trusted.kernel.rules import Proof, competitive, invariant
from oske_proofs.trusted.kernel.systems import Clauses, Constants, Playing, Scanning
from oske_proofs.trusted.statements.algorithms import Functions, algorithm
from oske_proofs.trusted.statements.arguments import user_function
from oske_proofs.trusted.statements.first_item import FirstItem
from oske_proofs.trusted.statements.scope import Scope, allows_all
from oske_spec.bounds import Setting
from oske_spec.exact import Real
from oske_spec.games import NO_GHOST, Ghost
from oske_spec.model import Model
from oske_spec.promises import Promise


class Invariants(NamedTuple):
    """The clauses for the scan and for the play, and the other aids that a proof needs."""

    scan: Clauses
    play: Clauses
    ghost: Ghost = NO_GHOST
    #: Whether the clauses use ``state.scanned``, the plan for the items so far. See `Playing`.
    rescans: bool = False


def constants(id: str, setting: Setting[Any]) -> Proof:
    """Proves that the target is the stated share, the share is ≥ 0, and the capacity is ≥ 1."""
    names = [name for name in get_type_hints(setting.bounds) if name != "return"]

    def are_as_stated(bounds: Any) -> bool:
        return bool(bounds == setting.bounds(*(getattr(bounds, name) for name in names)))

    clauses: Clauses = {
        "the target is the share": are_as_stated,
        "the share is not negative": lambda bounds: bounds.target >= 0,
        "the capacity is at least 1": lambda bounds: setting.capacity(bounds) >= 1,
    }
    return invariant(id, Constants(setting), clauses)


def groundwork(id: str, setting: Setting[Any]) -> list[Proof]:
    """The steps of a theorem's proof that do not depend on its algorithm."""
    known = [constants(id, setting)]
    if setting.allows is not allows_all:
        known.append(invariant(id, FirstItem(setting), {}, known))
    return known


def playing(promise: Promise, invariants: Invariants) -> Playing:
    """The system on which the clauses in ``invariants.play`` are proved."""
    ghost, rescans = invariants.ghost, invariants.rescans
    return Playing(promise.algorithm, promise.setting, ghost, promise.needs_estimates, rescans)


def derive(id: str, promise: Promise, invariants: Invariants) -> Proof:
    """The proof of a promise from these invariants, which a user or the search may have given."""
    scan, play, ghost, rescans = invariants
    known = groundwork(id, promise.setting)
    known.append(invariant(id, Scanning(promise.algorithm, promise.setting), scan, known))
    known.append(invariant(id, playing(promise, invariants), play, known))
    return competitive(id, promise, known, ghost, rescans=rescans)


@dataclass(frozen=True, eq=False)
class Theorem:
    """The result of ``theorem()``. Its functions are the copies that the reader made then."""

    id: str
    scope: Scope
    #: The algorithms that are judged together. Most theorems have one.
    sides: tuple[Functions, ...]
    #: The probability of each side under ``random=``. If it is empty, the best side counts.
    chances: tuple[Fraction, ...] = ()
    removal: bool = False
    #: This and ``invariant`` are None if the user gave no such clauses.
    scan_invariant: Mapping[str, Callable[..., bool]] | None = None
    invariant: Mapping[str, Callable[..., bool]] | None = None
    ghost: Ghost = field(default=NO_GHOST)
    rescans: bool = False
    #: The text of each constant that its functions use, by name.
    constants: Mapping[str, str] = field(default_factory=dict)
    #: A hash of its code and constants, which shows whether two loads of a file state the same.
    fingerprint: str = ""

    @property
    def model(self) -> Model:
        return Model(self.removal, self.scope.multiplicative)

    @cached_property
    def promise(self) -> Promise:
        """The theorem in the form of the spec. It lacks the text of its ratio; see `worded`."""
        playing = algorithm(self.id, self.sides, self.scope, self.removal)
        return Promise(playing, self.scope.setting, gain=self.gain)

    def gain(self, loads: Sequence[Real]) -> Real:
        """The expected final load if the sides have chances, and otherwise the highest one."""
        return sum(map(mul, self.chances, loads)) if self.chances else max(loads)

    @cached_property
    def worded(self) -> Promise:
        """`promise` with the text of its ratio. Only proofs need that, and it takes tracing."""
        share, ratio = self.scope.share_text(), self.scope.ratio_text() + self.conditions()
        if share == "0":
            message = "a share of 0 claims nothing; state the share of the optimum, such as 1/2 - δ"
            raise TraceError(message, defined_at(self.scope.share))
        return replace(self.promise, ratio=ratio)

    def conditions(self) -> str:
        """The words that follow a ratio: how the game differs from the paper's."""
        text = ""
        if self.chances:
            text = f" in expectation, with the chances {', '.join(map(str, self.chances))}"
        elif len(self.sides) > 1:
            text = f" with the best of its {len(self.sides)} algorithms"
        return text + self.scope.provisos()

    @cached_property
    def given(self) -> Invariants:
        """The invariants and the ghost that the user wrote, in the form that the kernel takes."""

        def bounds(state: Any) -> Any:
            return state.bounds

        if not isinstance(self.ghost, Ghost):
            raise TraceError("ghost must be a Ghost(start, update)")
        update = user_function(
            "a ghost's update", self.ghost.update, "state, turn", self.scope.parameters
        )
        return Invariants(
            self.scope.clauses("scan_invariant", self.scan_invariant or {}, bounds),
            self.scope.clauses("invariant", self.invariant or {}, bounds),
            Ghost(self.ghost.start, self.scope.on_states(update, bounds)),
            self.rescans,
        )

    @property
    def has_invariants(self) -> bool:
        return bool(self.invariant or self.scan_invariant)

    def proof(self, invariants: Invariants | None = None) -> Proof:
        return derive(self.id, self.worded, invariants or self.given)
