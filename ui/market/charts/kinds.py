"""The two shapes that most charts have: across the day, or one row a name."""

from mosim.language import tr
from mosim.market.period_words import clock_time, period_title, timed_label
from mosim.result import Result

from ...charts.pens import Span
from ...charts.read_out import read_row
from ..row_subject import RowSubject, row_subject
from .result_chart import ResultChart

_FEWEST_ROWS = 4
"""The view has room for at least so many names, or one or two bars would fill the chart."""


def period_at(x: float) -> int:
    """Return the period under a point of a chart across the day. The axis counts from 1, and this from 0."""
    return round(x) - 1


def _clock(result: Result, periods: int) -> list[str]:
    return [clock_time(result.settings, period) for period in range(periods)]


class PeriodChart(ResultChart):
    """A chart across the day. Its data has a row for each period, and a click chooses one."""

    def frame_day(self, result: Result, measure: str, up: Span, subject: object = None) -> None:
        periods = len(self.fields[0].values)
        self.plot.set_axes(
            tr(period_title(result.settings)), measure, periods=True, clock=_clock(result, periods)
        )
        self.frame((0.5, periods + 0.5), up, subject)

    def read_out(self, result: Result, x: float, y: float) -> str:
        period = period_at(x)
        return read_row(self.fields, period, timed_label(result.settings, period))

    def clicked(self, result: Result, x: float, y: float) -> None:
        if 0 <= period_at(x) < result.auction.periods:
            self.selection.choose_period(period_at(x))

    def mark(self, result: Result) -> None:
        has_choice = result.auction.periods > 1
        self.plot.highlight(column=self.selection.period_in(result) + 1 if has_choice else None)


class NameChart(ResultChart):
    """A chart on its side. Its data has a row for each unit or agent, and a click chooses one."""

    rows_shown = 12

    def frame_rows(self, measure: str, across: Span, subject: object = None) -> None:
        names = self.fields[0].values.tolist()
        self.plot.set_axes(measure, "", names=names)
        rows = max(min(len(names), self.rows_shown), _FEWEST_ROWS)
        self.frame(across, (-0.5, rows - 0.5), subject)

    def read_out(self, result: Result, x: float, y: float) -> str:
        return read_row(self.fields, round(y))

    def clicked(self, result: Result, x: float, y: float) -> None:
        names = self.fields[0].values
        row = round(y)
        if not 0 <= row < len(names):
            return
        if row_subject(self.fields) is RowSubject.AGENT:
            self.selection.choose_agent(names[row])
        else:
            self.selection.choose_unit_named(result, names[row])

    def mark(self, result: Result) -> None:
        names = self.fields[0].values.tolist() if self.fields else []
        is_by_agent = row_subject(self.fields) is RowSubject.AGENT
        chosen = self.selection.agent if is_by_agent else self.selection.unit
        row = names.index(chosen) if chosen in names else None
        self.plot.highlight(row=row)
        if row is not None:
            self._scroll_to(row, len(names))

    def _scroll_to(self, row: int, rows: int) -> None:
        """Bring a row that is out of sight to the middle, but not so far as to pass an end of the list."""
        _, (top, bottom) = self.plot.box.viewRange()
        if top <= row <= bottom:
            return
        to_the_middle = row - (top + bottom) / 2
        to_the_end = rows - 0.5 - bottom
        to_the_start = -0.5 - top
        self.plot.box.translateBy(y=max(min(to_the_middle, to_the_end), to_the_start))
