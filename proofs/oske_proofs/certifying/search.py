"""A search process: answers each question with a certificate, or says why it has none."""

from typing import Any

from z3 import Z3Exception

from oske_proofs.certifying.arithmetic import NotFound
from oske_proofs.certifying.cases import refutation
from oske_proofs.certifying.points import point
from oske_proofs.solvers.drivers import ask_z3
from oske_proofs.trusted.checker.formulas import Formula, Rejected
from oske_proofs.workers import Receive, Send


def certificate(text: str, for_model: bool = False, seconds: float = 20) -> dict[str, Any]:
    """The content of a certificate for this question.

    Raises `NotFound`, and `Rejected` for a question that the checker cannot read.
    """
    symbols = list(Formula(text).sorts)
    status, *values = ask_z3(text, seconds / 2, 0, symbols)
    if status == "sat":
        return {"answer": "sat", **point(dict(zip(symbols, values, strict=True)))}
    if for_model:
        # Such a file would be kept, so it must not record that this run was short of time.
        if status != "unsat":
            raise NotFound("the solver gave no answer")
        return {"answer": "none found"}
    return {"answer": "unsat", **refutation(text)}


def serve(receive: Receive, send: Send) -> None:
    while True:
        try:
            send(certificate(*receive()))
        except (NotFound, Rejected, Z3Exception, RecursionError) as error:
            send(f"no certificate was found: {error}")
