"""What the search asks of a Horn solver's process, and what it gets back. Formulas are SMT-LIB."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

SCAN, PLAY = "scan", "play"


class State(NamedTuple):
    system: str
    parts: dict[str, str]
    #: What each of the user's invariants says of it.
    hints: dict[str, str]


class Step(NamedTuple):
    """If ``before`` are reached and ``given`` holds, ``safe`` must, and ``after`` is reached."""

    name: str
    before: list[State]
    after: State | None
    safe: str
    #: In the step that ends the game: the gain, the rival's load, the share, and if that is
    #: one irrational number, its square.
    shows: dict[str, str]
    given: str
    sorts: dict[str, type]


class Problem(NamedTuple):
    steps: list[Step]
    #: Spacer's.
    options: Mapping[str, Any]
    #: Where the share varies, the goal is exact at these values of it and stronger between them.
    shares: tuple[Fraction, ...] = ()
    #: Only plans that some scan gives are guessed. It is slower, and seldom needed.
    real_plans: bool = False
    #: Only moves that the runtime can repeat are made, so it can find a game but no proof.
    real_moves: bool = False


class Trace(NamedTuple):
    """A game that breaks the goal as the solver sees it."""

    estimates: tuple[Fraction, ...]
    sizes: tuple[Fraction, ...]
    #: By name: δ and the parameters, unless they are fixed.
    bounds: dict[str, Fraction]
    #: What was due at the end. None if the game broke a rule before that.
    share: Fraction | None
    #: Whether a product of two variables was taken for an arbitrary number.
    nonlinear: bool
