"""The process that does the work. It reads one task and writes ever fuller answers."""

import os
import pickle
import sys
from threading import Thread

import z3

from oske_proofs.where.decision import answers

_MEGABYTES = 2000


def _exit_with_parent() -> None:
    """The input closes when the parent ends, even if it was killed."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    expression, parts = pickle.load(sys.stdin.buffer)
    Thread(target=_exit_with_parent, daemon=True).start()
    sys.set_int_max_str_digits(0)
    z3.set_param(memory_max_size=_MEGABYTES)
    for answer in answers(expression, parts):
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.flush()
    # Tearing down sympy and Z3 takes longer than a simple decision.
    os._exit(0)


if __name__ == "__main__":
    main()
