"""Read OMIE's published prices, totals, capacities and programme.

All are text with semicolons between the fields. The reports, which begin with a title, have decimal commas.
"""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...faults import line_cell, refusal
from ...language import tr
from ...sheets.cells import CellError, as_number, folded
from .kinds import OmieFile

_MOST_PERIODS = 100
"""The quarter hours of the day on which the clocks go back."""
# 7, H07 or H2Q3
_PERIOD = re.compile(r"H?(?P<number>\d{1,3})(?:Q(?P<quarter>[1-4]))?", re.ASCII)
_BORDER_CODES = {"2": "PT", "3": "FR"}


class BorderUse(NamedTuple):
    """One of Spain's borders, seen from Spain, by period."""

    import_capacity: Floats
    export_capacity: Floats
    net_export: Floats


def read_numbers(file: OmieFile, line: int, fields: list[str], mark: str) -> list[float]:
    """Return some fields of a line as numbers with this decimal mark. A blank is NaN."""
    try:
        return [as_number(field, mark) for field in fields]
    except CellError as error:
        raise refusal(file.name, str(error), line_cell(line)) from None


def period_number(label: str) -> int:
    """Return the period of a label, or 0 if it is none.

    >>> period_number("7"), period_number("H2Q3"), period_number("Periodo")
    (7, 7, 0)
    """
    found = _PERIOD.fullmatch(label.strip().upper())
    if not found:
        return 0
    number = int(found["number"])
    return 4 * (number - 1) + int(found["quarter"]) if found["quarter"] else number


def _whole_day(file: OmieFile, values: Floats, periods: int | None) -> Floats:
    """Return a series cut to the day, or to its last figure if `periods` is None. Refuse one with a gap."""
    given = np.flatnonzero(~np.isnan(values))
    if not periods:
        periods = int(given.max(initial=0)) + 1
    gaps = np.setdiff1d(np.arange(periods), given)
    if len(gaps):
        raise refusal(file.name, tr("There is no figure for period {period}.", period=gaps[0] + 1))
    return values[:periods]


def read_prices(file: OmieFile, periods: int | None = None) -> dict[str, Floats]:
    r"""Return the official prices by zone, in EUR/MWh, from `marginalpdbc` or from any price report.

    >>> read_prices(OmieFile("", b"MARGINALPDBC;\n2025;03;18;1;72.5;70.79;"))
    {'ES': array([70.79]), 'PT': array([72.5])}
    >>> read_prices(OmieFile("", b"OMEL\nPrecio marginal (Cent/kWh);  4,553;  3,700;"))
    {'ES': array([45.53, 37.  ])}
    """
    lines = file.lines()
    if lines[0].upper().startswith("MARGINALPDBC"):
        by_zone = _prices_by_line(file, lines)
    else:
        by_zone = _prices_in_report(file, lines)
    return {zone: _whole_day(file, prices, periods) for zone, prices in by_zone.items()}


def _prices_by_line(file: OmieFile, lines: list[str]) -> dict[str, Floats]:
    """Read lines of year;month;day;period;Portugal;Spain."""
    spain = np.full(_MOST_PERIODS, np.nan)
    portugal = np.full(_MOST_PERIODS, np.nan)
    for line, text in enumerate(lines, start=1):
        fields = text.split(";")
        period = period_number(fields[3]) if len(fields) >= 6 else 0
        if 1 <= period <= _MOST_PERIODS:
            portugal[period - 1], spain[period - 1] = read_numbers(file, line, fields[4:6], ".")
    return {"ES": spain, "PT": portugal}


def _prices_in_report(file: OmieFile, lines: list[str]) -> dict[str, Floats]:
    """Read lines of a label and then a price for each period. Before Portugal joined, there is only one."""
    by_zone = {}
    for line, text in enumerate(lines, start=1):
        label, *fields = text.split(";")
        if label.startswith("Precio marginal"):
            zone = "PT" if "portug" in label else "ES"
            to_eur_per_mwh = 10 if "centkwh" in folded(label) else 1
            prices = np.array(read_numbers(file, line, fields, ","))
            by_zone[zone] = (prices * to_eur_per_mwh).round(6)
    if not by_zone:
        raise refusal(file.name, tr("There is no line 'Precio marginal'."))
    return by_zone


def read_totals(file: OmieFile, periods: int) -> tuple[Floats, Floats]:
    """Return the export to France and the flow from Spain to Portugal, from `pdbf_tot`.

    A line is a label, an area, and a figure for each period: Total Ventas;PT;5.879,6;5.306,3;...
    What an area sells (ventas) beyond what it buys (compras) leaves it. The area MI is all of Iberia.
    """
    rows = {}
    for line, text in enumerate(file.lines(), start=1):
        fields = text.split(";")
        rows[tuple(fields[:2])] = (line, fields[2:])

    def total(label: str, area: str) -> Floats:
        if (label, area) not in rows:
            raise refusal(file.name, tr("There is no line '{label};{area}'.", label=label, area=area))
        line, figures = rows[label, area]
        return _whole_day(file, np.array(read_numbers(file, line, figures, ",")), periods)

    to_france = total("Total Ventas", "MI") - total("Total Compras", "MI")
    to_portugal = total("Total Compras", "PT") - total("Total Ventas", "PT")
    return to_france.round(3), to_portugal.round(3)


def read_capacities(file: OmieFile, periods: int) -> dict[str, BorderUse]:
    """Return the borders with PT and FR, from `capacidad_inter_pbc`.

    A line is period;date;border, and then the capacity, the part used and the part free: first of imports,
    which are negative, and then of exports.
    """
    borders = {country: BorderUse(*np.full((3, periods), np.nan)) for country in _BORDER_CODES.values()}
    for line, text in enumerate(file.lines(), start=1):
        fields = text.split(";")
        if len(fields) < 8:
            continue
        period = period_number(fields[0])
        country = _BORDER_CODES.get(fields[2].strip())
        if country and 1 <= period <= periods:
            may_import, imported, _, may_export, exported = np.abs(read_numbers(file, line, fields[3:8], ","))
            border = borders[country]
            border.import_capacity[period - 1] = may_import
            border.export_capacity[period - 1] = may_export
            border.net_export[period - 1] = round(exported - imported, 3)
    for border in borders.values():
        _whole_day(file, np.sum(border, axis=0), periods)  # The sum has a gap where any of the three has.
    return borders


def read_programme(file: OmieFile, periods: int, hours: float) -> dict[str, Floats]:
    r"""Return each unit's MWh from the auction, with sales positive. Quarter hours are published in MW.

    A line is year;month;day;period;unit;energy;contract;... One that names a contract is not the auction's.

    >>> pdbf = OmieFile("", b"PDBF;\n2025;03;18;2;ABO1;185.8;;1;\n2025;03;18;2;ABO1;50;C77;4;")
    >>> read_programme(pdbf, periods=2, hours=1)["ABO1"].tolist()
    [0.0, 185.8]
    """
    programme: dict[str, Floats] = defaultdict(lambda: np.zeros(periods))
    for line, text in enumerate(file.lines(), start=1):
        fields = text.split(";")
        if len(fields) < 7:
            continue
        period, unit, energy, contract = fields[3:7]
        if contract.strip():
            continue
        try:
            if 1 <= int(period) <= periods:
                programme[unit.strip()][int(period) - 1] += float(energy) * hours
        except ValueError:
            raise refusal(
                file.name, tr("The period or the energy is not a number."), line_cell(line)
            ) from None
    return dict(programme)
