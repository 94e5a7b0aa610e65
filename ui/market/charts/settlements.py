"""Everybody's surplus under each settlement."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.designs import surplus_table
from mosim.language import number, tr
from mosim.market.setting_words import choice_title
from mosim.result import Result

from ...charts.pens import padded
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
_ON_A_BAR = "#000000"
_LEAST_LABELLED = 0.2
"""A part has room for its figure from this share of the largest one. The table has them all."""


class SettlementChart(NameChart):
    def draw(self, result: Result) -> str | None:
        if not result.accounts.energy.any():
            return tr("Nothing traded.")
        self.fields = surplus_table(result)
        # Between the settlement's name and the welfare are all the parts that add up to it.
        settlements, *parts, _welfare = self.fields
        rows = np.arange(len(settlements.values))
        # Gains are laid end to end to the right of zero, and what is taken off them to the left.
        right = np.zeros(len(rows))
        left = np.zeros(len(rows))
        largest = max(np.abs(part.values).max() for part in parts)
        for part in parts:
            starts = np.where(part.values >= 0, right, left)
            self.plot.bars(starts, starts + part.values, rows - 0.35, rows + 0.35, _COLOURS[part.title])
            for row in np.flatnonzero(np.abs(part.values) > largest * _LEAST_LABELLED).tolist():
                middle = starts[row] + part.values[row] / 2
                self.plot.text(middle, row, number(part.values[row], ",.0f"), _ON_A_BAR, (0.5, 0.5))
            right = right + np.maximum(part.values, 0)
            left = left + np.minimum(part.values, 0)
        self.set_legend({part.label: _COLOURS[part.title] for part in parts})
        self.plot.set_axes("EUR", "", names=settlements.values.tolist())
        self.frame(padded(left, right), (-0.5, len(rows) - 0.5))
        return None

    def mark(self, result: Result) -> None:
        if self.fields:
            settlements = self.fields[0].values.tolist()
            self.plot.highlight(row=settlements.index(choice_title(result.settings.settlement)))
