"""The energy sold in each period, stacked by technology."""

import numpy as np

from mosim.analysis.colours import NEUTRAL
from mosim.analysis.tables import technology_table
from mosim.language import tr
from mosim.result import Result

from ...charts.pens import padded
from .kinds import PeriodChart


def names_technologies(result: Result) -> bool:
    """A book that names no technology is coloured by agent."""
    return bool(result.auction.units.technology.astype(bool).any())


class TechnologyChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        by_agent = not names_technologies(result)
        self.heading.setText(tr("Energy sold by agent") if by_agent else tr("Energy sold by technology"))
        self.fields = technology_table(result, by_agent=by_agent)
        periods, *sellers = self.fields
        if not sellers:
            return tr("No unit sold anything.")
        known = self.context.colours(result, "agent" if by_agent else "technology")
        colours = {seller.label: known.get(seller.label, NEUTRAL) for seller in sellers}
        bottom = np.zeros(len(periods.values))
        for seller in sellers:
            top = bottom + seller.values
            self.plot.column_bars(periods.values, bottom, top, colours[seller.label])
            bottom = top
        self.set_legend(colours)
        self.frame_day(result, "MWh", padded(bottom))
        return None
