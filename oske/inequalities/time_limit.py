"""Reads a question here, and decides it in a process that is stopped at the time limit."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from oske.inequalities.answer import WhereAnswer
from oske.inequalities.reading.question import WhereQuestion, ask
from oske.inequalities.reading.tokens import ExpressionError
from oske_proofs.workers import Worker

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
) -> WhereAnswer:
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


def _decide_within(seconds: float, question: WhereQuestion, parts: int) -> WhereAnswer:
    """The fullest answer that a worker sends in time. Z3 and sympy cannot be interrupted."""
    answer, deadline = WhereAnswer(understood=question.reading), monotonic() + seconds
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
