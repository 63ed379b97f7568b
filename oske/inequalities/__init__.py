"""The exact set of δ on which a claim holds, for all values that meet its hypotheses.

sympy proposes the set and Z3 proves it. Start at `reading.question.ask` and `decision.answers`.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from oske.inequalities.answer import Answer, Irrational, Outcome, Part, Reading, Witness
from oske.inequalities.reading.question import Question, ask
from oske.inequalities.reading.tokens import ExpressionError
from oske.inequalities.values import value_at
from oske_proofs.workers import Worker

__all__ = [
    "Answer",
    "ExpressionError",
    "Irrational",
    "Outcome",
    "Part",
    "Reading",
    "Witness",
    "decide",
    "value_at",
]

SECONDS = 60
PARTS = 6


def decide(
    text: str,
    *,
    variables: Sequence[str] = (),
    given: Sequence[str] = (),
    let: Sequence[str] = (),
    range: str | None = None,
    macros: str = "",
    seconds: float | None = SECONDS,
    parts: int = PARTS,
) -> Answer:
    """Where the text holds. Raises `ExpressionError` if it cannot be read.

    ``macros`` is the text of a LaTeX file. Of infinitely many parts, at least the first ``parts``
    are listed. With ``seconds=None`` the work runs in this process, which saves starting another,
    and nothing bounds its time.

    >>> print(*decide("2*delta >= q").holds)
    {1/6} [3/16, 1/2)
    >>> print(*decide("y < 1/2", variables=["y"], given=["y <= 3delta"]).holds)
    (0, 1/6)
    """
    question = ask(text, variables, given, let, range, macros)
    if seconds is not None:
        return _decide_within(seconds, question, parts)
    from oske.inequalities.decision import answers

    return deque(answers(question, parts), maxlen=1)[0]


def _decide_within(seconds: float, question: Question, parts: int) -> Answer:
    """The fullest answer that a worker reaches in the time. Z3 and sympy keep to no limit."""
    answer, deadline = Answer(understood=question.reading), monotonic() + seconds
    with Worker("oske.inequalities.worker") as worker:
        worker.send((question, parts))
        try:
            while message := worker.receive(deadline - monotonic()):
                if isinstance(message, ExpressionError):
                    raise message
                answer = message
            last_words = worker.log().rpartition("\n")[2]
            reason = f"the worker stopped: {last_words or 'it was killed'}"
        except TimeoutError:
            reason = f"the time limit of {seconds:g} s was reached"
    if answer.verdict != "unknown" or answer.reason:
        return answer
    return replace(answer, reason=reason)
