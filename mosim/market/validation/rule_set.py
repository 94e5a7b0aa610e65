"""What the chosen rule set cannot do, or would leave out."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools
from ..book import Book
from ..faults import Fault, Place, listed, warning
from ..settings import AVAILABLE, SETTING, Settings, setting_row
from ..table import Table


def rule_set_faults(book: Book, settings: Settings) -> Iterator[Fault]:
    for key, available in AVAILABLE.items():
        chosen = getattr(settings, key)
        if chosen not in available:
            row = setting_row(book.market, key) if chosen == getattr(book.settings, key) else None
            yield Fault(
                Place() if row is None else book.market.place(row, "value"),
                f"{SETTING[key].title}: this version of mosim does not have '{chosen}'. "
                f"Choose {' or '.join(available)}.",
            )
    if settings.rules not in AVAILABLE["rules"]:
        return
    for what, table, key, stated in _unapplied(book, settings.rules):
        rows = np.flatnonzero(stated)
        if len(rows):
            names = sorted(set(table["unit" if "unit" in table.values else "seller"][rows]) - {""})
            message = f"The {settings.rules} rules do not apply {what}: {listed(names)}."
            yield warning(table.place(rows[0], key), message)


def _unapplied(book: Book, rules: str) -> Iterator[tuple[str, Table, str, Bools]]:
    """Yield each kind of condition that the rule set ignores, with its column and the rows that state it."""
    bids, units = book.bids, book.units
    scalable = units["condition"] == "scalable"
    minimum_power = units["min_power"] > 0
    if rules == "simple":
        yield "indivisible blocks", bids, "indivisible", bids["indivisible"]
        yield "scheduled stops", bids, "stop", bids["stop"]
        for key in ("ramp_up", "ramp_down", "start_up", "shut_down"):
            yield f"the {units.column(key).title}", units, key, units.is_filled(key)
        yield (
            "minimum income",
            units,
            "variable",
            ((units["fixed"] > 0) | (units["variable"] > 0)) & ~scalable,
        )
    else:
        # Beside these two ramps, Min power has a use: it says where they apply.
        minimum_power &= ~units.is_filled("start_up") & ~units.is_filled("shut_down")
    yield "Min power as a least output or demand", units, "min_power", minimum_power
    yield "a block's Minimum", bids, "minimum", bids["minimum"] > 0
    yield "the scalable condition", units, "condition", scalable
    yield "block orders", book.block_orders, "order", ~book.block_orders.is_blank()
    yield "contracts", book.contracts, "kind", ~book.contracts.is_blank()
