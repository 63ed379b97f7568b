"""Finds the ratio that no deterministic algorithm can beat, and the adversary that forces it."""

import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from oske.errors import InputError, UndecidedError
from oske.files.adversaries import prepare_folder, save_adversary
from oske.game.ratios import ratio, ratio_of_share
from oske.proving.claims import tracing
from oske.proving.display import Displayed, DisplayedList, constant_lines
from oske.proving.proving import check_options
from oske.proving.solving import latex
from oske.proving.solving.cases import CaseAnalysis, case_analysis
from oske.proving.solving.games import ChosenGame, chosen_game
from oske.search.worker_count import worker_count
from oske.values.numbers import flag, non_negative, quoted, read_delta, read_tolerance, show
from oske.values.text import counted, ratio_text
from oske_proofs.adversary_search.search import Findings, Goal, SearchFailed, search
from oske_proofs.adversary_search.unfolding import Shape, TooManyItems
from oske_proofs.trusted.adversaries.saved import SavedAdversary
from oske_proofs.trusted.adversaries.trees import Arena
from oske_proofs.trusted.adversaries.verification import domain
from oske_proofs.trusted.checker.formulas import Rejected
from oske_spec import promises
from oske_spec.bounds import LITTLE_ROOM
from oske_spec.exact import Real
from oske_spec.model import Model

SECONDS = 60
#: A finer one would need more bait than the checker can play.
_LEAST_TOLERANCE = Fraction(1, 10**5)


@dataclass(frozen=True, repr=False)
class Solution(Displayed):
    """What the search found for one δ. The three bounds are ratios."""

    delta: Fraction | None
    #: The adversary's items, beside its bait.
    items: int
    #: No deterministic algorithm does better. The checker played every move against the adversary.
    at_least: Fraction | float
    #: By the solver's word, no adversary of ``searched_items`` items forces more. A longer one may.
    search_limit: Fraction | None
    searched_items: int | None
    #: Those games, in words.
    searched: str | None
    #: Where a proved claim gives it.
    best_possible: Real | float | None
    #: No ratio is finite: for sure if ``at_least`` is infinite, and otherwise by the solver's word.
    unbounded: bool
    #: False if the search ran out.
    complete: bool
    file: Path | None
    #: The game, in words.
    domain: str
    #: By name, the values that a user's game was read with.
    constants: dict[str, str]
    _analysis: CaseAnalysis = field(compare=False)

    def cases(self) -> str:
        """The adversary, as a case analysis."""
        return str(self._analysis)

    def latex(self) -> str:
        """The same as a theorem with its proof, in a LaTeX document."""
        return as_latex([self])

    def _headline(self) -> str:
        if self.at_least == math.inf:
            return "No deterministic algorithm has a finite ratio."
        bound = ratio_text(self.at_least, math.floor)
        if self.unbounded:
            return f"The search finds no finite ratio. The checked adversary forces {bound}."
        return f"No deterministic algorithm has a ratio below {bound}."

    def _facts(self) -> dict[str, list[str]]:
        facts = {"Game": [self.domain], "Constants": constant_lines(self.constants)}
        if self.search_limit is not None:
            limit = ratio_text(self.search_limit, math.ceil)
            facts["Search limit"] = [
                f"{limit} for {self.searched}, by the solver's word.",
                "It is no upper bound for other games.",
            ]
        if self.best_possible is not None:
            facts["Proved best"] = [ratio_text(self.best_possible)]
        if not self.complete:
            facts["Unfinished"] = ["The search ran out, so a stronger adversary may exist."]
        if self.file:
            facts["Saved as"] = [str(self.file)]
        return facts


def as_latex(solutions: Iterable[Solution]) -> str:
    theorems = (latex.theorem(each.domain, each.at_least, each._analysis) for each in solutions)
    return latex.document(theorems)


def solve(
    delta: object = None,
    *,
    items: int | None = None,
    removal: bool = False,
    multiplicative: bool = False,
    extra_capacity: object = 0,
    reservation: object = None,
    profits: bool = False,
    estimates: object = None,
    game: object = None,
    tolerance: object = "0.1%",
    save: str | os.PathLike[str] | None = None,
    time_limit: float = SECONDS,
    jobs: int | None = None,
    progress: Callable[[Fraction | None, int, Fraction], None] = lambda delta, items, ratio: None,
) -> list[Solution]:
    """Solve the game at one δ, at each of a list, or with no estimates if ``delta`` is None.

    Without ``items`` their number grows while time remains. ``time_limit`` is in seconds for each
    δ. ``progress`` is told of the δ, the number of items being tried, and the best ratio so far.
    """
    model = Model(
        removal=flag(removal, "removal"),
        multiplicative=flag(multiplicative, "multiplicative"),
        no_estimates=delta is None,
        extra_capacity=non_negative(extra_capacity, "the extra capacity"),
        reservation=None if reservation is None else non_negative(reservation, "the reservation"),
        profits=flag(profits, "profits"),
    )
    arenas = _arenas(model, delta)
    announced = _announcement(estimates, items, arenas)
    width = read_tolerance(tolerance)
    if not _LEAST_TOLERANCE <= width <= 1:
        raise InputError(f"the tolerance must be from {show(100 * _LEAST_TOLERANCE)}% to 100%")
    check_options("z3", jobs, time_limit, 0)
    read = chosen_game(model, game)
    folder = None if save is None else prepare_folder(save)
    solutions: DisplayedList[Solution] = DisplayedList()
    for arena in arenas:
        best = None if read.id else _best_possible(arena)
        goal = Goal(read.rules, arena, width, items, announced, best)

        def report(shape: Shape, found: Fraction, arena: Arena = arena) -> None:
            progress(arena.delta, shape.items, found)

        with tracing():
            findings = _searched(goal, time_limit, worker_count(jobs), report)
            solutions.append(_solution(goal, read, findings, folder))
    return solutions


def _listed(given: object) -> list[object]:
    if isinstance(given, str):
        return list(given.split(","))
    return list(given) if isinstance(given, Iterable) else [given]


def _arenas(model: Model, delta: object) -> list[Arena]:
    if delta is None:
        if model.multiplicative:
            raise InputError("multiplicative accuracy needs a δ")
        return [Arena(model, None)]
    arenas = [Arena(model, read_delta(each, model.multiplicative)) for each in _listed(delta)]
    if not arenas:
        raise InputError("give at least one δ, or None for no estimates")
    return arenas


def _announcement(estimates: object, items: object, arenas: list[Arena]) -> tuple[Fraction, ...]:
    if items is not None and (type(items) is not int or items < 1):
        raise InputError(f"the number of items must be a whole number from 1, not {quoted(items)}")
    if estimates is None:
        return ()
    numbered = enumerate(_listed(estimates), 1)
    announced = tuple(non_negative(each, f"estimate {number}") for number, each in numbered)
    if not announced:
        raise InputError("give at least one estimate")
    if items not in (None, len(announced)):
        raise InputError(f"there are {counted(len(announced), 'estimate')}, so not {items} items")
    for arena in arenas:
        if arena.delta is None:
            raise InputError("estimates need a δ")
        for number, estimate in enumerate(announced, 1):
            if not arena.legal(estimate, min(estimate, Fraction(1))):
                raise InputError(
                    f"estimate {number} is {show(estimate)}, so at δ = {show(arena.delta)} "
                    "its item would be larger than the knapsack, whose capacity is 1"
                )
    return announced


def _best_possible(arena: Arena) -> Real | float | None:
    """At an additive δ of 1 an estimate says nothing, and the best algorithms read none."""
    model = arena.model
    if model.reservation is not None or model.profits:
        return None
    if model.extra_capacity:
        promise, point = promises.EXTRA_CAPACITY, (arena.delta, model.extra_capacity)
        is_plain = not (model.removal or model.multiplicative or model.no_estimates)
        # The promise holds for more γ, but a lower bound meets it only in this domain.
        if is_plain and LITTLE_ROOM.contains(*point):
            return ratio_of_share(promise.share(promise.setting.bounds(*point)))
        return None
    try:
        return ratio(1 if arena.delta is None else arena.delta, model.removal, model.multiplicative)
    except InputError:
        return None


def _searched(
    goal: Goal, seconds: float, jobs: int, progress: Callable[[Shape, Fraction], None]
) -> Findings:
    try:
        return search(goal, seconds, jobs, progress)
    except TooManyItems:
        count = counted(goal.items or len(goal.estimates), "item")
        raise InputError(
            f"with {count} this game has more cases than the search can hold; give fewer"
        ) from None
    except Rejected as error:
        raise InputError(f"the game cannot be checked: {error}") from None
    except SearchFailed as error:
        raise UndecidedError(f"a search process died: {error}") from None


def _in_words(goal: Goal, shapes: list[Shape]) -> str:
    if goal.estimates:
        return "this announcement"
    items = counted(shapes[0].items, "item")
    if shapes[0].bait is None:
        return f"{items} without bait"
    return (
        f"{items} with bait before item {' or '.join(str((each.bait or 0) + 1) for each in shapes)}"
    )


def _solution(goal: Goal, game: ChosenGame, findings: Findings, folder: Path | None) -> Solution:
    adversary, forced = findings.best
    saved, longest = SavedAdversary(adversary, forced, game.id), findings.exhausted
    return Solution(
        delta=goal.arena.delta,
        items=adversary.items,
        at_least=forced,
        search_limit=findings.limit,
        searched_items=longest[0].items if longest else None,
        searched=_in_words(goal, longest) if longest else None,
        best_possible=goal.ceiling,
        unbounded=findings.boundless,
        complete=findings.complete,
        file=save_adversary(folder, saved) if folder else None,
        domain=domain(saved),
        constants=game.constants,
        _analysis=case_analysis(game.rules, adversary),
    )
