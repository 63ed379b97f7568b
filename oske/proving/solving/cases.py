"""An adversary as a case analysis, in words that suit a terminal and a paper alike.

Every figure comes from the checker's own games.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from oske.values.numbers import show_exactly
from oske.values.text import counted, ratio_text
from oske_proofs.trusted.adversaries.playing import Ending, Match, Packing, Situation
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Lure, Reveal, Step
from oske_spec.game_rules import GameRules


class Mathematics(str):
    """A part of a line that is mathematics."""


#: Words and formulas, to be joined as they are.
Words = tuple[str, ...]


class Line(NamedTuple):
    #: The number of the case, such as (1, 2) for the second case within the first.
    case: tuple[int, ...]
    words: Words


class CaseAnalysis(NamedTuple):
    opening: list[Words]
    lines: list[Line]

    def __str__(self) -> str:
        cases = ["  " * len(line.case) + "".join(line.words) for line in self.lines]
        return "\n".join([*map("".join, self.opening), "", *cases])


class _Case(NamedTuple):
    label: Words
    step: Step
    situations: list[Situation]


def case_analysis(game: GameRules, adversary: AdversaryTree) -> CaseAnalysis:
    whole = _Case((), adversary.first, [Situation(game.start)])
    lines = list(_lines(Match(game, adversary), whole, ()))
    return CaseAnalysis(list(_opening(adversary)), lines)


def _opening(adversary: AdversaryTree) -> Iterator[Words]:
    announced = [
        (f"the {what} ", Mathematics(", ".join(map(show_exactly, numbers))))
        for what, numbers in (("estimates", adversary.estimates), ("values", adversary.values))
        if numbers
    ]
    if announced:
        items = counted(adversary.items, "item")
        yield f"The adversary announces {items}, with ", *_joined(announced, " and "), "."
    if bait := adversary.bait:
        place = f"After item {bait.position}" if bait.position else "Before item 1"
        each = "announced as" if adversary.estimates else "of size"
        yield (
            f"{place} come {bait.items:,} items of bait, each {each} ",
            _formula(bait.epsilon),
            ".",
        )
        yield ("They have that size until the algorithm has taken enough of them, and then are 0.",)
    yield ("The algorithm's moves stand in brackets. The cases cover all that are open to it.",)
    yield ("Each ends with the algorithm's gain, out of a packing that the optimum can take.",)


def _lines(match: Match, case: _Case, number: tuple[int, ...]) -> Iterator[Line]:
    """One line for all that follows whatever the moves are, and then one for each case."""
    clauses, cases = [], [case]
    while len(cases) == 1 and (step := cases[0].step) is not None:
        situations = cases[0].situations
        if isinstance(step, Lure):
            cases = _after_bait(match, step, situations)
            clauses.append(_bait_clause(step, cases))
        else:
            cases = _after_item(match, step, situations)
            clauses.append((f"item {len(situations[0].offers) + 1} is ", _size(step, situations)))
    words = (*case.label, *_sentence(clauses))
    if len(cases) == 1:
        endings = [ending for each in cases[0].situations for ending in match.endings(each, None)]
        yield Line(number, (*words, " " if clauses else "", *_conclusion(endings)))
        return
    yield Line(number, words)
    for count, inner in enumerate(cases, 1):
        yield from _lines(match, inner, (*number, count))


def _joined(parts: Sequence[Words], separator: str) -> list[str]:
    return [word for part in parts for word in (separator, *part)][1:]


def _sentence(clauses: list[Words]) -> Words:
    if not clauses:
        return ()
    first, *rest = _joined(clauses, ", ")
    return first[0].upper() + first[1:], *rest, "."


def _after_item(match: Match, reveal: Reveal, situations: list[Situation]) -> list[_Case]:
    """The algorithm's answers, grouped by what follows. The case with the most moves is last."""
    by_move: dict[str, list[Situation]] = {}
    for situation in situations:
        for answer in match.after_item(situation, reveal):
            by_move.setdefault(answer.moves[-1], []).append(answer)
    groups: list[list[str]] = []
    for move in by_move:
        alike = (moves for moves in groups if reveal.following(moves[0]) == reveal.following(move))
        if group := next(alike, None):
            group.append(move)
        else:
            groups.append([move])
    groups.sort(key=len)
    cases = []
    for moves in groups:
        label = "any other move" if moves is groups[-1] and len(moves) > 2 else " | ".join(moves)
        answers = [answer for move in moves for answer in by_move[move]]
        cases.append(_Case((f"[{label}] ",), reveal.following(moves[0]), answers))
    return cases


def _after_bait(match: Match, lure: Lure, situations: list[Situation]) -> list[_Case]:
    ends = [end for each in situations for end in match.after_bait(each, lure.stop)]
    cases = []
    if stopped := [situation for situation, has_stopped in ends if has_stopped]:
        cases.append(_Case(("[takes that much] ",), lure.stopped, stopped))
    if running := [situation for situation, has_stopped in ends if not has_stopped]:
        most = max(situation.bait_gain for situation in running)
        taken = Mathematics(f"y ≤ {show_exactly(most)}") if most else "none"
        cases.append(_Case(("[takes ", taken, "] "), lure.running, running))
    return cases


def _bait_clause(lure: Lure, cases: list[_Case]) -> Words:
    if lure.stop <= 0:
        return ("the bait is all 0",)
    if len(cases) == 1:
        return "the bait never stops, and the algorithm takes ", Mathematics("y"), " of it"
    return "the bait stops once the algorithm has taken ", _formula(lure.stop)


def _size(reveal: Reveal, situations: list[Situation]) -> Mathematics:
    sizes = {reveal.size_for(situation.bait_gain) for situation in situations}
    if len(sizes) == 1:
        return _formula(sizes.pop())
    factor = "" if abs(reveal.slope) == 1 else f"{show_exactly(abs(reveal.slope))} · "
    return Mathematics(f"{show_exactly(reveal.size)} {'+' if reveal.slope > 0 else '−'} {factor}y")


def _conclusion(endings: list[Ending]) -> Words:
    gain = max(ending.gain for ending in endings)
    optimum = min(ending.optimum for ending in endings)
    ratio = min(ending.ratio for ending in endings)
    rival = _formula(optimum.value), f" ({_packing(optimum)})" if optimum.value else ""
    bound = "unbounded" if ratio == math.inf else Mathematics(f"≥ {ratio_text(ratio, math.floor)}")
    return "Gain ", Mathematics(f"≤ {show_exactly(gain)}"), " of ", *rival, ", ratio ", bound, "."


def _packing(packing: Packing) -> str:
    parts = [str(position + 1) for position in packing.positions]
    if parts:
        parts[0] = ("items " if parts[1:] else "item ") + parts[0]
    return ", ".join([*parts, "bait"] if packing.bait_items else parts)


def _formula(number: Fraction) -> Mathematics:
    return Mathematics(show_exactly(number))
