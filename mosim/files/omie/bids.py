"""Read OMIE's bid files: CAB has a line for each bid, and DET a line for each block."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Ints, objects
from ...faults import refusal
from ...language import tr
from ...market import schema
from ...sheets.table import Table
from .fixed_width import FixedWidth
from .kinds import Member

Span = tuple[int, int]

_ZONES = {1: "ES", 2: "PT", 3: "ES", 4: "ES", 5: "ES"}
"""Units at the French, Andorran and Moroccan borders clear in Spain."""


@dataclass(frozen=True)
class _Layout:
    widths: Span
    number: Span
    unit: Span
    side: int
    zone: Span
    submitted: Span
    terms: dict[str, Span]
    """Columns of Units. Zero is none."""
    period: Span
    block: Span
    price: Span
    quantity: Span


_OLD = _Layout(
    widths=(169, 57), number=(0, 7), unit=(10, 17), side=47, zone=(153, 155), submitted=(155, 169),
    terms={
        "ramp_up": (84, 91), "ramp_down": (91, 98), "fixed": (98, 115), "variable": (115, 132),
        "max_power": (132, 139), "start_up": (139, 146), "shut_down": (146, 153),
    },
    period=(10, 12), block=(12, 14), price=(31, 48), quantity=(48, 55),
)  # fmt: skip
_NEW = _Layout(
    widths=(94, 60), number=(0, 10), unit=(15, 22), side=52, zone=(78, 80), submitted=(80, 94),
    terms={"fixed": (54, 71), "max_power": (71, 78)},
    period=(15, 18), block=(20, 22), price=(24, 41), quantity=(41, 48),
)  # fmt: skip


@dataclass(frozen=True)
class Bids:
    units: Table
    bids: Table
    orders: Table
    is_new_layout: bool


def read_bids(heads: Member, details: Member) -> Bids:
    cab, det = FixedWidth(heads), FixedWidth(details)
    layout = _NEW if cab.width == _NEW.widths[0] else _OLD
    for file, width in zip((cab, det), layout.widths, strict=True):
        if file.width != width:
            raise refusal(
                file.name,
                tr(
                    "Its lines have {width} characters. "
                    "OMIE's CAB and DET files have 169 and 57, or since 19 March 2025, 94 and 60.",
                    width=file.width,
                ),
            )
    units, bid = _units(cab, layout), _bid_of_each_line(cab, det, layout)
    period = det.integers(*layout.period, tr("period"), least=1)
    shared = {
        "unit": units["unit"][bid],
        "side": units["side"][bid],
        "period": np.column_stack([period, period]),
        "price": det.values(*layout.price, tr("price")),
        "energy": det.values(*layout.quantity, tr("quantity")),
    }
    block = det.values(*layout.block, tr("block number"))
    if layout is _OLD:
        flags = {
            "indivisible": det.letter(55, tr("divisibility"), "SN") == 1,
            "stop": det.letter(56, tr("scheduled stop"), "SN") == 1,
        }
        return Bids(
            units,
            Table.from_arrays(schema.BIDS, det.origin, block=block, **shared, **flags),
            Table.from_arrays(schema.BLOCK_ORDERS),
            False,
        )

    order, group = det.integers(18, 20, tr("block order")), det.integers(22, 24, tr("exclusive group"))
    volume = det.values(48, 55, tr("minimum volume")) * (order == 0)
    minimum = _spread(volume, shared["energy"] * (order == 0), shared["price"], bid * 1000 + period)
    bids = Table.from_arrays(schema.BIDS, det.origin, block=block, minimum=minimum, **shared).where(
        order == 0
    )
    lines = np.flatnonzero(order)
    orders = Table.from_arrays(
        schema.BLOCK_ORDERS,
        replace(det.origin, rows=det.numbers[lines]),
        order=objects(f"{shared['unit'][line]}-{order[line]}" for line in lines),
        group=objects(f"{shared['unit'][line]}-G{group[line]}" if group[line] else "" for line in lines),
        ratio=det.values(55, 60, tr("minimum ratio"))[lines],
        **{key: values[lines] for key, values in shared.items()},
    )
    scalable = np.flatnonzero(units.is_filled("fixed") | (np.bincount(bid, volume, len(units)) > 0))
    return Bids(units.with_cells("condition", scalable, ["scalable"] * len(scalable)), bids, orders, True)


def _units(cab: FixedWidth, layout: _Layout) -> Table:
    zones = cab.integers(*layout.zone, tr("zone"))
    cab.refuse(~np.isin(zones, list(_ZONES)), tr("The zone is not from 1 to 5."))
    titles = {column.key: column.label for column in schema.UNITS.columns}
    terms = {key: cab.values(*span, titles[key]) for key, span in layout.terms.items()}
    units = Table.from_arrays(
        schema.UNITS,
        cab.origin,
        unit=cab.texts(*layout.unit),
        side=objects(["sell", "buy"])[cab.letter(layout.side, tr("side"), "VC")],
        zone=objects(_ZONES[zone] for zone in zones.tolist()),
        **{key: np.where(values == 0, np.nan, values) for key, values in terms.items()},
    )
    return units.with_cells("submitted", range(len(units)), cab.texts(*layout.submitted).tolist())


def _bid_of_each_line(cab: FixedWidth, det: FixedWidth, layout: _Layout) -> Ints:
    numbers, wanted = (
        cab.integers(*layout.number, tr("bid number")),
        det.integers(*layout.number, tr("bid number")),
    )
    order = np.argsort(numbers, kind="stable")
    cab.refuse(
        np.isin(np.arange(len(order)), order[1:][np.diff(numbers[order]) == 0]),
        tr("The bid number is used twice."),
    )
    bid = order[np.searchsorted(numbers[order], wanted).clip(max=len(order) - 1)]
    det.refuse(numbers[bid] != wanted, tr("The bid number is not in {file}.", file=cab.name))
    return np.asarray(bid)


def _spread(volume: Floats, energy: Floats, price: Floats, bid: Ints) -> Floats:
    """A period's minimum volume may exceed the block whose line has it, so it goes to the cheapest blocks."""
    minimum = np.full(len(volume), np.nan)
    lines = np.flatnonzero(np.isin(bid, bid[volume > 0]))
    lines = lines[np.lexsort((price[lines], bid[lines]))]
    for own in np.split(lines, np.flatnonzero(np.diff(bid[lines])) + 1):
        share = np.clip(
            volume[own].max(initial=0) - (np.cumsum(energy[own]) - energy[own]), 0, energy[own]
        ).round(3)
        minimum[own] = np.where(share > 0, share, np.nan)
    return minimum
