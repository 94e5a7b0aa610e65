"""A real day's link to Portugal and border with France, which the bid files lack."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...language import tr
from ...market import schema
from ...market.network import FRANCE
from ...sheets.table import Table
from .day_files import DayFiles
from .kinds import FileKind, OmieFile
from .notes import CAPACITIES, FIXED_EXCHANGE, LIMIT_FROM_FLOWS, NO_NETWORK, NO_OFFICIAL_PRICES
from .published import read_capacities, read_totals


@dataclass(frozen=True)
class _Interconnections:
    """What the published results tell of them, by period."""

    to_portugal: Floats
    """The capacity, with NaN for no limit, like `from_portugal`."""
    from_portugal: Floats
    france: dict[str, Floats]
    """The columns of Borders that are known, by key."""
    notes: list[str]


def read_network(
    files: DayFiles, periods: int, official: Mapping[str, Floats]
) -> tuple[Table, Table, list[str]]:
    """Return Links, Borders, and notes on what came from published results."""
    if FileKind.CAPACITIES in files.by_kind:
        found = _from_capacities(files.by_kind[FileKind.CAPACITIES], periods)
    elif FileKind.TOTALS in files.by_kind:
        found = _from_totals(files.by_kind[FileKind.TOTALS], periods, official)
    else:
        found = _unknown(periods)
    return _links(found), _borders(found.france, periods), found.notes


def _from_capacities(file: OmieFile, periods: int) -> _Interconnections:
    borders = read_capacities(file, periods)
    portugal = borders["PT"]
    france = borders["FR"]
    columns = {
        "imports": france.import_capacity,
        "exports": france.export_capacity,
        "exchange": france.net_export,
    }
    note = tr(CAPACITIES)
    return _Interconnections(portugal.export_capacity, portugal.import_capacity, columns, [note])


def _from_totals(file: OmieFile, periods: int, official: Mapping[str, Floats]) -> _Interconnections:
    """Work back from the flows. Where the two prices differ, the link was full: flow is capacity."""
    to_france, to_portugal = read_totals(file, periods)
    if "PT" in official:
        limits = np.where(official["ES"] != official["PT"], np.abs(to_portugal), np.nan)
        note = tr(LIMIT_FROM_FLOWS)
    else:
        limits = np.full(periods, np.nan)
        note = tr(NO_OFFICIAL_PRICES)
    notes = [tr(FIXED_EXCHANGE), note]
    return _Interconnections(limits, limits, {"exchange": to_france}, notes)


def _unknown(periods: int) -> _Interconnections:
    no_limits = np.full(periods, np.nan)
    note = tr(NO_NETWORK)
    return _Interconnections(no_limits, no_limits, {}, [note])


def _links(found: _Interconnections) -> Table:
    rows = []
    for source, target, limits in (("ES", "PT", found.to_portugal), ("PT", "ES", found.from_portugal)):
        for period, limit in enumerate(limits.tolist(), start=1):
            capacity = None if np.isnan(limit) else limit
            rows.append({"source": source, "target": target, "period": period, "capacity": capacity})
    return Table.from_rows(schema.LINKS, rows)


def _borders(france: dict[str, Floats], periods: int) -> Table:
    rows = []
    if france:
        for period in range(periods):
            figures = {key: float(values[period]) for key, values in france.items()}
            rows.append({"zone": "ES", "neighbour": FRANCE, "period": period + 1, **figures})
    return Table.from_rows(schema.BORDERS, rows)
