"""Deciding in a process that can be killed, since neither Z3 nor sympy keeps to a time limit."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from tempfile import TemporaryFile
from threading import Timer
from time import monotonic
from typing import IO, cast

from oske_proofs.where.answer import Answer
from oske_proofs.where.expression import Expression


def decide_within(seconds: float, expression: Expression, parts: int) -> Answer:
    """The fullest answer that the worker reaches in the time."""
    answer, start = Answer(), monotonic()
    # -P keeps a user's own z3.py or sympy.py in the working folder out of the worker.
    command = [sys.executable, "-P", "-m", "oske_proofs.where.worker"]
    pipe = subprocess.PIPE
    with (
        TemporaryFile() as log,
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log) as worker,
    ):
        tasks, answers = cast(IO[bytes], worker.stdin), cast(IO[bytes], worker.stdout)
        timer = Timer(seconds, worker.kill)
        try:
            timer.start()
            with suppress(EOFError, pickle.UnpicklingError, BrokenPipeError):
                os.write(tasks.fileno(), pickle.dumps((expression, parts)))
                while True:
                    answer = pickle.load(answers)
        finally:
            timer.cancel()
            worker.kill()
        log.seek(0)
        last_words = log.read().decode(errors="replace").strip().rpartition("\n")[2]
    if answer.verdict != "unknown" or answer.reason:
        return answer
    if monotonic() - start >= seconds:
        return replace(answer, reason=f"the time limit of {seconds:g} s was reached")
    return replace(answer, reason=f"the worker stopped: {last_words or 'it was killed'}")
