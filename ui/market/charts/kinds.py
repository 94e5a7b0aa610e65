"""The two shapes that most charts have: across the day, or one row a name."""

from mosim.language import tr
from mosim.market.period_words import period_title
from mosim.result import Result

from ...charts.chart import Span
from ...charts.read_out import read_row
from ..card import ResultChart


class PeriodChart(ResultChart):
    """A chart across the day. Its data has a row for each period, and a click chooses one."""

    def frame_day(self, result: Result, measure: str, up: Span, subject: object = None) -> None:
        periods = len(self.fields[0].values)
        self.plot.set_axes(tr(period_title(result.settings)), measure, periods=True)
        self.frame((0.5, periods + 0.5), up, subject)

    def read_out(self, result: Result, x: float, y: float) -> str:
        return read_row(self.fields, round(x) - 1, f"{tr(period_title(result.settings))} {{first}}")

    def clicked(self, result: Result, x: float, y: float) -> None:
        if 1 <= round(x) <= result.auction.periods:
            self.selection.choose_period(round(x) - 1)

    def mark(self, result: Result) -> None:
        self.plot.highlight(
            column=self.selection.period_in(result) + 1 if result.auction.periods > 1 else None
        )


class NameChart(ResultChart):
    """A chart on its side. Its data has a row for each unit or agent, and a click chooses one."""

    rows_shown = 12
    scrolls_to_choice = True

    def frame_rows(self, measure: str, across: Span, subject: object = None, periods: bool = False) -> None:
        names = self.fields[0].values.tolist()
        self.plot.set_axes(measure, "", periods, names)
        self.frame(across, (-0.5, max(min(len(names), self.rows_shown), 4) - 0.5), subject)

    def read_out(self, result: Result, x: float, y: float) -> str:
        return read_row(self.fields, round(y))

    def clicked(self, result: Result, x: float, y: float) -> None:
        names = self.fields[0]
        if 0 <= round(y) < len(names.values):
            if names.title == "Agent":
                self.selection.choose_agent(names.values[round(y)])
            elif names.values[round(y)] in result.auction.units.index:
                self.selection.choose_unit(result, result.auction.units.index[names.values[round(y)]])

    def mark(self, result: Result) -> None:
        names = self.fields[0].values.tolist() if self.fields else []
        chosen = self.selection.agent if names and self.fields[0].title == "Agent" else self.selection.unit
        row = names.index(chosen) if chosen in names else None
        self.plot.highlight(row=row)
        top, bottom = self.plot.box.viewRange()[1]
        if row is not None and self.scrolls_to_choice and not top <= row <= bottom:
            # To the middle, but not past either end of the list.
            shift = min(row - (top + bottom) / 2, len(names) - 0.5 - bottom)
            self.plot.box.translateBy(y=max(shift, -0.5 - top))
