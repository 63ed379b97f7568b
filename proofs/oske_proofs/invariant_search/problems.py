"""What the search asks of a worker process, and what it gets back. Formulas are SMT-LIB."""

import operator
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

SCAN, PLAY = "scan", "play"
#: Names of parts of a state. During play the plan is a guess, beside the scan of the items so far.
GUESS, SCANNED = "state.plan", "state.scanned"
BOUNDS, POSITION, RIVAL = "state.bounds", "state.position", "state.rival"
#: The root of a number counts as a part too, under a name that starts so.
ROOT = "sqrt("
#: The symbols for what a step is given.
ESTIMATE, SIZE, FILLER = "estimate[position]", "size", "filler"

#: The further lists of clauses in `oske_proofs.invariant_search.found`.
POSSIBLE, IF_POSSIBLE = "possible", "if_possible"

#: A sum of parts, as their factors by name, with a sign and a bound. The numbers are text.
Comparison = tuple[Mapping[str, str], str, str]
SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
NEGATED = {"<": ">=", "<=": ">", "==": "!=", "!=": "==", ">=": "<", ">": "<="}

#: A state of a real game, by the names of its parts.
Sample = dict[str, float]


def is_constant(name: str) -> bool:
    """Whether this part stays the same all through the play of one game."""
    return name.startswith((GUESS, BOUNDS, ROOT, "state.capacity"))


class State(NamedTuple):
    """A symbolic state of the scan or of the play."""

    system: str
    #: A term for each name in `oske_proofs.invariant_search.parts`.
    parts: dict[str, str]
    #: What each of the user's invariants says of it.
    hints: dict[str, str]


class Step(NamedTuple):
    """If ``before`` are reached and ``given`` holds, ``safe`` must, and ``after`` is reached."""

    name: str
    before: list[State]
    after: State | None
    safe: str
    #: In the step that ends the game: the gain, the rival's load, the share, and if that has
    #: a root in it, its square.
    shows: dict[str, str]
    given: str
    sorts: dict[str, type]
    #: Whether the tracer could not follow some path. Such a path counts as unsafe.
    has_refusal: bool


class Problem(NamedTuple):
    """Whether any step can be unsafe, and how a worker is to find out."""

    steps: list[Step]
    #: The options of Spacer, the Horn solver.
    options: Mapping[str, Any]
    #: Where the share varies, the goal is exact at these values of it and stronger between them.
    shares: tuple[Fraction, ...] = ()
    #: Only plans that some scan gives are guessed. It is slower, and seldom needed.
    real_plans: bool = False
    #: Only moves that the runtime can repeat are made, so it can find a game but no proof.
    real_moves: bool = False
    #: If there are any, lemmas are learned from them first, and the cases are solved one by one.
    samples: Sequence[Sample] = ()


class Trace(NamedTuple):
    """A game that breaks the goal as the solver sees it."""

    estimates: tuple[Fraction, ...]
    sizes: tuple[Fraction, ...]
    #: By name: δ and the parameters, unless they are fixed.
    bounds: dict[str, Fraction]
    #: What was due at the end. None if the game broke a rule before that.
    share: Fraction | None
    #: The factors of each product that the solver knew only roughly, as the names of symbols.
    products: tuple[tuple[str, ...], ...]
