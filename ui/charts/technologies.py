"""The energy sold in each period, stacked by technology."""

import numpy as np

from mosim.analysis.colours import NEUTRAL
from mosim.analysis.result import Result
from mosim.analysis.tables import technology_table

from .kinds import PeriodChart
from .plot import padded


class TechnologyChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        # A book that names no technology is shown by agent.
        by = "technology" if result.auction.units.technology.astype(bool).any() else "agent"
        self.heading.setText(f"Energy sold by {by}")
        self.fields = technology_table(result, by_agent=by == "agent")
        if len(self.fields) == 1:
            return "No unit sold anything."
        periods, known = self.fields[0].values, self.desk.colours(result, by)
        colours = {field.title: known.get(field.title, NEUTRAL) for field in self.fields[1:]}
        below = np.zeros(len(periods))
        for field in self.fields[1:]:
            self.plot.bars(periods - 0.42, periods + 0.42, below, below + field.values, colours[field.title])
            below = below + field.values
        self.set_legend(colours)
        self.frame_day(result, "MWh", padded(below))
        return None
