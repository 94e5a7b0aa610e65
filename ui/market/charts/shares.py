"""Market shares, and their concentration through the day."""

import numpy as np
from PySide6.QtGui import QResizeEvent

from mosim.analysis.colours import SERIES
from mosim.analysis.concentration import concentration, concentration_table
from mosim.analysis.tables import Field, company_field
from mosim.arrays import Floats, Ints, Objects, objects
from mosim.language import N_, number, tr
from mosim.result import Result

from ...charts.pens import padded
from ..context import MarketContext
from ..groups_note import GroupsNote
from .company_rows import CompanyRowsChart
from .kinds import PeriodChart

_MOST_LABELLED = 20
"""So many of the largest companies have their share written beside their bar."""
_MARGINS = 4
"""What the card and the axes take of the width, in heights of a line of text."""
_SHORTEST_BAR = 0.3
"""The least part of the plot's width that words leave to their bar."""


class SharesChart(CompanyRowsChart):
    rows_shown = 10

    def __init__(self, context: MarketContext, title: str) -> None:
        super().__init__(context, title)
        self.body.addWidget(GroupsNote(context))

    def depends_on(self, result: Result) -> object:
        return self.width(), self.fontMetrics().height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.refresh_soon()

    def draw(self, result: Result) -> str | None:
        found = concentration(result)
        if not found.sold.any():
            return tr("No unit sold anything.")
        order = np.argsort(-found.day_shares, kind="stable")
        names = objects(found.agents)[order]
        shares = found.day_shares[order]
        pivotal = found.pivotal.sum(axis=1)[order]
        if result.auction.units.has_groups:
            self.heading.setText(tr("Share of the energy sold, by group: HHI {hhi:,.0f}", hhi=found.day_hhi))
        else:
            self.heading.setText(tr("Share of the energy sold: HHI {hhi:,.0f}", hhi=found.day_hhi))
        is_hourly = result.settings.period_minutes == 60
        self.fields = [
            company_field(result, names),
            Field(N_("Share"), shares, "%", 1),
            Field(N_("Pivotal hours" if is_hourly else "Pivotal periods"), pivotal, decimals=0),
        ]
        colours = self.context.colours(result, "group")
        rows = np.arange(len(names))
        colour_of_row = np.array([colours[name] for name in names])
        for colour in set(colour_of_row.tolist()):
            chosen = colour_of_row == colour
            self.plot.row_bars(rows[chosen], shares[chosen], colour)
        right = self._label_bars(names, shares, pivotal, result.auction.periods)
        is_long = len(names) > self.rows_shown
        measure = tr("%, the largest of {count:,}", count=len(names)) if is_long else "%"
        self.frame_rows(measure, (0, right), subject=self.depends_on(result))
        return None

    def _label_bars(self, names: Objects, shares: Floats, pivotal: Ints, periods: int) -> float:
        """Write beside the longest bars, and return where the axis must end for those words to fit."""
        metrics = self.fontMetrics()
        line = metrics.height()
        for_names = min(max(map(metrics.horizontalAdvance, names)), self.width() / 2)
        room = max(self.width() - for_names - _MARGINS * line, line)

        def left_for_bar(words: str) -> float:
            return 1 - (metrics.horizontalAdvance(words) + line) / room

        right = 0.0
        for row, share in enumerate(shares[:_MOST_LABELLED].tolist()):
            words = f"{number(share, '.1f')} %"
            longer = words + tr(", pivotal in {pivotal} of {count}", pivotal=pivotal[row], count=periods)
            if pivotal[row] and left_for_bar(longer) >= _SHORTEST_BAR:
                words = longer
            self.plot.text(share, row, words, self.theme.text, anchor=(0, 0.5))
            right = max(right, share / max(left_for_bar(words), _SHORTEST_BAR))
        return right


class HhiChart(PeriodChart):
    """The Herfindahl-Hirschman index: the sum of the squares of the companies' shares in per cent."""

    def draw(self, result: Result) -> str | None:
        self.fields = concentration_table(result)
        periods, hhi, _, pivotal = (field.values for field in self.fields)
        if np.isnan(hhi).all():
            return tr("No unit sold anything.")
        if result.auction.units.has_groups:
            self.heading.setText(tr("Concentration, by group"))
        kinds = {
            tr("No supplier is pivotal"): (pivotal == "", SERIES[0]),
            tr("Some supplier is pivotal"): (pivotal != "", SERIES[1]),
        }
        for chosen, colour in kinds.values():
            self.plot.column_bars(periods[chosen], 0, hhi[chosen], colour)
        self.set_legend({name: colour for name, (_, colour) in kinds.items()})
        self.frame_day(result, "HHI", padded(hhi))
        return None
