"""Read OMIE's bid files: CAB has a line for each bid, and DET a line for each block."""

from dataclasses import replace

import numpy as np

from ...market import schema
from ...market.arrays import Floats, objects
from ...market.faults import refusal
from ...market.table import Table
from .bundle import Bundle
from .fixed_width import FixedWidth

_OLD_WIDTHS, _NEW_WIDTHS = (169, 57), (94, 60)
_ZONES = {1: "ES", 2: "PT", 3: "ES", 4: "ES", 5: "ES"}
"""Units at the French, Andorran and Moroccan borders clear in Spain."""


def read_bids(bundle: Bundle) -> tuple[Table, Table]:
    """Return the Units and Bids tables."""
    cab, det = FixedWidth(bundle.files["cab"]), FixedWidth(bundle.files["det"])
    for file, old, new in zip((cab, det), _OLD_WIDTHS, _NEW_WIDTHS, strict=True):
        if file.width == new:
            raise refusal(
                file.name, "This is the layout used since 19 March 2025, which this version does not read."
            )
        if file.width != old:
            raise refusal(file.name, f"Its lines have {file.width} characters. OMIE's have {old} or {new}.")

    def stated(start: int, end: int, what: str) -> Floats:
        values = cab.values(start, end, what)
        return np.where(values == 0, np.nan, values)

    zones = cab.integers(153, 155, "zone")
    cab.refuse(~np.isin(zones, list(_ZONES)), "The zone, in columns 154 to 155, is not from 1 to 5.")
    names, sides = cab.texts(10, 17), objects(["sell", "buy"])[cab.letter(47, "side", "VC")]
    units = Table.from_arrays(
        schema.UNITS,
        unit=names,
        side=sides,
        zone=objects(_ZONES[zone] for zone in zones.tolist()),
        ramp_up=stated(84, 91, "ramp up"),
        ramp_down=stated(91, 98, "ramp down"),
        fixed=stated(98, 115, "fixed term"),
        variable=stated(115, 132, "variable term"),
        max_power=stated(132, 139, "maximum power"),
        start_up=stated(139, 146, "start-up ramp"),
        shut_down=stated(146, 153, "shut-down ramp"),
    ).with_cells("submitted", range(len(names)), cab.texts(155, 169).tolist())

    numbers, wanted = cab.integers(0, 7, "bid number"), det.integers(0, 7, "bid number")
    order = np.argsort(numbers, kind="stable")
    cab.refuse(
        np.isin(np.arange(len(order)), order[1:][np.diff(numbers[order]) == 0]),
        "The bid number is used twice.",
    )
    bid = order[np.searchsorted(numbers[order], wanted).clip(max=len(order) - 1)]
    det.refuse(numbers[bid] != wanted, f"The bid number is not in {cab.name}.")
    period = det.integers(10, 12, "period", least=1)
    bids = Table.from_arrays(
        schema.BIDS,
        det.origin,
        unit=names[bid],
        side=sides[bid],
        period=np.column_stack([period, period]),
        block=det.values(12, 14, "block number"),
        price=det.values(31, 48, "price"),
        energy=det.values(48, 55, "quantity"),
        indivisible=det.letter(55, "divisibility", "SN") == 1,
        stop=det.letter(56, "scheduled stop", "SN") == 1,
    )
    return replace(units, origin=cab.origin), bids
