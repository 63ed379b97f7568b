"""The warning that a run has left what a user's theorem assumes."""

from collections.abc import Iterator

from oske.budget.ledger import Ledger
from oske.game.contender import Contender
from oske.game.statements import Statement
from oske.values.numbers import fraction
from oske.values.text import spans
from oske_spec.rules import Item


def assumption_warnings(ledger: Ledger, contender: Contender) -> Iterator[str]:
    statement = contender.statement
    if statement is Statement:  # The algorithm comes with no theorem, so it assumes nothing.
        return
    items = ledger.forecast.announce(ledger.capacity, ledger.model)
    allows = statement.terms(fraction(items.delta), items.model).allows
    broken = [
        item.position
        for item, size in zip(items, ledger.sizes, strict=False)
        if not allows(
            Item(item.position, *map(fraction, item[1:])), fraction(size / ledger.capacity)
        )
    ]
    if broken:
        where = f"position {spans(broken, at_most=5)}"
        yield f"what {contender.name} assumes fails at {where}, so its share is not promised"
