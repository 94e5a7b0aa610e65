"""Each unit's income against its minimum income."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.conditions import asking_units, income_table
from mosim.analysis.explain.incomes import paradoxes
from mosim.language import tr
from mosim.result import Result

from ...charts.legend import UPRIGHT_LINE
from ...charts.pens import padded, pen
from ...charts.read_out import read_row
from .long_list import LongListChart


class IncomeChart(LongListChart):
    def draw(self, result: Result) -> str | None:
        self.fields = income_table(result)
        _, status, income, asked = (field.values for field in self.fields)
        if not len(status):
            return tr("No unit in this book asks for an income.")
        rows = np.arange(len(status))
        units = asking_units(result)
        paradox = (paradoxes(result) & result.income_applies)[units]
        withdrawn = result.outcome.withdrawn[units] & ~paradox
        kinds = {
            tr("Earns"): (~withdrawn & ~paradox, SERIES[0]),
            tr("Withdrawn: would earn"): (withdrawn, NEUTRAL),
            tr("Paradoxically rejected"): (paradox, SERIES[1]),
        }
        for chosen, colour in kinds.values():
            self.plot.row_bars(rows[chosen], income[chosen], colour, thickness=0.6)
        # What a unit asks is a stroke across its bar.
        stroke_ends = np.column_stack([rows - 0.42, rows + 0.42]).ravel()
        self.plot.line(np.repeat(asked, 2), stroke_ends, pen(self.theme.text, 3), connect="pairs")
        legend = {name: colour for name, (chosen, colour) in kinds.items() if chosen.any()}
        self.set_legend(legend | {tr("Asks"): self.theme.text}, {tr("Asks"): UPRIGHT_LINE})
        self.frame_list(
            result.auction.units.label[units].tolist(), "EUR", padded(income, asked), subject=None
        )
        return None

    def read_out(self, result: Result, x: float, y: float) -> str:
        return read_row(self.fields, round(y))

    def choose_row(self, result: Result, row: int) -> None:
        self.selection.choose_unit_named(result, self.fields[0].values[row])

    def chosen_row(self, result: Result) -> int | None:
        codes: list[str] = self.fields[0].values.tolist()
        return codes.index(self.selection.unit) if self.selection.unit in codes else None
