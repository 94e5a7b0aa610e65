"""Read OMIE's published prices, totals, capacities and programme."""

import re
from collections import defaultdict

import numpy as np

from ...arrays import Floats
from ...faults import line_cell, refusal
from ...language import tr
from ...sheets.cells import CellError, as_number, folded
from .kinds import Member


def numbers(member: Member, line: int, fields: list[str], mark: str) -> list[float]:
    try:
        return [as_number(field, mark) for field in fields]
    except CellError as error:
        raise refusal(member.name, str(error), line_cell(line)) from None


def period_number(label: str) -> int:
    """Return the period of a label such as 7 or H2Q3, or 0 if it is none."""
    found = re.fullmatch(r"H?(\d{1,3})(?:Q([1-4]))?", label.strip().upper(), re.ASCII)
    return 0 if not found else 4 * int(found[1]) - 4 + int(found[2]) if found[2] else int(found[1])


def _whole_day(member: Member, values: Floats, periods: int | None) -> Floats:
    """Return one series, without the blanks that follow it."""
    values = values[: periods or int(np.flatnonzero(~np.isnan(values)).max(initial=-1)) + 1]
    if np.isnan(values).any() or len(values) < (periods or 1):
        raise refusal(
            member.name,
            tr(
                "There is no figure for period {period}.",
                period=np.isnan(np.append(values, np.nan)).argmax() + 1,
            ),
        )
    return values


def read_prices(member: Member, periods: int | None = None) -> dict[str, Floats]:
    """Return the official prices by zone, in EUR/MWh, from `marginalpdbc` or from any price report."""
    lines, found = member.lines, dict[str, Floats]()
    if lines[0].upper().startswith("MARGINALPDBC"):
        prices = np.full((100, 2), np.nan)
        for line, text in enumerate(lines, start=1):
            if len(fields := text.split(";")) >= 6 and 1 <= (period := period_number(fields[3])) <= 100:
                prices[period - 1] = numbers(member, line, fields[4:6], ".")
        found = {"ES": prices[:, 1], "PT": prices[:, 0]}
    for line, text in enumerate(lines, start=1):
        label, *fields = text.split(";")
        if label.startswith("Precio marginal"):
            factor = 10 if "centkwh" in folded(label) else 1
            found["PT" if "portug" in label else "ES"] = (
                np.array(numbers(member, line, fields, ",")) * factor
            ).round(6)
    if not found:
        raise refusal(member.name, tr("There is no line 'Precio marginal'."))
    return {zone: _whole_day(member, values, periods) for zone, values in found.items()}


def read_totals(member: Member, periods: int) -> tuple[Floats, Floats]:
    """Return the export to France and the flow from Spain to Portugal, from `pdbf_tot`."""
    rows = {tuple(text.split(";")[:2]): (line, text) for line, text in enumerate(member.lines, start=1)}

    def total(label: str, area: str) -> Floats:
        if (label, area) not in rows:
            raise refusal(member.name, tr("There is no line '{label};{area}'.", label=label, area=area))
        line, text = rows[label, area]
        return _whole_day(member, np.array(numbers(member, line, text.split(";")[2:], ",")), periods)

    to_france = total("Total Ventas", "MI") - total("Total Compras", "MI")
    to_portugal = total("Total Compras", "PT") - total("Total Ventas", "PT")
    return to_france.round(3), to_portugal.round(3)


def read_capacities(member: Member, periods: int) -> dict[str, Floats]:
    """Return Spain's import capacity, export capacity and net export to PT and to FR, by period."""
    found = {border: np.full((3, periods), np.nan) for border in "23"}
    for line, text in enumerate(member.lines, start=1):
        fields = text.split(";")
        if (
            len(fields) >= 8
            and fields[2].strip() in found
            and 1 <= (period := period_number(fields[0])) <= periods
        ):
            may_import, imported, _, may_export, exported = np.abs(numbers(member, line, fields[3:8], ","))
            found[fields[2].strip()][:, period - 1] = may_import, may_export, round(exported - imported, 3)
    for values in found.values():
        _whole_day(member, values.sum(axis=0), periods)
    return {"PT": found["2"], "FR": found["3"]}


def read_programme(member: Member, periods: int, hours: float) -> dict[str, Floats]:
    """Return each unit's MWh from the auction, with sales positive. Quarter hours are published in MW."""
    programme: dict[str, Floats] = defaultdict(lambda: np.zeros(periods))
    for line, text in enumerate(member.lines, start=1):
        fields = text.split(";")
        if len(fields) > 6 and not fields[6].strip():
            try:
                if 1 <= int(fields[3]) <= periods:
                    programme[fields[4].strip()][int(fields[3]) - 1] += float(fields[5]) * hours
            except ValueError:
                raise refusal(
                    member.name, tr("The period or the energy is not a number."), line_cell(line)
                ) from None
    return dict(programme)
