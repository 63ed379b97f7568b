"""The tool behind ``oske where``: the exact set of δ on which an inequality holds.

A question goes one way. `interface` checks the user's arguments, `reading` turns the texts into an
`expression`, `time_limit` starts a worker, and there `decision` works out the `answer`: sympy
proposes the set and Z3 proves it. `values` only evaluates a term at one δ.
"""

from oske.inequalities.answer import ClaimOutcome
from oske.inequalities.reading.tokens import ExpressionError
from oske.inequalities.time_limit import decide
from oske.inequalities.values import value_at

__all__ = ["ClaimOutcome", "ExpressionError", "decide", "value_at"]
