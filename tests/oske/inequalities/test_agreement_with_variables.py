"""Generated claims in two variables, against the spec's exact numbers.

At one δ each comparison is a line in the plane of m and y. A point from every cell, edge and corner
of their arrangement decides the claim for all values, and that shares no code with the decision.
"""

import operator
from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oske.inequalities import decide, decision
from oske_spec import bounds
from oske_spec.exact import HALF


class Piece(NamedTuple):
    plain: str
    latex: str
    at: object
    lines: tuple = ()

    def __repr__(self):
        return self.plain


def constant(text, latex=None):
    return Piece(f"({text})", latex or f"({text})", lambda _: Fraction(text))


ZERO, ONE = constant("0"), constant("1")
CONSTANTS = [*map(constant, ["1", "0", "-1", "2"]), constant("1/2", r"\frac12")]
SLOPE = Piece("(5delta - 1)", r"\left(5\delta-1\right)", lambda b: 5 * b.delta - 1)
FLOOR = Piece("floor(k)", r"\lfloor \tfrac{2}{1-2\delta} \rfloor", lambda b: Fraction(b.floor_k))
FIXED = [*map(constant, ["0.3", "1"])]
LINEAR = [
    Piece("2delta", r"2\delta", lambda b: 2 * b.delta),
    Piece("1 - 3delta", r"1-3\,\delta", lambda b: 1 - 3 * b.delta),
]
X = Piece("x", r"\frac{2-2\delta}{3-2\delta}", lambda b: bounds.x(b.delta))
Q = Piece("q", "q", lambda b: b.q)
C_BAR = Piece("c", r"\overline{c}", lambda b: b.target)
RATIO = Piece("ratio/8", r"\frac c8", lambda b: 1 / b.target / 8)
#: Slopes and levels. With all of them in one claim, Z3 can need a minute or give up.
FAMILIES = {
    "delta": ([SLOPE, *CONSTANTS], [*LINEAR, X, *FIXED]),
    "floor": ([FLOOR, *CONSTANTS], [*LINEAR, *FIXED]),
    "q": (CONSTANTS, [Q, X, *LINEAR, *FIXED]),
    "c": (CONSTANTS, [C_BAR, *LINEAR]),
    "ratio": (CONSTANTS, [RATIO, *FIXED]),
}
SIGNS = [
    Piece("<=", r"&\le", operator.le),
    Piece("<", "<", operator.lt),
    Piece(">=", r"\geq", operator.ge),
    Piece(">", ">", operator.gt),
    Piece("=", "&=", operator.eq),
    Piece("!=", r"\ne", operator.ne),
]
CONNECTIVES = [
    Piece("and", r"\text{ and }", operator.and_),
    Piece("or", r"\lor", operator.or_),
]


def comparison(a, b, sign, level):
    return Piece(
        f"{a.plain}*m + {b.plain}*y_1 {sign.plain} {level.plain}",
        rf"{a.latex} m + {b.latex} \cdot y_{{1}} {sign.latex} {level.latex}",
        lambda at, m, y: sign.at(a.at(at) * m + b.at(at) * y, level.at(at)),
        ((a, b, level),),
    )


def joined(left, word, right):
    return Piece(
        f"{left.plain} {word.plain} {right.plain}",
        f"{left.latex} {word.latex} {right.latex}",
        lambda *point: word.at(left.at(*point), right.at(*point)),
        left.lines + right.lines,
    )


@st.composite
def questions(draw, slopes, levels):
    """A claim and its hypotheses. Without bounds, nearly every claim would fail at every δ."""

    def pick(options):
        return draw(st.sampled_from(options))

    def condition():
        def one():
            return comparison(pick(slopes), pick(slopes), pick(SIGNS), pick(levels))

        return joined(one(), pick(CONNECTIVES), one()) if draw(st.booleans()) else one()

    def between(a, b):
        lower = comparison(a, b, pick(SIGNS[2:4]), ZERO)
        return joined(lower, CONNECTIVES[0], comparison(a, b, pick(SIGNS[:2]), pick(levels)))

    more = [condition()] if draw(st.booleans()) else []
    return condition(), between(ONE, ZERO), between(ZERO, ONE), *more


def samples(cuts):
    cuts = sorted(set(cuts)) or [Fraction(0)]
    return [cuts[0] - 1, *cuts, *((a + b) / 2 for a, b in pairwise(cuts)), cuts[-1] + 1]


def points(pieces, at):
    lines = {tuple(part.at(at) for part in line) for piece in pieces for line in piece.lines}
    upright = [level / a for a, b, level in lines if a and not b]
    corners = [
        (e * d - b * f) / (a * d - b * c)
        for (a, b, e), (c, d, f) in combinations(lines, 2)
        if a * d != b * c
    ]
    for m in samples(upright + corners):
        for y in samples((level - a * m) / b for a, b, level in lines if b):
            yield m, y


def contains(parts, delta):
    return any(
        (part.start < delta or (part.start_closed and part.start == delta))
        and (delta < part.end or (part.end_closed and part.end == delta))
        for part in parts
    )


@pytest.mark.slow
@pytest.mark.parametrize("notation", ["plain", "latex"])
@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=5)
@given(data=st.data(), drawn=st.fractions(Fraction(1, 100), Fraction(49, 100), max_denominator=100))
def test_the_set_agrees_with_exact_evaluation(family, notation, data, drawn):
    claim, *hypotheses = data.draw(questions(*FAMILIES[family]))
    text, *given_texts = (
        piece.plain if notation == "plain" else f"${piece.latex}$" for piece in [claim, *hypotheses]
    )
    with patch.multiple(decision, MAX_WALK=10, _LEAD_IN=2):
        answer = decide(text, variables=["m,y_1"], given=given_texts, seconds=None, parts=2)
    assert answer.verdict != "unknown" or "need listing" in answer.reason

    ends = {
        end for part in (*answer.holds[:2], *answer.vacuous[:1]) for end in (part.start, part.end)
    }
    beside = {Fraction(round(float(end) * 1000) + step, 1000) for end in ends for step in (-1, 1)}
    exact = {end for end in ends if isinstance(end, Fraction)}
    for delta in beside | exact | {Fraction(1, 6), Fraction(1, 5), drawn}:
        if 0 < delta < HALF and delta < answer.listed_below:
            at = bounds.irrevocable(delta)
            allowed = [
                point
                for point in points([claim, *hypotheses], at)
                if all(hypothesis.at(at, *point) for hypothesis in hypotheses)
            ]
            assert contains(answer.holds, delta) == all(claim.at(at, *each) for each in allowed)
            if delta < answer.vacuous_listed_below:
                assert contains(answer.vacuous, delta) == (not allowed)

    assert (answer.witness is None) == (answer.verdict == "always")
    point = answer.witness and (answer.witness.delta, *answer.witness.values.values())
    if point and all(isinstance(number, Fraction) for number in point):
        at = bounds.irrevocable(point[0])
        assert all(hypothesis.at(at, *point[1:]) for hypothesis in hypotheses)
        assert not claim.at(at, *point[1:])
