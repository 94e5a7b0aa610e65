"""Revenue, cost, profit and payments: by company, by unit, and through the day."""

from collections.abc import Callable, Sequence

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.companies import AGENT, GROUP, Company
from mosim.analysis.earnings import money_by_name, money_by_period
from mosim.analysis.tables import Field
from mosim.analysis.unit_filter import UnitFilter
from mosim.arrays import Bools
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import bar_edges, padded
from ...charts.read_out import read_row
from ..context import MarketContext
from ..row_subject import RowSubject, row_subject
from ..taken_out import taken_out_notice
from .kinds import PeriodChart
from .long_list import LongListChart

_COLOURS = {"Revenue": SERIES[0], "Cost": NEUTRAL, "Profit": SERIES[2], "Payment": SERIES[1]}
_BAR_HEIGHT = 0.5
"""In lines of text."""


def _legend(amounts: Sequence[Field]) -> dict[str, str]:
    return {field.label: _COLOURS[field.title] for field in amounts}


class EarningsChart(LongListChart):
    """The day's money of the chosen company's units, or of all, added up by group, agent or unit."""

    def __init__(self, context: MarketContext, title: str, by: Callable[[], RowSubject]) -> None:
        super().__init__(context, title)
        self._by = by

    def depends_on(self, result: Result) -> object:
        return self._by(), self.selection.company

    def draw(self, result: Result) -> str | None:
        units = result.auction.units
        title, name_of_unit = {
            RowSubject.GROUP: (GROUP, units.group),
            RowSubject.AGENT: (AGENT, units.agent),
            RowSubject.UNIT: (N_("Unit"), units.name),
        }[self._by()]
        chosen = UnitFilter(self.selection.company).units(result.auction)
        self.fields = money_by_name(result, chosen, title, name_of_unit)
        first, *amounts = self.fields
        if not any(field.values.any() for field in amounts):
            return tr("Nothing is received or paid.")
        rows = np.arange(len(first.values))
        edges = bar_edges(len(amounts))
        for index, field in enumerate(amounts):
            self.plot.bars(
                0, field.values, rows + edges[index], rows + edges[index + 1], _COLOURS[field.title]
            )
        self.set_legend(_legend(amounts))
        names = first.values.tolist()
        if self._by() is RowSubject.UNIT:
            names = [units.label[units.index[name]] for name in names]
        self.row_height = max(_BAR_HEIGHT * len(amounts), 1.3)
        self.frame_list(names, "EUR", padded(*(field.values for field in amounts)), self.depends_on(result))
        return None

    def read_out(self, result: Result, x: float, y: float) -> str:
        row = self.row_at(y)
        if row is None:
            return ""
        figures = read_row(self.fields, row).partition("\n")[2]
        return f"{self.names[row]}\n{figures}"

    def choose_row(self, result: Result, row: int) -> None:
        name = self.fields[0].values[row]
        subject = row_subject(self.fields)
        if subject is RowSubject.UNIT:
            # The list that it opens in must have the unit, whatever the filters were.
            self.selection.choose_company(self.selection.company)
            self.selection.choose_unit_named(result, name)
            self.context.tab_wanted.emit("One unit")
        else:
            self.selection.choose_company(Company(name, is_group=subject is RowSubject.GROUP))


class EarningsDayChart(PeriodChart):
    """The chosen company's money in each period."""

    def depends_on(self, result: Result) -> object:
        return self.selection.company

    def owner(self, result: Result) -> tuple[str, Bools] | None:
        """Return whose money it is, and its units."""
        company = self.selection.company_in(result)
        return (company.name, company.units(result.auction)) if company else None

    def draw(self, result: Result) -> str | None:
        owner = self.owner(result)
        if owner is None:
            return tr("No unit passes the filters.")
        name, chosen = owner
        self.heading.setText(tr("{name} by {period}", name=name, period=result.settings.period_word))
        self.fields = money_by_period(result, chosen)
        periods, *amounts = self.fields
        if not any(field.values.any() for field in amounts):
            return tr("Nothing is received or paid.")
        x = periods.values
        edges = bar_edges(len(amounts))
        for index, field in enumerate(amounts):
            self.plot.bars(x + edges[index], x + edges[index + 1], 0, field.values, _COLOURS[field.title])
        self.set_legend(_legend(amounts))
        self.frame_day(result, "EUR", padded(*(field.values for field in amounts)), name)
        return None


class UnitEarningsChart(EarningsDayChart):
    """One unit's money in each period."""

    def depends_on(self, result: Result) -> object:
        return self.selection.shown_unit_in(result)

    def draw(self, result: Result) -> str | None:
        why_empty = super().draw(result)
        unit = self.selection.shown_unit_in(result)
        if why_empty and unit is not None:
            return taken_out_notice(self.context, result, unit) or why_empty
        return why_empty

    def owner(self, result: Result) -> tuple[str, Bools] | None:
        units = result.auction.units
        unit = self.selection.shown_unit_in(result)
        return None if unit is None else (units.label[unit], np.arange(len(units)) == unit)
