"""Step through the repair from anywhere in a presentation of the market."""

from PySide6.QtCore import QObject, Qt, Signal

from mosim.analysis.playback import Playback, has_steps, has_withdrawals
from mosim.language import tr

from ..market.charts.result_chart import ResultChart
from ..market.clearing_controller import MarketResultModel
from ..market.pages.compare import COMPARE
from ..market.pages.steps import STEPS, StepsPage
from ..market.workspace import MarketWorkspace
from .enlarger import Enlarger


class _ChartSteps(QObject):
    """Has one chart show the market after a step of the repair, in place of the final result."""

    moved = Signal()

    def __init__(self, chart: ResultChart, playback: Playback) -> None:
        super().__init__(chart)
        self.chart = chart
        self._playback = playback
        self._last = len(playback.steps) - 1
        self._index: int | None = None
        """None at the final result."""
        self._frames = MarketResultModel(self)
        self._frames.show(playback.result)
        chart.follow(self._frames)

    def end(self) -> None:
        self.chart.follow(self.chart.context.results)
        self.deleteLater()

    def caption(self) -> str:
        if self._index is None:
            return ""
        place = tr("Step {step} of {steps}", step=self._index + 1, steps=self._last + 1)
        return f"{place}. {self._playback.story(self._index)}"

    def step(self, by: int) -> None:
        """From the final result, forward begins the repair and back enters it at its end."""
        if self._index is None:
            self._show(0 if by > 0 else self._last)
        else:
            self._show(min(max(self._index + by, 0), self._last))

    def jump(self, by: int) -> None:
        first, last = (0, self._last) if by > 0 else (self._last, 0)
        found = self._playback.next_withdrawal(first if self._index is None else self._index, by)
        self._show(last if found is None else found)

    def go_to_first(self) -> None:
        self._show(0)

    def go_to_last(self) -> None:
        self._index = None
        self._frames.show(self._playback.result)
        self.moved.emit()

    def _show(self, index: int) -> None:
        playback = self._playback
        self._index = index
        self._frames.show(playback.frame(index))
        self.chart.selection.follow_step(playback.result, playback.steps[index])
        self.moved.emit()


class RepairSteps(QObject):
    """An enlarged chart follows the steps itself. From anywhere else, the keys lead to the Steps tab."""

    moved = Signal()

    def __init__(self, market: MarketWorkspace, enlarger: Enlarger) -> None:
        super().__init__(market)
        self._market = market
        self._enlarger = enlarger
        self._chart_steps: _ChartSteps | None = None
        market.context.results.changed.connect(self.release_chart)
        enlarger.changed.connect(self.release_chart)

    def player(self) -> StepsPage | _ChartSteps | None:
        """Return what a key should move, and bring it into sight. Without any steps, say so."""
        market = self._market
        self._chart_steps = self._chart_steps or self._take_chart()
        if self._chart_steps:
            return self._chart_steps
        if market.context.results.result is None or not STEPS.suits(market.context):
            market.context.shell.said.emit(tr("This result has no steps."))
            return None
        page = market.prepare(STEPS.name) if market.tab is STEPS else market.show_tab(STEPS.name)
        assert isinstance(page, StepsPage)
        page.moved.connect(self.moved, Qt.ConnectionType.UniqueConnection)
        return page

    def hints(self) -> list[str]:
        """Return the keys that have somewhere to go in the present result."""
        context = self._market.context
        result = context.results.result
        if result is None or not has_steps(result) or not STEPS.suits(context):
            return []
        return [tr("↑ ↓ step"), tr("F7 next withdrawal")] if has_withdrawals(result) else [tr("↑ ↓ step")]

    def _take_chart(self) -> _ChartSteps | None:
        chart = self._enlarger.card
        results = self._market.context.results
        # Compare would pass a step off as the result.
        if not isinstance(chart, ResultChart) or chart.results is not results or self._market.page is COMPARE:
            return None
        if results.result is None or not has_steps(results.result):
            return None
        steps = _ChartSteps(chart, Playback(results.result))
        steps.moved.connect(self.moved)
        return steps

    def release_chart(self) -> None:
        if self._chart_steps:
            self._chart_steps.end()
            self._chart_steps = None
            self.moved.emit()

    def caption(self) -> str:
        """Return the story of the step that an enlarged chart shows, if it shows one."""
        if self._chart_steps:
            return self._chart_steps.caption()
        page = self._market.stack.currentWidget()
        if isinstance(page, StepsPage) and isinstance(self._enlarger.card, ResultChart):
            return page.caption()
        return ""
