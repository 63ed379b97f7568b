"""An adversary as a case analysis, in words that suit a terminal and a paper alike.

Every figure comes from the checker's own games.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from oske.values.numbers import show
from oske.values.text import counted, ratio_text
from oske_proofs.trusted.adversaries.playing import Ending, Match, Packing, Situation
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Reveal
from oske_spec.game_rules import GameRules


class Formula(str):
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
        cases = ["  " * len(line.case[1:]) + "".join(line.words) for line in self.lines]
        return "\n".join([*map("".join, self.opening), "", *cases])


def case_analysis(game: GameRules, adversary: AdversaryTree) -> CaseAnalysis:
    match, bait = Match(game, adversary), adversary.bait
    openings = list(match.openings())
    stopped = [opening for opening in openings if opening.stopped]
    running = [opening for opening in openings if not opening.stopped]
    if bait is None:
        lines = list(_lines(match, adversary.first, running, (), ()))
    else:
        most = max(opening.bait_gain for opening in running)
        gain = Formula(f"y ≤ {_number(most)}" if most else "0")
        never = "The bait never stops, and the algorithm has ", gain, ". "
        lines = list(_lines(match, adversary.first, running, (1,), never))
        if stopped:
            lines += _lines(match, bait.stopped, stopped, (2,), ("The bait stops. ",))
    return CaseAnalysis(list(_opening(adversary)), lines)


def _opening(adversary: AdversaryTree) -> Iterator[Words]:
    bait = adversary.bait
    if bait:
        yield (
            f"First come {bait.count:,} items of bait",
            *((", announced as ", _formula(bait.epsilon)) if adversary.estimates else ()),
            ". They are ",
            _formula(bait.epsilon),
            " until the algorithm has ",
            _formula(bait.stop),
            ", and then 0.",
        )
    for what, numbers in ("estimates", adversary.estimates), ("values", adversary.values):
        if numbers:
            listed = Formula(", ".join(map(_number, numbers)))
            yield f"The {what} of the {counted(len(numbers), 'item')}: ", listed, "."
    yield ("Each case covers every move that is open to the algorithm.",)


def _lines(
    match: Match,
    reveal: Reveal | None,
    situations: list[Situation],
    case: tuple[int, ...],
    condition: Words,
) -> Iterator[Line]:
    """One line for the items that follow whatever the moves are, and then one for each case."""
    revealed: list[str] = []
    cases: list[tuple[Reveal | None, list[Situation]]] = [(reveal, situations)]
    while len(cases) == 1 and reveal is not None:
        number = len(situations[0].offers) + 1
        revealed += [", item " if revealed else "Item ", f"{number} is ", _size(reveal, situations)]
        cases = _cases(match, reveal, situations)
        reveal, situations = cases[0]
    words = (*condition, *revealed, *([". "] if revealed else []))
    if len(cases) == 1:
        endings = [ending for each in situations for ending in match.endings(each, None)]
        yield Line(case, (*words, *_conclusion(endings)))
        return
    yield Line(case, (*words[:-1], "."))
    for number, (following, group) in enumerate(cases, 1):
        moves = list(dict.fromkeys(situation.moves[-1] for situation in group))
        label = " or ".join(moves)
        if number == len(cases) and len(moves) > 2:
            label = "any other move"
        yield from _lines(match, following, group, (*case, number), (f"[{label}] ",))


def _cases(
    match: Match, reveal: Reveal, situations: list[Situation]
) -> list[tuple[Reveal | None, list[Situation]]]:
    """The algorithm's answers, grouped by what follows. The case with the most moves is last."""
    cases: list[tuple[Reveal | None, list[Situation]]] = []
    for situation in situations:
        for answer in match.answers(situation, reveal):
            following = reveal.following(answer.moves[-1])
            group = next((group for tree, group in cases if tree == following), None)
            if group is None:
                cases.append((following, [answer]))
            else:
                group.append(answer)
    return sorted(cases, key=lambda case: len({answer.moves[-1] for answer in case[1]}))


def _size(reveal: Reveal, situations: list[Situation]) -> Formula:
    sizes = {reveal.size_for(situation.bait_gain) for situation in situations}
    if len(sizes) == 1:
        return _formula(sizes.pop())
    factor = "" if abs(reveal.slope) == 1 else f"{_number(abs(reveal.slope))} · "
    return Formula(f"{_number(reveal.size)} {'+' if reveal.slope > 0 else '−'} {factor}y")


def _conclusion(endings: list[Ending]) -> Words:
    gain = max(ending.gain for ending in endings)
    optimum = min(ending.optimum for ending in endings)
    ratio = min(ending.ratio for ending in endings)
    rival = _formula(optimum.value), f" ({_packing(optimum)})" if optimum.value else ""
    bound = "unbounded" if ratio == math.inf else Formula(f"≥ {ratio_text(ratio, math.floor)}")
    return "Gain ", Formula(f"≤ {_number(gain)}"), " of ", *rival, ", ratio ", bound, "."


def _packing(packing: Packing) -> str:
    parts = [str(position + 1) for position in packing.positions]
    if parts:
        parts[0] = ("items " if parts[1:] else "item ") + parts[0]
    return ", ".join([*parts, "bait"] if packing.bait_items else parts)


def _number(number: Fraction) -> str:
    return show(number).partition(" ≈ ")[0]


def _formula(number: Fraction) -> Formula:
    return Formula(_number(number))
