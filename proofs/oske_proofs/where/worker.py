"""The process that does the work. It reads one task and writes ever fuller answers."""

import os
import pickle
import sys

import z3

from oske_proofs.where.attempt import exit_when_closed
from oske_proofs.where.decision import answers

_MEGABYTES = 2000


def main() -> None:
    expression, parts = pickle.load(sys.stdin.buffer)
    exit_when_closed(sys.stdin.fileno())
    sys.set_int_max_str_digits(0)
    z3.set_param(memory_max_size=_MEGABYTES)
    for answer in answers(expression, parts):
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.flush()
    # Tearing down sympy and Z3 takes longer than a simple decision.
    os._exit(0)


if __name__ == "__main__":
    main()
