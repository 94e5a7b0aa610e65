"""Market shares, and their concentration through the day."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.concentration import concentration, concentration_table
from mosim.analysis.tables import Field, company_field
from mosim.arrays import objects
from mosim.language import N_, number, tr
from mosim.result import Result

from ...charts.pens import padded
from ..context import MarketContext
from ..groups_note import GroupsNote
from .company_rows import CompanyRowsChart
from .kinds import PeriodChart

_MOST_LABELLED = 20
"""So many of the largest companies have their share written beside their bar."""


class SharesChart(CompanyRowsChart):
    rows_shown = 10

    def __init__(self, context: MarketContext, title: str) -> None:
        super().__init__(context, title)
        self.body.addWidget(GroupsNote(context))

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
        periods = result.auction.periods
        for row in rows[:_MOST_LABELLED]:
            words = f"{number(shares[row], '.1f')} %"
            if pivotal[row]:
                words += tr(", pivotal in {pivotal} of {count}", pivotal=pivotal[row], count=periods)
            self.plot.text(shares[row], row, words, self.theme.text, anchor=(0, 0.5))
        # The longest bar needs room for its words.
        self.frame_rows("%", (0, shares[0] * 1.7))
        return None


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
