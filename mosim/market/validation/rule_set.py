"""What the chosen rule set would leave out."""

from collections.abc import Iterator

import numpy as np

from ...language import later, tr
from ..arrays import WH, Bools
from ..book import Book
from ..faults import Fault, Place, listed, warning
from ..settings import Settings
from ..table import Table

_APPLIED = {
    "simple": (),
    "spanish": (
        later("indivisible blocks"),
        later("scheduled stops"),
        later("ramps"),
        later("start-up and shut-down ramps"),
        later("minimum income"),
    ),
    "welfare": (
        later("indivisible blocks"),
        later("ramps"),
        later("start-up and shut-down ramps"),
        later("minimum output"),
        later("minimum demand"),
        later("minimum volumes"),
    ),
    "european": (
        later("indivisible blocks"),
        later("scheduled stops"),
        later("ramps"),
        later("minimum income"),
        later("minimum volumes"),
        later("the scalable condition"),
        later("block orders"),
    ),
}


def rule_set_faults(book: Book, settings: Settings) -> Iterator[Fault]:
    yield from _dropped_conditions(book, settings.rules)
    if settings.optimises and (settings.ramp_rule, settings.indivisibility) != ("step", "whole"):
        message = tr("Ramp rule and Indivisibility are settings of the spanish rules only.")
        yield Fault(Place(sheet=tr("Market")), message, is_error=False, is_prominent=True)
    if settings.rules == "welfare":
        yield from _unreachable_minimums(book)


def _dropped_conditions(book: Book, rules: str) -> Iterator[Fault]:
    """Yield one warning for all of them, so that whoever reads it has seen the one that moves the price."""
    units_of: dict[str, list[str]] = {}
    places = []
    for what, columns in _conditions(book, rules).items():
        stated = [(table, key, np.flatnonzero(rows)) for table, key, rows in columns if rows.any()]
        if stated and what not in _APPLIED[rules]:
            units_of[tr(what)] = sorted(
                {name for table, _, rows in stated for name in table["unit"][rows]} - {""}
            )
            table, key, rows = stated[0]
            places.append(table.place(rows[0], key))
    if places:
        yield Fault(places[0], _dropped_message(rules, units_of), is_error=False, is_prominent=True)


def _dropped_message(rules: str, units_of: dict[str, list[str]]) -> str:
    if len(units_of) == 1:
        ((what, units),) = units_of.items()
        return tr(
            "The {rules} rules do not apply {conditions}: {units}.",
            rules=tr(rules),
            conditions=what,
            units=listed(units),
        )
    kinds = [f"{what} ({listed(units, most=3)})" for what, units in units_of.items()]
    return tr(
        "The {rules} rules do not apply {conditions} or {last}.",
        rules=tr(rules),
        conditions=", ".join(kinds[:-1]),
        last=kinds[-1],
    )


def _conditions(book: Book, rules: str) -> dict[str, list[tuple[Table, str, Bools]]]:
    """Return each kind of condition, with its columns and the rows that state it.

    The weightiest comes first: those that can keep a unit out for the whole day, then those that can keep
    it out of a period, then those that only trim it. A scheduled stop merely softens a minimum income.
    """
    bids, units, auction = book.bids, book.units, book.auction
    scalable, least = units["condition"] == "scalable", units["min_power"] > 0
    buys = np.isin(np.arange(len(units)), auction.units.row[~auction.units.sells])
    bid_buys = np.append(~auction.units.sells, False)[auction.bid_units]
    # Under the Spanish rules, Min power has a use beside these two ramps: it says where they apply.
    has_use = (units.is_filled("start_up") | units.is_filled("shut_down")) & (rules == "spanish")
    has_ramp = units.is_filled("ramp_up") | units.is_filled("ramp_down")
    has_orders = np.isin(np.arange(len(units)), auction.units.row[auction.orders.unit])
    return {
        later("minimum income"): [
            (units, key, (units[key] > 0) & ~scalable) for key in ("variable", "fixed")
        ],
        later("the scalable condition"): [(units, "condition", scalable)],
        later("a variable term in a scalable order"): [
            (units, "variable", scalable & (units["variable"] > 0))
        ],
        later("block orders"): [(book.block_orders, "order", ~book.block_orders.is_blank())],
        later("minimum volumes"): [(bids, "minimum", (bids["minimum"] > 0) & ~bid_buys)],
        later("minimum output"): [(units, "min_power", least & ~buys & ~has_use)],
        later("minimum demand"): [
            (units, "min_power", least & buys),
            (bids, "minimum", (bids["minimum"] > 0) & bid_buys),
        ],
        later("indivisible blocks"): [(bids, "indivisible", bids["indivisible"])],
        later("ramps"): [(units, key, units.is_filled(key)) for key in ("ramp_up", "ramp_down")],
        later("start-up and shut-down ramps"): [
            (units, key, units.is_filled(key)) for key in ("start_up", "shut_down")
        ],
        later("a unit's ramps to its block orders"): [
            (units, "unit", has_ramp & has_orders & (rules == "european"))
        ],
        later("scheduled stops"): [(bids, "stop", bids["stop"])],
    }


def _unreachable_minimums(book: Book) -> Iterator[Fault]:
    units = book.auction.units
    for unit in np.flatnonzero(
        units.sells & (units.start_up < units.minimum) & (units.initial < units.minimum)
    ):
        if np.maximum(units.initial[unit], 0) + units.start_up[unit] < units.minimum[unit]:
            yield warning(
                book.units.place(units.row[unit], "min_power"),
                tr(
                    "Once stopped, {unit} can never start: its start-up ramp reaches {ramp:g} MWh, and its "
                    "minimum output is {minimum:g} MWh.",
                    unit=units.name[unit],
                    ramp=units.start_up[unit] / WH,
                    minimum=units.minimum[unit] / WH,
                ),
            )
