"""Each unit's income against its minimum income."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.conditions import asking_units, income_table
from mosim.analysis.explain.incomes import paradoxes
from mosim.language import tr
from mosim.result import Result

from ...charts.legend import UPRIGHT_LINE
from ...charts.pens import padded, pen
from .kinds import NameChart


class IncomeChart(NameChart):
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
        self.frame_rows("EUR", padded(income, asked))
        return None
