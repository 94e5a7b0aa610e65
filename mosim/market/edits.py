"""Edits that span several cells or sheets. Each returns a new table or book."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..arrays import WH, Bools, Floats, Ints
from ..faults import refusal
from ..language import tr
from ..sheets.table import Table
from .book import Book

_UNIT_COLUMNS = (
    ("bids", "unit"),
    ("units", "unit"),
    ("block_orders", "unit"),
    ("contracts", "seller"),
    ("contracts", "buyer"),
)


def with_numbers(table: Table, key: str, rows: Ints, numbers: Floats) -> Table:
    """Return the table with these numbers in a column, in its own measure. A NaN leaves its cell alone."""
    given = ~np.isnan(numbers)
    return table.with_cells(key, rows[given], numbers[given].round(9).tolist())


def grain(book: Book, table: Table, key: str) -> float:
    """Return the lot or the tick in a column's own measure, or 0 if the column has neither."""
    column = table.column(key)
    if key == "price":
        return book.settings.price_tick / column.factor
    if key in ("energy", "minimum"):
        hours = book.settings.hours if column.is_power else 1
        return book.settings.lot / WH / hours / column.factor
    return 0


def scaled(numbers: Floats, step: float, factor: float, shift: float = 0) -> Floats:
    """Scale numbers, rounding to a step if there is one, and then shift them.

    >>> scaled(np.array([10.0, 21.0]), step=0.5, factor=1.1, shift=100).tolist()
    [111.0, 123.0]
    """
    if step and factor != 1:
        return np.rint(numbers * factor / step) * step + shift
    return numbers * factor + shift


def adjusted(book: Book, table: Table, key: str, rows: Ints, factor: float) -> Table:
    return with_numbers(table, key, rows, scaled(table[key][rows], grain(book, table, key), factor))


def _runs(periods: Iterable[int]) -> list[str]:
    """Return sorted periods as the fewest ranges.

    >>> _runs([1, 2, 3, 7])
    ['1-3', '7-7']
    """
    runs: list[list[int]] = []
    for period in periods:
        if runs and runs[-1][1] == period - 1:
            runs[-1][1] = period
        else:
            runs.append([period, period])
    return [f"{first}-{last}" for first, last in runs]


def _named(table: Table, row: int, periods: int) -> range:
    """Return the periods that a row names, counted from 1."""
    first, last = table["period"][row].tolist()
    return range(first or 1, (last or periods) + 1)


def _retimed(table: Table, rows: Sequence[int], ranges: Sequence[list[str]]) -> Table:
    """Return the table with each of these rows repeated in place, once for each of its ranges."""
    repeats = np.ones(len(table), dtype=np.int64)
    repeats[list(rows)] = [len(own) for own in ranges]
    starts = np.cumsum(repeats) - repeats
    changed = [
        starts[row] + index for row, own in zip(rows, ranges, strict=True) for index in range(len(own))
    ]
    table = table.take(np.repeat(np.arange(len(table)), repeats))
    return table.with_cells("period", changed, [text for own in ranges for text in own])


def with_own_row(table: Table, row: int, period: int, periods: int) -> tuple[Table, int]:
    """Split a row that names several periods so that one of them can change alone, and return its new row."""
    named = _named(table, row, periods)
    if len(named) == 1:
        return table, row
    before = _runs(other for other in named if other < period)
    after = _runs(other for other in named if other > period)
    return _retimed(table, [row], [[*before, str(period), *after]]), row + len(before)


def with_periods_named(table: Table, chosen: Bools, periods: int) -> Table:
    """Have the chosen rows for all periods name them, so that they stay put if the day's length changes."""
    is_for_all = (table["period"][:, 1] == 0) & ~table.is_unread("period")
    rows = np.flatnonzero(chosen & is_for_all).tolist()
    if not rows:
        return table
    return _retimed(table, rows, [_runs(_named(table, row, periods)) for row in rows])


def with_period_copied(table: Table, chosen: Bools, source: int, targets: set[int], periods: int) -> Table:
    """Give the chosen rows' target periods what the source period has, in place of their own."""
    targets = targets - {source}
    rows = np.flatnonzero(chosen & ~table.is_unread("period") & ~table.is_blank()).tolist()
    named = [_named(table, row, periods) for row in rows]
    # Thousands of rows name the same few ranges.
    ranges = {own: _after_copying(own, source, targets) for own in set(named)}
    return _retimed(table, rows, [ranges[own] for own in named])


def _after_copying(named: range, source: int, targets: set[int]) -> list[str]:
    """Return the ranges that take the place of a row's own."""
    if source not in named:
        return _runs(period for period in named if period not in targets)
    if len(named) == 1:
        # A sheet with a row for each period keeps that layout.
        return [str(period) for period in sorted({source, *targets})]
    return _runs(sorted({*named, *targets}))


def with_block_price(book: Book, block: int, price: float) -> Book:
    """Move one block's price. The blocks of its bid that it would pass are pushed along with it."""
    blocks = book.auction.blocks
    settings = book.settings
    unit = blocks.unit[block]
    period = int(blocks.period[block])
    bid = np.flatnonzero((blocks.unit == unit) & (blocks.period == period))

    # A seller's prices rise from block to block, and a buyer's fall. Pushed blocks stay a tick apart.
    direction = 1 if book.auction.units.sells[unit] else -1
    ticks_away = direction * (bid - block)
    pushed = np.clip(price + ticks_away * settings.price_tick, settings.price_floor, settings.price_cap)
    is_passed = np.where(ticks_away > 0, blocks.price[bid] < pushed, blocks.price[bid] > pushed)
    moves = (bid == block) | is_passed

    bids = book.bids
    new_prices = dict(zip(blocks.row[bid[moves]].tolist(), pushed[moves].tolist(), strict=True))
    # From the bottom up, since splitting a row moves those below it.
    for row in sorted(new_prices, reverse=True):
        bids, own_row = with_own_row(bids, row, period + 1, book.auction.periods)
        bids = bids.with_cells("price", [own_row], [round(new_prices[row] / bids.column("price").factor, 9)])
    return book.with_table(bids)


def with_prices_shifted(book: Book, unit: str, shift: float) -> Book:
    """Move every price of a unit's blocks and block orders by `shift` EUR/MWh, within the floor and cap."""
    settings = book.settings
    for table in (book.bids, book.block_orders):
        rows = np.flatnonzero(table["unit"] == unit)
        prices = np.clip(table.measured("price")[rows] + shift, settings.price_floor, settings.price_cap)
        column = table.column("price")
        book = book.with_table(with_numbers(table, "price", rows, prices / column.factor))
    return book


def with_income_terms(
    book: Book, unit: str, fixed: float | None = None, variable: float | None = None
) -> Book:
    """Set a unit's fixed term in EUR, its variable term in EUR/MWh, or both."""
    for key, term in (("fixed", fixed), ("variable", variable)):
        if term is not None:
            column = book.units.column(key)
            book = with_unit_cell(book, [unit], key, round(term / column.factor, 9))
    return book


def with_rows_added(table: Table, rows: Sequence[dict[str, object]]) -> Table:
    first = len(table)
    table = table.with_blank_rows(first, len(rows))
    for key in {key for row in rows for key in row}:
        table = table.with_cells(key, range(first, len(table)), [row.get(key) for row in rows])
    return table


def _check_unit_name(book: Book, name: str) -> None:
    if not name:
        raise refusal("", tr("Give the unit a name."))
    if name in book.auction.units.index:
        raise refusal("", tr("The name {name} is taken by another unit. Choose another.", name=name))


def _check_agent_name(book: Book, name: str) -> None:
    if not name:
        raise refusal("", tr("Give the agent a name."))
    if name in book.auction.units.agent.tolist():
        raise refusal("", tr("The name {name} is taken by another agent. Choose another.", name=name))


def with_unit_added(book: Book, name: str, side: str, agent: str, zone: str, technology: str = "") -> Book:
    _check_unit_name(book, name)
    row: dict[str, object] = {
        "unit": name,
        "side": side,
        "agent": agent,
        "zone": zone,
        "technology": technology,
    }
    units = book.auction.units
    groups = set(units.group[units.agent == agent].tolist())
    if len(groups) == 1 and agent not in groups:
        row["company_group"] = groups.pop()
    return book.with_table(with_rows_added(book.units, [row]))


def with_unit_duplicated(book: Book, name: str, copy: str) -> Book:
    """Copy a unit's conditions and bids under a new name."""
    _check_unit_name(book, copy)
    for table in (book.units, book.bids):
        rows = np.flatnonzero(table["unit"] == name)
        longer = table.take(np.concatenate([np.arange(len(table)), rows]))
        book = book.with_table(longer.with_cells("unit", range(len(table), len(longer)), [copy] * len(rows)))
    return book


def with_unit_renamed(book: Book, name: str, new: str) -> Book:
    _check_unit_name(book, new)
    for sheet, key in _UNIT_COLUMNS:
        rows = np.flatnonzero(book.table(sheet)[key] == name)
        book = book.with_table(book.table(sheet).with_cells(key, rows, [new] * len(rows)))
    return book


def without_units(book: Book, names: Iterable[str]) -> Book:
    """Remove units, with their bids, orders and contracts."""
    gone = set(names)
    for sheet, key in _UNIT_COLUMNS:
        if rows := [row for row, name in enumerate(book.table(sheet)[key].tolist()) if name in gone]:
            book = book.with_table(book.table(sheet).without_rows(rows))
    return book


def units_of(book: Book, agent: str) -> list[str]:
    units = book.auction.units
    return list(units.name[units.agent == agent])


def with_unit_cell(book: Book, names: Sequence[str], key: str, typed: object) -> Book:
    """Type one value into these units' rows of Units, adding the rows that are missing."""
    listed = set(book.units["unit"])
    units = with_rows_added(book.units, [{"unit": name} for name in names if name not in listed])
    rows = [row for row, name in enumerate(units["unit"]) if name in names]
    return book.with_table(units.with_cells(key, rows, [typed] * len(rows)))


def with_agent_renamed(book: Book, agent: str, new: str) -> Book:
    _check_agent_name(book, new)
    return with_unit_cell(book, units_of(book, agent), "agent", new)


def with_agent_duplicated(book: Book, agent: str, copy: str) -> Book:
    """Copy all of an agent's units to a new agent. Each copy has that agent's name in brackets."""
    _check_agent_name(book, copy)
    names = units_of(book, agent)
    for name in names:
        book = with_unit_duplicated(book, name, f"{name} ({copy})")
    copies = [f"{name} ({copy})" for name in names]
    # The copy is a company of its own, as it is in a book without groups.
    return with_unit_cell(with_unit_cell(book, copies, "agent", copy), copies, "company_group", None)
