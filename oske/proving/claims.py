"""The claims that a user names: the project's by id, and their own by file."""

import linecache
import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from difflib import get_close_matches
from itertools import dropwhile
from typing import NamedTuple

from oske.errors import InputError, OskeError, UndecidedError
from oske.game.stated import is_as_stated
from oske.game.user_classes import members
from oske.values.numbers import quoted
from oske_proofs.catalogue import CLAIMS, with_support
from oske_proofs.solvers.team import SolverDied
from oske_proofs.trusted.kernel.places import MACHINERY, TraceError, is_library
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.trusted.statements.lower_bounds import LowerBound
from oske_proofs.trusted.statements.theorems import Theorem


class Own(NamedTuple):
    """A user's statement."""

    #: As ``oske run --algorithm`` takes it.
    name: str
    stated: Theorem | LowerBound


def choose(claims: Iterable[str | os.PathLike[str]]) -> dict[Proof, Own | None]:
    """The named claims with those that they rest on. No names stand for all of the project's."""
    names = list(dict.fromkeys(os.fspath(name) for name in claims))
    named = {proof: own for name in names for proof, own in _find(name).items()}
    chosen = {proof: named.get(proof) for proof in with_support(named or CLAIMS.values())}
    ids = [claim.id for claim in chosen]
    for claim in chosen:
        if CLAIMS.get(claim.id, claim) is not claim or ids.count(claim.id) > 1:
            raise InputError(f"the id {claim.id} is taken; the id of a theorem must be new")
    return chosen


@contextmanager
def tracing(claims: Iterable[str | os.PathLike[str]] = ()) -> Iterator[None]:
    """Surrounds a run of the kernel, and turns what stops it into a message."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except SolverDied as error:
        raise UndecidedError(f"{error}, so nothing counts as proved") from error
    except OskeError:
        raise
    except Exception as error:
        raise InputError(_untraceable(error)) from error


def _find(name: str) -> dict[Proof, Own | None]:
    if name in CLAIMS:
        return {CLAIMS[name]: None}
    if not name.endswith(".py"):
        near = get_close_matches(name.lower(), CLAIMS, n=1, cutoff=0.7)
        hint = f"did you mean {near[0]}? " if near else ""
        raise InputError(f"unknown claim {quoted(name)}; {hint}the claims are {', '.join(CLAIMS)}")
    with tracing():
        return {own.stated.proof(): own for own in stated_in(name)}


def stated_in(path: str) -> list[Own]:
    """What the file states, whether or not a name holds it, and what it imports by name."""
    found: dict[Theorem | LowerBound, str] = {}
    for name, member in members(path):
        stated = getattr(member, "stated", None)
        # A name may hold the theorem with some of its parameters chosen.
        if isinstance(stated, Theorem | LowerBound) and (
            stated not in found or (is_as_stated(member) and member.theorem is stated)
        ):
            found[stated] = f"{path}:{name}"
    if not found:
        raise InputError(f"{path}, line 1: it states no theorem; call oske.proofkit.theorem")
    return [Own(name, stated) for stated, name in found.items()]


def _untraceable(error: Exception) -> str:
    """The message, at the innermost line of the user's that led to it."""
    frames = traceback.extract_tb(error.__traceback__)
    inner = dropwhile(lambda frame: not frame.filename.startswith(MACHINERY), frames)
    places = [getattr(error, "place", ""), *(f"{each.filename}:{each.lineno}" for each in inner)]
    places = [place for place in places if place]
    theirs = [place for place in places if not is_library(place)]
    spec = [place for place in places if "oske_spec" in place]
    cause = f"{error}" if isinstance(error, TraceError) else f"{type(error).__name__}: {error}"
    if isinstance(error, TypeError) and "Rational" in cause:
        cause = (
            "Fraction takes constants only; every size is exact, and a * Fraction(1) / b divides"
        )
    if not (theirs or spec):
        return f"the code cannot be proved: {cause}"
    file, _, line = (theirs or spec)[-1].rpartition(":")
    source = linecache.getline(file, int(line)).strip()
    return f"the code cannot be proved ({file}, line {line}): {cause}\n  {source}"
