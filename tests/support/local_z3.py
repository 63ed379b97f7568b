"""Z3 in the tests' own process, with each answer kept.

Starting a solver's process takes longer than a small proof, and most tests prove variants of a few
claims, which share nearly all their questions.
"""

from functools import cache
from threading import Lock
from types import SimpleNamespace

from oske_proofs.solvers.drivers import ask_z3
from oske_proofs.trusted.kernel.obligations import Answer, Examination, Failure
from oske_proofs.trusted.kernel.prover import closure

_ONE_AT_A_TIME = Lock()


@cache
def reply(text, seconds, wanted):
    """What a solver's process would send."""
    with _ONE_AT_A_TIME:
        return tuple(ask_z3(text, seconds, 0, list(wanted)))


def ask(text, wanted=()):
    status, *values = reply(text, 20, wanted)
    return Answer(status, dict(zip(wanted, values, strict=False)), 0)


#: An oracle for the kernel.
Z3 = SimpleNamespace(seed=0, decide=ask, model=ask)


def refutations(claim):
    """Each reason for which the kernel refutes the claim, found only when it is asked for.

    The claims that it rests on are not proved, since they have no part in the verdict "refuted".
    """
    # A claim's own proof comes last, and a fault in its statement shows there.
    own = [proof for proof in reversed(closure([claim])) if proof.id == claim.id]
    for proof in own:
        for scenario in proof.scenarios:
            try:
                Examination(proof, scenario, Z3).run()
            except Failure as failure:
                if failure.status == "refuted":
                    yield failure.reason


def is_refuted(claim):
    return any(refutations(claim))
