"""Everybody's surplus under each settlement."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.designs import surplus_table
from mosim.language import number, tr
from mosim.result import Result

from ...charts.pens import bar_edges, padded
from .kinds import NameChart

_COLOURS = {
    "Producer surplus": SERIES[1],
    "Consumer surplus": SERIES[4],
    "Congestion rent": SERIES[2],
    "Neighbours' surplus": SERIES[3],
    "Less fixed exchanges' net payment": SERIES[5],
    "Less transmission rights": SERIES[6],
    "Less fixed terms": SERIES[7],
}


class SettlementChart(NameChart):
    def draw(self, result: Result) -> str | None:
        if not result.accounts.energy.any():
            return tr("Nothing traded.")
        self.fields = surplus_table(result)
        # Between the settlement's name and the welfare are all the parts that add up to it.
        settlements, *parts, _welfare = self.fields
        rows = np.arange(len(settlements.values))
        edges = bar_edges(len(parts), reach=0.39)
        for part, top, bottom in zip(parts, edges[:-1], edges[1:], strict=True):
            self.plot.bars(0, part.values, rows + top, rows + bottom, _COLOURS[part.title])
            for middle, value in zip(rows + (top + bottom) / 2, part.values, strict=True):
                self.plot.text(max(value, 0), middle, number(value, ",.0f"), self.theme.muted, (0, 0.5))
        low, high = padded(*(part.values for part in parts))
        self.set_legend({part.label: _COLOURS[part.title] for part in parts})
        self.plot.set_axes("EUR", "", names=settlements.values.tolist())
        # The longest bar needs room for its figure.
        self.frame((low, high * 1.25), (-0.5, len(rows) - 0.5))
        return None

    def mark(self, result: Result) -> None:
        if self.fields:
            settlements = self.fields[0].values.tolist()
            self.plot.highlight(row=settlements.index(tr(result.settings.settlement)))
