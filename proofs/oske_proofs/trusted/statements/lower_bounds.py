"""A user's lower bound: an adversary holds every algorithm to a share of the optimum."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import product
from typing import Any

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.kernel.rules import Proof, forces, invariant, winning
from oske_proofs.trusted.kernel.systems import Duelling, Scripting
from oske_proofs.trusted.statements.arguments import asking
from oske_proofs.trusted.statements.terms import Terms, standing_for
from oske_proofs.trusted.statements.theorems import constants
from oske_spec import games
from oske_spec.adversaries import Adversary, Script, Takes
from oske_spec.exact import Real
from oske_spec.states import as_declared

#: A game of up to this many items is played out in full, against every subset of them.
MAX_SHORT = 6
_EXTRAS = ("delta", "capacity", "epsilon", "steps")


@dataclass(frozen=True, eq=False)
class LowerBound:
    id: str
    terms: Terms
    items: int | Callable[..., int]
    estimate: Callable[..., Any]
    reveal: Callable[..., Any]
    largest_epsilon: Callable[..., Any]
    slack: int
    #: The adversary's own packings, each a test ``(position, packed)``. None for every subset.
    packings: tuple[Callable[..., bool], ...] | None = None
    invariant: Mapping[str, Callable[..., bool]] | None = None
    removal: bool = False
    #: Whether ``largest_epsilon`` is the default, and so no part of what the user meant.
    default_epsilon: bool = False
    #: By name, the text of each value that its functions were read with.
    constants: Mapping[str, str] = field(default_factory=dict)
    #: Equal for two loads of a file exactly if they state the same.
    fingerprint: str = ""

    @property
    def short(self) -> bool:
        return type(self.items) is int and self.items <= MAX_SHORT

    def _scripted(
        self, role: str, function: Any, usual: str, kind: Any = None
    ) -> Callable[..., Any]:
        theirs = asking(role, function, usual, self.terms.parameters, _EXTRAS)

        def scripted(script: Script, *given: Any) -> Any:
            values = {"epsilon": script.epsilon, "steps": script.steps}
            return as_declared(theirs({**self.terms.values(script.bounds), **values}, *given), kind)

        return standing_for(theirs, scripted)

    def _takes(self) -> tuple[int, Callable[[Script, int, bool], Takes]]:
        if self.packings is None:
            subsets = list(product((False, True), repeat=self.items))[1:]  # type: ignore[arg-type]
            return len(subsets), lambda script, position, _: tuple(s[position] for s in subsets)
        tests = [self._scripted("a packing", test, "position, packed") for test in self.packings]
        takes = standing_for(tests[0], lambda *given: tuple(test(*given) for test in tests))
        return len(tests), takes

    @cached_property
    def adversary(self) -> Adversary:
        """Its ``ratio`` has no words yet. `proof` has them, but traces the user's code."""
        if not self.short and (self.removal or None in (self.packings, self.invariant)):
            raise TraceError(
                f"a game of more than {MAX_SHORT} items, or of a number that varies, needs "
                "packings= and invariant=, and cannot have removal"
            )
        setting, items = self.terms.setting, self.items
        largest = asking("largest_epsilon", self.largest_epsilon, "", self.terms.parameters)
        packings, takes = self._takes()
        return Adversary(
            name=self.id,
            setting=setting,
            domain=setting.domain,
            bound=lambda bounds: bounds.target,
            ratio="",
            slack=self.slack,
            largest_epsilon=standing_for(largest, lambda b: largest(self.terms.values(b))),
            level=lambda bounds, steps: 0,
            count=self._scripted("items", items if callable(items) else lambda: items, ""),
            estimate=self._scripted("estimate", self.estimate, "position", Real),
            reveal=self._scripted("reveal", self.reveal, "position, load", Real),
            takes=takes,
            removal=self.removal,
            packings=packings,
            short=self.short,
        )

    def proof(self) -> Proof:
        ratio = "any constant" if self.terms.share_text() == "0" else self.terms.ratio_text()
        adversary = replace(self.adversary, ratio=ratio + self.terms.provisos())
        clauses = self.terms.clauses("invariant", self.invariant or {}, lambda s: s.script.bounds)
        clauses["the adversary wins"] = winning(adversary)
        if self.short:
            clauses["each size is legal for its estimate"] = partial(games.plays_fair, adversary)
        else:
            clauses["the position is in the queue"] = lambda state: state.position >= 0
        known = [constants(self.id, adversary.setting)]
        known.append(invariant(self.id, Scripting(adversary), {}, known))
        known.append(invariant(self.id, Duelling(adversary), clauses, known))
        return forces(self.id, adversary, known)
