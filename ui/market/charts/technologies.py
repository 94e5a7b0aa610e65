"""The energy sold in each period, stacked by technology."""

import numpy as np

from mosim.analysis.colours import NEUTRAL
from mosim.analysis.tables import technology_table
from mosim.language import tr
from mosim.result import Result

from ...charts.pens import padded
from .kinds import PeriodChart


class TechnologyChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        # A book that names no technology is shown by agent.
        by = "technology" if result.auction.units.technology.astype(bool).any() else "agent"
        self.heading.setText(
            tr("Energy sold by technology" if by == "technology" else "Energy sold by agent")
        )
        self.fields = technology_table(result, by_agent=by == "agent")
        if len(self.fields) == 1:
            return tr("No unit sold anything.")
        periods = self.fields[0].values
        known = self.context.colours(result, by)
        colours = {field.label: known.get(field.label, NEUTRAL) for field in self.fields[1:]}
        below = np.zeros(len(periods))
        for field in self.fields[1:]:
            self.plot.bars(periods - 0.42, periods + 0.42, below, below + field.values, colours[field.label])
            below = below + field.values
        self.set_legend(colours)
        self.frame_day(result, "MWh", padded(below))
        return None
