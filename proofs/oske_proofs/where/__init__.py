"""The exact set of δ in (0, 1/2) on which an inequality holds.

sympy proposes the set and Z3 proves it. Start reading at `decision.answers`.
"""

from collections import deque

from oske_proofs.where.answer import Answer, Irrational, Outcome, Part, Witness
from oske_proofs.where.parser import parse
from oske_proofs.where.time_limit import decide_within
from oske_proofs.where.tokens import ExpressionError

__all__ = ["Answer", "ExpressionError", "Irrational", "Outcome", "Part", "Witness", "decide"]

SECONDS = 60
PARTS = 6


def decide(text: str, *, seconds: float | None = SECONDS, parts: int = PARTS) -> Answer:
    """Where the text holds. Raises `ExpressionError` if it cannot be read.

    Of infinitely many parts, at least the first ``parts`` are listed. With ``seconds=None`` the
    work runs in this process, which saves starting another, and nothing bounds its time.

    >>> print(*decide("2*delta >= q").holds)
    {1/6} [3/16, 1/2)
    """
    expression = parse(text)
    if seconds is not None:
        return decide_within(seconds, expression, parts)
    from oske_proofs.where.decision import answers

    return deque(answers(expression, parts), maxlen=1)[0]
