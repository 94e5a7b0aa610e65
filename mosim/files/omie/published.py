"""Read OMIE's published prices and totals."""

import numpy as np

from ...market.arrays import Floats
from ...market.cells import CellError, as_number
from ...market.faults import refusal
from .bundle import Member


def _numbers(member: Member, line: int, fields: list[str], mark: str) -> list[float]:
    try:
        return [as_number(field, mark) for field in fields]
    except CellError as error:
        raise refusal(member.name, str(error), f"line {line}") from None


def read_prices(member: Member, periods: int) -> dict[str, Floats]:
    """Return the official prices of `marginalpdbc`, by zone."""
    prices = np.full((periods, 2), np.nan)
    for line, text in enumerate(member.lines, start=1):
        if len(fields := text.split(";")) >= 6:
            period, portugal, spain = _numbers(member, line, fields[3:6], ".")
            if 1 <= period <= periods:
                prices[int(period) - 1] = spain, portugal
    if np.isnan(prices).any():
        raise refusal(
            member.name, f"There is no price for period {np.isnan(prices).any(axis=1).argmax() + 1}."
        )
    return {"ES": prices[:, 0], "PT": prices[:, 1]}


def read_exchanges(member: Member, periods: int) -> tuple[Floats, Floats]:
    """Return the export to France and the flow from Spain to Portugal, from the totals of `pdbf_tot`."""
    rows = {tuple(text.split(";")[:2]): (line, text) for line, text in enumerate(member.lines, start=1)}

    def total(label: str, area: str) -> Floats:
        if (label, area) not in rows:
            raise refusal(member.name, f"There is no line '{label};{area}'.")
        line, text = rows[label, area]
        values = np.array(_numbers(member, line, text.split(";")[2 : 2 + periods], ","))
        if len(values) < periods or np.isnan(values).any():
            raise refusal(member.name, f"The line does not have {periods} periods.", f"line {line}")
        return values

    to_france = total("Total Ventas", "MI") - total("Total Compras", "MI")
    to_portugal = total("Total Compras", "PT") - total("Total Ventas", "PT")
    return to_france.round(3), to_portugal.round(3)
