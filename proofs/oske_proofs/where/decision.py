"""The decision procedure: the first intervals one by one, then all the rest by stretches."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from itertools import count

from oske_proofs.where import intervals
from oske_proofs.where.answer import Answer, Number, Outcome, Part
from oske_proofs.where.closed_form import closed_form
from oske_proofs.where.confirmation import Confirmer, UnconfirmedError
from oske_proofs.where.expression import Expression
from oske_proofs.where.intervals import FIRST, Piece, Stretch, edge
from oske_proofs.where.witness import find_witness
from oske_spec.exact import HALF

#: The intervals before this one come first, so that a hard tail leaves something to report.
_FIRST_OF_TAIL = 6
#: The most intervals with a change of outcome that are listed unasked, in a finite set.
MAX_WALK = 1000
#: Parts beyond those asked for that are listed in order to reach the start of the alternation.
_LEAD_IN = 40

_UNDEFINED = frozenset({Outcome.ZERO_DENOMINATOR, Outcome.NOT_REAL})


@dataclass
class _Listing:
    """The confirmed parts that have one of the ``wanted`` outcomes, complete ``below`` some δ."""

    wanted: frozenset[Outcome]
    surds: tuple[Fraction, ...]
    pieces: list[Piece] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    below: Number = Fraction(0)

    def add(self, pieces: Sequence[Piece], below: Fraction) -> None:
        for piece in pieces:
            if piece.outcome in self.wanted:
                intervals.extend(self.pieces, piece)
                end = closed_form(piece.end, self.surds)
                if len(self.parts) == len(self.pieces):
                    self.parts[-1] = replace(self.parts[-1], end=end, end_closed=piece.end_closed)
                else:
                    start = end if piece.is_point else closed_form(piece.start, self.surds)
                    self.parts.append(Part(start, end, *piece[2:]))
        self.below = below

    def stop(self) -> None:
        """Drop the last part, whose end may not have been reached."""
        self.below = self.parts.pop().start

    def like(self, outcome: Outcome) -> frozenset[Outcome]:
        """The outcomes that this listing does not tell from the given one."""
        return frozenset({outcome} if outcome in self.wanted else set(Outcome) - self.wanted)

    def varies(self, stretch: Stretch) -> bool:
        return not stretch.inside <= self.like(stretch.at_edge)


def answers(expression: Expression, parts: int) -> Iterator[Answer]:
    """Ever fuller answers. Each is true as it stands, so the work may be stopped at any time."""
    confirmer = Confirmer(expression)
    pieces = cache(partial(_confirmed_pieces, expression, confirmer))
    holds = _Listing(frozenset({Outcome.HOLDS}), expression.surds)
    undefined = _Listing(_UNDEFINED, expression.surds)
    answer = Answer()

    def current() -> Answer:
        return replace(
            answer,
            holds=tuple(holds.parts),
            listed_below=holds.below,
            undefined=tuple(undefined.parts),
            undefined_listed_below=undefined.below,
        )

    def with_witness(places: Sequence[int]) -> Answer:
        found = find_witness(expression, ((j, piece) for j in places for piece in pieces(j)))
        return replace(answer, witness=found)

    try:
        early = range(FIRST, _FIRST_OF_TAIL)
        for j in early:
            holds.add(pieces(j), edge(j + 1))
            undefined.add(pieces(j), edge(j + 1))
            yield current()
        answer = with_witness(early)
        yield current()

        tail = intervals.stretches(expression, _FIRST_OF_TAIL)
        yield from (current() for _ in _walk(holds, tail, pieces, confirmer, parts))
        if answer.witness is None or answer.witness.outcome != Outcome.FAILS:
            answer = with_witness([*early, *(stretch.first for stretch in tail)])
        if holds.varies(tail[-1]):
            yield current()
            _confirm_alternation(holds, tail[-1], confirmer)
            start = _alternation_start(tail[-1].first, pieces)
            answer = replace(answer, verdict="sometimes", alternates_from=start)
        elif holds.below == HALF:
            whole = holds.parts == [Part(Fraction(0), HALF, False, False)]
            answer = replace(
                answer, verdict="always" if whole else "sometimes" if holds.parts else "never"
            )
        else:
            many = _varying(holds, tail)
            reason = (
                f"about {many} intervals need listing; ask for that many parts to have them all"
            )
            answer = replace(answer, reason=reason)
        yield current()
        yield from (current() for _ in _walk(undefined, tail, pieces, confirmer, parts))
    except UnconfirmedError as error:
        if answer.verdict == "unknown":
            answer = replace(answer, reason=str(error))
    yield current()


def _confirmed_pieces(expression: Expression, confirmer: Confirmer, j: int) -> list[Piece]:
    inside = intervals.pieces_inside(expression, j)
    confirmer.interval(j, inside)
    if j == FIRST:
        return inside
    return [Piece(edge(j), edge(j), True, True, intervals.outcome_at_edge(expression, j)), *inside]


def _varying(listing: _Listing, tail: Sequence[Stretch]) -> int:
    return sum(s.last - s.first + 1 for s in tail if s.last is not None and listing.varies(s))


def _walk(
    listing: _Listing,
    tail: Sequence[Stretch],
    pieces: Callable[[int], list[Piece]],
    confirmer: Confirmer,
    parts: int,
) -> Iterator[None]:
    """Complete the listing, or a long one's first parts. Pauses where progress is worth saving."""
    long = listing.varies(tail[-1]) or _varying(listing, tail) > max(MAX_WALK, parts)
    for stretch in tail:
        first, last = stretch.first, stretch.last
        if first != last and not listing.varies(stretch):
            confirmer.stretch(stretch)
            end = HALF if last is None else edge(last + 1)
            listing.add([Piece(edge(first), end, True, False, stretch.at_edge)], end)
            yield
            continue
        for j in count(first) if last is None else range(first, last + 1):
            listing.add(pieces(j), edge(j + 1))
            if long and len(listing.parts) > parts + (0 if last is None else _LEAD_IN):
                listing.stop()
                return
            if j - first < 50 or j % 50 == 0:
                yield


def _alternation_start(proved_from: int, pieces: Callable[[int], list[Piece]]) -> int:
    """The proof starts at a stretch, but the few intervals before it may alternate too."""
    start = proved_from
    while start > max(FIRST, proved_from - _LEAD_IN):
        if len({piece.outcome == Outcome.HOLDS for piece in pieces(start - 1)}) == 1:
            break
        start -= 1
    return start


def _confirm_alternation(listing: _Listing, stretch: Stretch, confirmer: Confirmer) -> None:
    """All the edges are on one side, and each inside has a point on the other."""
    confirmer.stretch(stretch)
    others = stretch.inside - listing.like(stretch.at_edge)
    if others != stretch.inside:
        confirmer.recurs(stretch, others)
