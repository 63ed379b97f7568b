"""The claims that a user names: the project's by id, and their own by file or as objects."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import NamedTuple

from oske.errors import InputError, OskeError, UndecidedError
from oske.game.diverted_output import diverted_output
from oske.game.stated import Stated, StatedAdversary, StatedAlgorithm, is_as_stated, statements_in
from oske.proving.second_load import Surroundings, loading_again
from oske.proving.source_lines import refusal_message
from oske.values.numbers import quoted
from oske_proofs.catalogue import CLAIMS, with_support
from oske_proofs.solvers.team import SolverDied
from oske_proofs.trusted.kernel.rules import Proof

#: An id, a ``.py`` file, or what ``theorem`` or ``lower_bound`` returned.
ClaimName = str | os.PathLike[str] | type[StatedAlgorithm] | StatedAdversary


class UserStatement(NamedTuple):
    """A user's theorem or lower bound, and where it came from."""

    #: As ``oske run --algorithm`` takes it.
    name: str
    stated: Stated
    #: The file that states it. None if it was given as an object.
    file: str | None = None


@contextmanager
def steadily_chosen(claims: Iterable[ClaimName]) -> Iterator[dict[Proof, UserStatement | None]]:
    """As `choose`. After the block, a file that states something else at each load is refused."""
    before = Surroundings.now()
    chosen = choose(claims)
    files: dict[str, list[Stated]] = {}
    for own in chosen.values():
        if own and own.file:
            files.setdefault(own.file, []).append(own.stated)
    with loading_again(files, before):
        yield chosen


def choose(claims: Iterable[ClaimName]) -> dict[Proof, UserStatement | None]:
    """The named claims with those that they rest on. No names stand for all of the project's."""
    names = dict.fromkeys(map(_checked_name, claims))
    named = {proof: own for name in names for proof, own in _find(name).items()}
    chosen = {proof: named.get(proof) for proof in with_support(named or CLAIMS.values())}
    ids = [claim.id for claim in chosen]
    for claim in chosen:
        if CLAIMS.get(claim.id, claim) is not claim or ids.count(claim.id) > 1:
            raise InputError(f"the id {claim.id} is taken; the id of a theorem must be new")
    return chosen


@contextmanager
def tracing() -> Iterator[None]:
    """Surrounds a run of the kernel, and turns what stops it into a message."""
    try:
        with diverted_output():
            yield
    except SolverDied as error:
        raise UndecidedError(f"{error}, so nothing counts as proved") from error
    except OskeError:
        raise
    except Exception as error:
        raise InputError(refusal_message(error)) from error


def invariants_file(id: str) -> str:
    """Where a folder of certificates keeps the invariants that were found for a claim."""
    return f"{id}.invariants.json"


def _checked_name(claim: object) -> str | Stated:
    if isinstance(claim, str | os.PathLike):
        return os.fsdecode(claim)
    if isinstance(claim, StatedAdversary):
        return claim.theorem
    if not (isinstance(claim, type) and issubclass(claim, StatedAlgorithm)):
        raise InputError(
            "a claim is an id, a .py file, or what theorem or lower_bound returned, "
            f"not {type(claim).__name__} {quoted(claim)}"
        )
    id = claim.theorem.id
    if not is_as_stated(claim):
        raise InputError(f"{claim.__name__} changes the class of {id}, which says nothing of it")
    if claim.side is not None and len(claim.theorem.sides) > 1:
        raise InputError(f"{id} is about all its algorithms together, so choose no side")
    return claim.theorem


def _find(name: str | Stated) -> dict[Proof, UserStatement | None]:
    if not isinstance(name, str):
        with tracing():
            return {name.proof(): UserStatement(name.id, name)}
    if name in CLAIMS:
        return {CLAIMS[name]: None}
    if not name.endswith(".py"):
        near = get_close_matches(name.lower(), CLAIMS, n=1, cutoff=0.7)
        hint = f"did you mean {near[0]}? " if near else ""
        raise InputError(f"unknown claim {quoted(name)}; {hint}the claims are {', '.join(CLAIMS)}")
    with tracing():
        return {own.stated.proof(): own for own in stated_in(name)}


def stated_in(path: str) -> list[UserStatement]:
    """What the file states, whether or not a name holds it, and what it imports by name."""
    found = statements_in(path)
    if not found:
        raise InputError(f"{path}, line 1: it states no theorem; call oske.proofkit.theorem")
    return [UserStatement(f"{path}:{name}", stated, path) for stated, name in found.items()]
