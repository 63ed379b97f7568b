"""The decision procedure: the first intervals one by one, then all the rest by stretches.

Interval j is the set of δ with ⌊k⌋ = j. The *tail* is the infinitely many later ones, and a
*stretch* is a run of intervals that all have the same outcomes. `intervals` finds both.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from itertools import count
from math import inf
from typing import Any

from oske.inequalities import intervals
from oske.inequalities.algebraic import EXACT
from oske.inequalities.answer import FAULTS, ClaimOutcome, Number, Part, WhereAnswer
from oske.inequalities.closed_form import closed_form
from oske.inequalities.confirmation import Confirmer
from oske.inequalities.elimination import Eliminator
from oske.inequalities.encoding import UnconfirmedError
from oske.inequalities.evaluation import NOWHERE, Point, evaluate
from oske.inequalities.expression import Expression
from oske.inequalities.intervals import FIRST, Piece, Stretch, edge
from oske.inequalities.reading.question import WhereQuestion
from oske.inequalities.reading.tokens import ExpressionError
from oske.inequalities.witness import witness_among, witness_at
from oske_spec.exact import HALF

#: The intervals before this one are decided first, so that there is something to report even if
#: the tail takes too long.
_FIRST_OF_TAIL = 6
#: A finite set is listed in full if its outcome changes in at most this many intervals.
MAX_WALK = 1000
#: Up to this many more parts than were asked for are listed, to reach the start of the alternation.
_LEAD_IN = 40

#: A claim whose hypotheses cannot be met is listed as holding.
_HOLDING = {ClaimOutcome.HOLDS: ClaimOutcome.HOLDS, ClaimOutcome.VACUOUS: ClaimOutcome.HOLDS}


@dataclass
class _Listing:
    """One of the answer's lists of parts, as far as it is proved: it is complete ``below`` some δ.

    ``labels`` has the outcomes that belong in the list, each with the outcome that it is listed as.
    """

    labels: dict[ClaimOutcome, ClaimOutcome]
    surds: tuple[Fraction, ...]
    pieces: list[Piece] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    below: Number = Fraction(0)
    is_complete: bool = False

    def add(self, pieces: Sequence[Piece], below: Number) -> None:
        """Lists those of the pieces that belong here, each joined to the last if they touch."""
        for piece in pieces:
            if label := self.labels.get(piece.outcome):
                intervals.extend(self.pieces, piece._replace(outcome=label))
                end = closed_form(piece.end, self.surds)
                if len(self.parts) == len(self.pieces):
                    self.parts[-1] = replace(self.parts[-1], end=end, end_closed=piece.end_closed)
                else:
                    start = end if piece.is_point else closed_form(piece.start, self.surds)
                    self.parts.append(Part(start, end, piece.start_closed, piece.end_closed, label))
        self.below = below

    def stop(self) -> None:
        """Drop the last part, whose end may not have been reached."""
        self.below = self.parts.pop().start

    def like(self, outcome: ClaimOutcome) -> frozenset[ClaimOutcome]:
        """The outcomes that this listing treats as the same as the given one."""
        return frozenset(o for o in ClaimOutcome if self.labels.get(o) == self.labels.get(outcome))

    def varies(self, stretch: Stretch) -> bool:
        """Whether each interval of the stretch lies partly in this list and partly outside it."""
        return not stretch.inside <= self.like(stretch.at_edge)


def answers(question: WhereQuestion, parts: int) -> Iterator[WhereAnswer]:
    """Ever fuller answers. Each is true as it stands, so the work may be stopped at any time."""
    span = _range(question)
    start, end = (closed_form(each, question.expression.surds) for each in (span.start, span.end))
    asked = Part(start, end, span.start_closed, span.end_closed)
    answer = WhereAnswer(range=asked, understood=question.reading)
    yield answer
    try:
        eliminator = Eliminator(question) if question.variables else None
        if eliminator:
            # One counterexample can often be found even when the exact set cannot.
            with suppress(UnconfirmedError):
                if point := eliminator.counterexample():
                    answer = replace(answer, witness=witness_at(question, point))
                    yield answer
        decision = _Decision(question, eliminator, span, answer)
        for answer in decision.answers(parts):
            yield answer
    except UnconfirmedError as error:
        yield replace(answer, reason=str(error)) if answer.verdict == "unknown" else answer


def _range(question: WhereQuestion) -> Piece:
    """The range of δ that was asked about. Raises `ExpressionError` if it is unusable."""
    text, start, end = question.range
    low = evaluate(start.steps, NOWHERE, EXACT)[-1]
    high: Any = evaluate(end.steps, NOWHERE, EXACT)[-1] if end else inf
    closed = start.is_closed, bool(end and end.is_closed)
    if faults := [each for each in (low, high) if isinstance(each, ClaimOutcome)]:
        cause = f"an end has no value, as {faults[0]}"
    elif end and not (low < high or (low == high and all(closed))):
        cause = f"no δ lies between {closed_form(low)} and {closed_form(high)}"
    elif low < 0:
        cause = "δ cannot be negative"
    elif question.expression.rounds and high > HALF:
        cause = "p, q, c, ratio, floor(k) and ceil(k) have no value past δ = 1/2"
    else:
        return Piece(low, high, *closed, ClaimOutcome.HOLDS)
    raise ExpressionError(cause, 1, text, "--range")


class _Decision:
    """Fills the lists of where the claim holds, has no value and is vacuous, from the left."""

    def __init__(
        self,
        question: WhereQuestion,
        eliminator: Eliminator | None,
        span: Piece,
        answer: WhereAnswer,
    ) -> None:
        self.expression = eliminator.expression() if eliminator else question.expression
        self.confirmer = Confirmer(self.expression)
        self.pieces = cache(partial(_confirmed_pieces, self.expression, self.confirmer))
        self.witness_among = partial(witness_among, question, eliminator=eliminator)
        self.span, self.answer = span, answer
        surds = question.expression.surds
        self.end = closed_form(span.end, surds)
        self.holds = _Listing(_HOLDING, surds)
        self.undefined = _Listing({fault: fault for fault in FAULTS}, surds)
        self.vacuous = _Listing({ClaimOutcome.VACUOUS: ClaimOutcome.VACUOUS}, surds)
        self.listings = [self.holds, self.undefined]
        if ClaimOutcome.VACUOUS in self.expression.cases:
            self.listings.append(self.vacuous)

    def answers(self, parts: int) -> Iterator[WhereAnswer]:
        seen: list[Piece] = []
        for j in range(FIRST, _FIRST_OF_TAIL):
            end = intervals.end_of(self.expression, j)
            seen += self.pieces(j)
            for listing in self.listings:
                listing.add(self.pieces(j), end)
            if end is inf or (self.span.end is not inf and self.span.end < end):
                for listing in self.listings:
                    self._complete(listing, [])
                yield self._current(witness=self.witness_among(seen), verdict=self._verdict())
                return
            yield self._current()
        last = Piece(HALF, HALF, True, True, self._outcome_at_half())
        yield self._current(witness=self.witness_among(seen) or self.answer.witness)
        yield from self._tail(seen, last, parts)

    def _tail(self, seen: list[Piece], last: Piece, parts: int) -> Iterator[WhereAnswer]:
        """Decides the intervals of the tail. ``last`` is the point δ = 1/2 that follows them."""
        holds, tail = self.holds, intervals.stretches(self.expression, _FIRST_OF_TAIL)
        yield from self._walk(holds, tail, last, parts)
        if not any(piece.outcome == ClaimOutcome.FAILS for piece in seen):
            later = [piece for stretch in tail for piece in self.pieces(stretch.first)]
            yield self._current(witness=self.witness_among([*seen, *later, last]))
        if holds.varies(tail[-1]):
            _confirm_alternation(holds, tail[-1], self.confirmer)
            start = _alternation_start(tail[-1].first, self.pieces)
            yield self._current(verdict="sometimes", alternates_from=start)
        elif holds.is_complete:
            yield self._current(verdict=self._verdict())
        else:
            many = _varying(holds, tail)
            yield self._current(
                reason=f"about {many} intervals need listing; "
                "ask for that many parts to have them all"
            )
        for listing in self.listings[1:]:
            yield from self._walk(listing, tail, last, parts)

    def _walk(
        self, listing: _Listing, tail: Sequence[Stretch], last: Piece, parts: int
    ) -> Iterator[WhereAnswer]:
        """Add the tail to a listing, or only its first ``parts`` if it has too many."""
        long = listing.varies(tail[-1]) or _varying(listing, tail) > max(MAX_WALK, parts)
        for stretch in tail:
            first, final = stretch.first, stretch.last
            if first != final and not listing.varies(stretch):
                self.confirmer.stretch(stretch)
                end = HALF if final is None else edge(final + 1)
                listing.add([Piece(edge(first), end, True, False, stretch.at_edge)], end)
                yield self._current()
                continue
            for j in count(first) if final is None else range(first, final + 1):
                listing.add(self.pieces(j), edge(j + 1))
                if long and len(listing.parts) > parts + (0 if final is None else _LEAD_IN):
                    listing.stop()
                    yield self._current()
                    return
                # Each answer is sent whole, so a long walk sends only some.
                if j - first < 50 or j % 50 == 0:
                    yield self._current()
        self._complete(listing, [last])
        yield self._current()

    def _outcome_at_half(self) -> ClaimOutcome:
        """At δ = 1/2, k divides by 0 and ⌊k⌋ inherits that fault, so any value for ⌊k⌋ will do."""
        return intervals.outcome_at(self.expression, Point(HALF, FIRST, FIRST))

    def _complete(self, listing: _Listing, pieces: Sequence[Piece]) -> None:
        listing.add(pieces, self.end)
        listing.is_complete = True

    def _verdict(self) -> str:
        if not self.holds.parts:
            return "never"
        return "always" if self.holds.parts == [self.answer.range] else "sometimes"

    def _current(self, **changes: Any) -> WhereAnswer:
        """Brings the answer up to date with the listings and these changes, and returns it."""
        self.answer = replace(
            self.answer,
            holds=tuple(self.holds.parts),
            listed_below=self.holds.below,
            undefined=tuple(self.undefined.parts),
            undefined_listed_below=self.undefined.below,
            vacuous=tuple(self.vacuous.parts),
            vacuous_listed_below=self.vacuous.below,
            **changes,
        )
        return self.answer


def _confirmed_pieces(expression: Expression, confirmer: Confirmer, j: int) -> list[Piece]:
    """The pieces of interval j from its edge on, once Z3 has proved those inside it."""
    inside = intervals.pieces_inside(expression, j)
    confirmer.interval(j, inside)
    return [Piece(edge(j), edge(j), True, True, intervals.outcome_at_edge(expression, j)), *inside]


def _varying(listing: _Listing, tail: Sequence[Stretch]) -> int:
    """In how many intervals the listing varies, without those of the endless last stretch."""
    return sum(s.last - s.first + 1 for s in tail if s.last is not None and listing.varies(s))


def _alternation_start(proved_from: int, pieces: Callable[[int], list[Piece]]) -> int:
    """The first ⌊k⌋ from which each interval has a δ that holds and one that does not.

    That is proved from ``proved_from`` on, and a few intervals before it are tried one by one.
    """
    start = proved_from
    while start > max(FIRST, proved_from - _LEAD_IN):
        outcomes = {piece.outcome for piece in pieces(start - 1)} - {ClaimOutcome.OUTSIDE}
        if len({outcome in _HOLDING for outcome in outcomes}) < 2:
            break
        start -= 1
    return start


def _confirm_alternation(listing: _Listing, stretch: Stretch, confirmer: Confirmer) -> None:
    """Prove that the claim holds at every edge and fails inside every interval, or the reverse."""
    confirmer.stretch(stretch)
    others = stretch.inside - listing.like(stretch.at_edge)
    if others != stretch.inside:
        confirmer.recurs(stretch, others)
