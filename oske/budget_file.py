"""A table file as a run: its settings, its accuracies, and the rows that are already decided."""

from gmpy2 import mpq

from oske.errors import InputError
from oske.forecast import Forecast
from oske.ledger import Ledger
from oske.numbers import positive, read_delta
from oske.tables import Table


def open_budget(
    table: Table,
    delta: str | None = None,
    capacity: str | None = None,
    algorithm: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> Ledger:
    """The run after the rows that have an actual size. Options override the file's settings."""
    decided, answers = len(table.actuals), table.packed or ()
    # A column of check boxes says "no" on every row that is still open.
    if any(open_rows := answers[decided:]):
        place = table.place(decided + open_rows.index(True))
        raise InputError(f"{place}: the item is marked as packed, but its actual size is blank")
    forecast = Forecast(
        table.estimates,
        table.delta if delta is None else mpq(read_delta(delta, multiplicative)),
        multiplicative or (delta is None and table.delta_is_percentage),
        table.deltas,
        table.percentages,
        table.lows,
        table.highs,
        table.place,
    )
    budget = next(given for given in (capacity, table.capacity, 1) if given is not None)
    ledger = Ledger(forecast, mpq(positive(budget, "the capacity")), algorithm, removal)
    ledger.replay(table.actuals, answers[:decided])
    return ledger
