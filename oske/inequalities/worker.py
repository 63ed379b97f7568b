"""The process that does the work. It reads one task and sends ever fuller answers."""

import z3

from oske.inequalities.decision import answers
from oske.inequalities.reading.tokens import ExpressionError
from oske_proofs.workers import Receive, Send

_MEGABYTES = 2000


def serve(receive: Receive, send: Send) -> None:
    z3.set_param(memory_max_size=_MEGABYTES)
    try:
        for answer in answers(*receive()):
            send(answer)
    except ExpressionError as error:
        send(error)
