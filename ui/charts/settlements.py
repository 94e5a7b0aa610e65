"""Producer and consumer surplus under each settlement."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.designs import settlement_table
from mosim.analysis.result import Result
from mosim.language import number, tr

from .ink import padded
from .kinds import NameChart


class SettlementChart(NameChart):
    def draw(self, result: Result) -> str | None:
        if not result.accounts.energy.any():
            return tr("Nothing traded.")
        self.fields, rows = settlement_table(result)[:4], np.arange(3)
        colours = dict(
            zip((field.label for field in self.fields[1:]), (SERIES[1], SERIES[4], SERIES[2]), strict=True)
        )
        for index, field in enumerate(self.fields[1:]):
            self.plot.bars(
                0, field.values, rows - 0.39 + 0.26 * index, rows - 0.13 + 0.26 * index, colours[field.label]
            )
            for row, value in zip(rows, field.values, strict=True):
                self.plot.text(
                    max(value, 0),
                    row - 0.26 + 0.26 * index,
                    number(value, "z,.0f"),
                    self.desk.theme.muted,
                    (0, 0.5),
                )
        low, high = padded(*(field.values for field in self.fields[1:]))
        self.set_legend(colours)
        self.plot.set_axes("EUR", "", names=self.fields[0].values.tolist())
        self.frame((low, high * 1.25), (-0.5, 2.5))
        return None

    def mark(self, result: Result) -> None:
        if self.fields:
            self.plot.highlight(row=self.fields[0].values.tolist().index(tr(result.settings.settlement)))
