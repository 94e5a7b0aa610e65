"""Market shares, and their concentration through the day."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.concentration import concentration, concentration_table
from mosim.analysis.tables import Field
from mosim.arrays import objects
from mosim.language import N_, number, tr
from mosim.result import Result

from ...charts.pens import padded
from .kinds import NameChart, PeriodChart


class SharesChart(NameChart):
    rows_shown = 10
    scrolls_to_choice = False
    """Far down the list, the bars are too short to see."""

    def draw(self, result: Result) -> str | None:
        found = concentration(result)
        if not found.sold.any():
            return tr("No unit sold anything.")
        order = np.argsort(-found.day_shares, kind="stable")
        names = objects(found.agents)[order]
        shares = found.day_shares[order]
        pivotal = found.pivotal.sum(axis=1)[order]
        self.heading.setText(tr("Share of the energy sold: HHI {hhi:,.0f}", hhi=found.day_hhi))
        self.fields = [
            Field(N_("Agent"), names),
            Field(N_("Share"), shares, "%", 1),
            Field(
                N_("Pivotal hours" if result.settings.period_minutes == 60 else "Pivotal periods"),
                pivotal,
                decimals=0,
            ),
        ]
        colours = self.context.colours(result, "agent")
        rows = np.arange(len(names))
        own = np.array([colours[name] for name in names])
        for colour in set(own.tolist()):
            chosen = own == colour
            self.plot.bars(0, shares[chosen], rows[chosen] - 0.35, rows[chosen] + 0.35, colour)
        for row in rows[:20]:
            words = f"{number(shares[row], '.1f')} %" + (
                tr(", pivotal in {pivotal} of {count}", pivotal=pivotal[row], count=result.auction.periods)
                if pivotal[row]
                else ""
            )
            self.plot.text(shares[row], row, words, self.theme.text, (0, 0.5))
        self.frame_rows("%", (0, shares[0] * 1.7))
        return None


class HhiChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        self.fields = concentration_table(result)
        periods, hhi, _, pivotal = (field.values for field in self.fields)
        if np.isnan(hhi).all():
            return tr("No unit sold anything.")
        kinds = {
            tr("No supplier is pivotal"): (pivotal == "", SERIES[0]),
            tr("Some supplier is pivotal"): (pivotal != "", SERIES[1]),
        }
        for chosen, colour in kinds.values():
            self.plot.bars(periods[chosen] - 0.42, periods[chosen] + 0.42, 0, hhi[chosen], colour)
        self.set_legend({name: colour for name, (_, colour) in kinds.items()})
        self.frame_day(result, "HHI", padded(hhi))
        return None
