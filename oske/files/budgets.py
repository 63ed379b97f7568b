"""A table file as a run: its settings, its accuracies, and the rows that are already decided."""

from dataclasses import replace
from itertools import repeat

from gmpy2 import mpq

from oske.budget.forecast import Forecast
from oske.budget.ledger import Ledger
from oske.errors import InputError
from oske.files.tables import Table, read_option
from oske.values.numbers import positive, read_delta


def open_budget(
    table: Table,
    delta: str | None = None,
    capacity: str | None = None,
    algorithm: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> Ledger:
    """The run after the rows that have an actual size. Options override the file's settings."""
    delta = delta and read_option(delta, table.style, "--delta")
    capacity = capacity and read_option(capacity, table.style, "--capacity")
    if delta and delta.strip().endswith("%") and not multiplicative:
        # Making the whole run multiplicative would turn the rows' own plain deltas into shares.
        if _plain_delta(table) is None:
            multiplicative = True
        else:
            table, delta = _with_share(table, mpq(read_delta(delta, True))), None
    decided, answers = len(table.actuals), table.packed or ()
    # A row with no actual size may say "no", since that is how an empty check box is saved.
    if any(open_rows := answers[decided:]):
        place = table.place(decided + open_rows.index(True))
        raise InputError(f"{place}: the item is marked as packed, but its actual size is blank")
    in_shares = delta is None and table.delta_is_percentage
    if in_shares and not multiplicative and (position := _plain_delta(table)) is not None:
        raise InputError(
            f"{table.place(position)}: this delta is a plain number, the file's is a share; "
            "give --multiplicative if both are shares, or else give the item low and high"
        )
    forecast = Forecast(
        table.estimates,
        table.delta if delta is None else mpq(read_delta(delta, multiplicative)),
        multiplicative or in_shares,
        table.deltas,
        table.percentages,
        table.lows,
        table.highs,
        table.place,
        table.style.show,
    )
    budget = next(given for given in (capacity, table.capacity, 1) if given is not None)
    ledger = Ledger(forecast, mpq(positive(budget, "the capacity")), algorithm, removal)
    ledger.replay(table.actuals, answers[:decided], table.unpriced)
    return ledger


def _plain_delta(table: Table) -> int | None:
    """The first position whose own δ is no percentage."""
    own = zip(table.deltas or (), table.percentages or repeat(False), strict=False)
    plain = (at for at, (delta, share) in enumerate(own) if delta is not None and not share)
    return next(plain, None)


def _with_share(table: Table, share: mpq) -> Table:
    """The table with this percentage in each blank of its column of deltas, and no common δ."""
    own = list(zip(table.deltas or (), table.percentages or repeat(False), strict=False))
    return replace(
        table,
        deltas=[share if delta is None else delta for delta, _ in own],
        percentages=[delta is None or is_share for delta, is_share in own],
        delta=None,
        delta_is_percentage=False,
    )
