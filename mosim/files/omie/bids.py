"""Read OMIE's bid files: CAB has a line for each bid, and DET a line for each block.

A bid is one unit's for the whole day, and its number joins the two files. The layout changed on 19 March
2025. In the new one, a buyer in Spain and its block of 0.8 MWh at 180 EUR/MWh in period 3 look like this:

    |   9443258    0AGVRC01AGENTE REPRE VALLES PLASTIC   CO            0.000    0.8 120250217172118|
    |   9443258    0  3 0 1 0          180.000    0.8    0.00.000|

The old CAB line has more terms in the middle. The old DET line ends in two flags, S for yes and N for no:

    |5086750  0 8 1            0.000            0.000    0.1SS|
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints, objects
from ...faults import refusal
from ...language import tr
from ...market import schema
from ...sheets.cells import MAX_PERIOD
from ...sheets.table import Table
from .fixed_width import FixedWidth
from .kinds import OmieFile

_ZONES = {1: "ES", 2: "PT", 3: "ES", 4: "ES", 5: "ES"}
"""Units at the French, Andorran and Moroccan borders clear in Spain."""


@dataclass(frozen=True)
class _Positions:
    """Where a layout has the fields that both have."""

    bid_number: slice
    # In CAB:
    cab_width: int
    unit: slice
    side: int
    terms: dict[str, slice]
    """Columns of Units, by key. Zero is none."""
    zone: slice
    submitted: slice
    # In DET:
    det_width: int
    period: slice
    block: slice
    price: slice
    quantity: slice


_OLD = _Positions(
    bid_number=slice(0, 7),
    cab_width=169,
    unit=slice(10, 17),
    side=47,
    terms={
        "ramp_up": slice(84, 91),
        "ramp_down": slice(91, 98),
        "fixed": slice(98, 115),
        "variable": slice(115, 132),
        "max_power": slice(132, 139),
        "start_up": slice(139, 146),
        "shut_down": slice(146, 153),
    },
    zone=slice(153, 155),
    submitted=slice(155, 169),
    det_width=57,
    period=slice(10, 12),
    block=slice(12, 14),
    price=slice(31, 48),
    quantity=slice(48, 55),
)
# Only in the old DET. N marks an indivisible block, and one of a scheduled stop.
_DIVISIBLE_AT = 55
_WITHDRAWABLE_AT = 56

_NEW = _Positions(
    bid_number=slice(0, 10),
    cab_width=94,
    unit=slice(15, 22),
    side=52,
    terms={"fixed": slice(54, 71), "max_power": slice(71, 78)},
    zone=slice(78, 80),
    submitted=slice(80, 94),
    det_width=60,
    period=slice(15, 18),
    block=slice(20, 22),
    price=slice(24, 41),
    quantity=slice(41, 48),
)
# Only in the new DET. Zero is none.
_BLOCK_ORDER = slice(18, 20)
_EXCLUSIVE_GROUP = slice(22, 24)
_MINIMUM_VOLUME = slice(48, 55)
_MINIMUM_RATIO = slice(55, 60)

_Columns = dict[str, NDArray[Any]]
"""Columns by key, with a value for each line of DET."""


@dataclass(frozen=True)
class BidTables:
    units: Table
    bids: Table
    orders: Table
    is_new_layout: bool


def read_bids(cab_file: OmieFile, det_file: OmieFile) -> BidTables:
    cab = FixedWidth(cab_file)
    det = FixedWidth(det_file)
    layout = _NEW if cab.width == _NEW.cab_width else _OLD
    _check_width(cab, layout.cab_width)
    _check_width(det, layout.det_width)

    units = _units(cab, layout)
    unit_row = _cab_line_of_each(det, cab, layout)
    period = det.integers(layout.period, tr("period"), least=1)
    columns = {
        "unit": units["unit"][unit_row],
        "side": units["side"][unit_row],
        "period": np.column_stack([period, period]),
        "price": det.numbers(layout.price, tr("price")),
        "energy": det.numbers(layout.quantity, tr("quantity")),
        "block": det.numbers(layout.block, tr("block number")),
    }
    if layout is _NEW:
        return _new_tables(det, units, unit_row, columns)
    return _old_tables(det, units, columns)


def _check_width(file: FixedWidth, width: int) -> None:
    if file.width != width:
        message = tr(
            "Its lines have {width} characters. "
            "OMIE's CAB and DET files have 169 and 57, or since 19 March 2025, 94 and 60.",
            width=file.width,
        )
        raise refusal(file.name, message)


def _units(cab: FixedWidth, layout: _Positions) -> Table:
    """Return Units, with a row for each line."""
    zones = cab.integers(layout.zone, tr("zone"))
    cab.refuse(~np.isin(zones, list(_ZONES)), tr("The zone is not from 1 to 5."))
    labels = {column.key: column.label for column in schema.UNITS.columns}
    terms = {}
    for key, field in layout.terms.items():
        values = cab.numbers(field, labels[key])
        terms[key] = np.where(values == 0, np.nan, values)
    sells = cab.has_letter(layout.side, tr("side"), "V", among="VC")
    units = Table.from_arrays(
        schema.UNITS,
        cab.origin,
        unit=cab.texts(layout.unit),
        side=objects("sell" if is_seller else "buy" for is_seller in sells.tolist()),
        zone=objects(_ZONES[zone] for zone in zones.tolist()),
        **terms,
    )
    return units.with_cells("submitted", range(len(units)), cab.texts(layout.submitted).tolist())


def _cab_line_of_each(det: FixedWidth, cab: FixedWidth, layout: _Positions) -> Ints:
    """Return, for each line of DET, the line of CAB with the same bid number, counted from 0."""
    in_cab = cab.integers(layout.bid_number, tr("bid number"))
    in_det = det.integers(layout.bid_number, tr("bid number"))
    distinct, first_line = np.unique(in_cab, return_index=True)
    is_repeat = np.ones(len(in_cab), dtype=bool)
    is_repeat[first_line] = False
    cab.refuse(is_repeat, tr("The bid number is used twice."))

    nearest = np.searchsorted(distinct, in_det).clip(max=len(distinct) - 1)
    det.refuse(distinct[nearest] != in_det, tr("The bid number is not in {file}.", file=cab.name))
    return np.asarray(first_line[nearest])


def _old_tables(det: FixedWidth, units: Table, columns: _Columns) -> BidTables:
    indivisible = det.has_letter(_DIVISIBLE_AT, tr("divisibility"), "N", among="SN")
    stop = det.has_letter(_WITHDRAWABLE_AT, tr("scheduled stop"), "N", among="SN")
    bids = Table.from_arrays(schema.BIDS, det.origin, indivisible=indivisible, stop=stop, **columns)
    return BidTables(units, bids, Table.from_arrays(schema.BLOCK_ORDERS), is_new_layout=False)


def _new_tables(det: FixedWidth, units: Table, unit_row: Ints, columns: _Columns) -> BidTables:
    """A line belongs to a block order if it has the number of one. The other lines are plain blocks."""
    order = det.integers(_BLOCK_ORDER, tr("block order"))
    group = det.integers(_EXCLUSIVE_GROUP, tr("exclusive group"))
    is_plain = order == 0
    volume = np.where(is_plain, det.numbers(_MINIMUM_VOLUME, tr("minimum volume")), 0.0)
    energy = np.where(is_plain, columns["energy"], 0.0)
    unit_and_period = unit_row * (MAX_PERIOD + 1) + columns["period"][:, 0]
    minimum = _spread_minimum(volume, energy, columns["price"], unit_and_period)
    bids = Table.from_arrays(schema.BIDS, det.origin, minimum=minimum, **columns).where(is_plain)

    # A bid is a scalable order if it has a fixed term or a minimum volume.
    has_minimum = np.bincount(unit_row, weights=volume, minlength=len(units)) > 0
    scalable = np.flatnonzero(units.is_filled("fixed") | has_minimum)
    units = units.with_cells("condition", scalable, ["scalable"] * len(scalable))
    return BidTables(units, bids, _block_orders(det, columns, order, group), is_new_layout=True)


def _block_orders(det: FixedWidth, columns: _Columns, order: Ints, group: Ints) -> Table:
    """OMIE numbers orders and groups within each bid, so the unit's code is put in front: ABO1-2, ABO1-G1."""
    lines = np.flatnonzero(order)
    unit = columns["unit"]
    return Table.from_arrays(
        schema.BLOCK_ORDERS,
        det.origin.where(lines),
        order=objects(f"{unit[line]}-{order[line]}" for line in lines),
        group=objects(f"{unit[line]}-G{group[line]}" if group[line] else "" for line in lines),
        ratio=det.numbers(_MINIMUM_RATIO, tr("minimum ratio"))[lines],
        **{key: values[lines] for key, values in columns.items() if key != "block"},
    )


def _spread_minimum(volume: Floats, energy: Floats, price: Floats, unit_and_period: Ints) -> Floats:
    """Return each block's part of its period's minimum volume, or NaN if it has none.

    The volume may exceed the block whose line has it, so it fills the period's blocks from the cheapest up.
    Here a minimum of 30 takes all 20 of the block at 55 EUR/MWh, and 10 of the one at 60:

    >>> volume, energy, price = np.array([[0.0, 30.0], [50.0, 20.0], [60.0, 55.0]])
    >>> _spread_minimum(volume, energy, price, np.array([1, 1])).tolist()
    [10.0, 20.0]
    """
    minimum = np.full(len(volume), np.nan)
    lines = np.flatnonzero(np.isin(unit_and_period, unit_and_period[volume > 0]))
    lines = lines[np.lexsort((price[lines], unit_and_period[lines]))]
    period_starts = np.flatnonzero(np.diff(unit_and_period[lines])) + 1
    for blocks in np.split(lines, period_starts):
        in_cheaper_blocks = np.cumsum(energy[blocks]) - energy[blocks]
        still_needed = volume[blocks].max(initial=0) - in_cheaper_blocks
        part = np.clip(still_needed, 0, energy[blocks]).round(3)
        minimum[blocks] = np.where(part > 0, part, np.nan)
    return minimum
