"""Why? The chosen block, unit or period, in plain words."""

from dataclasses import replace
from html import escape

from PySide6.QtWidgets import QTextBrowser

from mosim.analysis.explain.blocks import explain_block
from mosim.analysis.explain.periods import explain_period
from mosim.analysis.explain.threshold import Threshold, choose_levers, telling_block, threshold
from mosim.analysis.explain.units import explain_unit
from mosim.analysis.result import Result
from mosim.clearing.effort import SEARCH_ITERATIONS
from mosim.language import tr

from .desk import Desk
from .panel import Panel
from .widgets import button


class Why(Panel):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Why?"))
        self.text = QTextBrowser()
        self.ask = button(tr("What would it have taken?"), self._ask)
        self.header.addWidget(self.ask)
        self.body.addWidget(self.text)
        self._answer: tuple[object, str] = (None, "")

    def _question(self, result: Result) -> tuple[Result, int, int | None, bool] | None:
        """Return what the button would ask about: the result, unit and block, and whether the whole unit."""
        unit, block = self.selection.unit_in(result), self.selection.block_in(result)
        if unit is None:
            return None
        for_unit = block is None
        if for_unit:
            block = telling_block(result, unit, self.selection.period_in(result))
        return (result, unit, block, for_unit) if choose_levers(result, unit, block, for_unit) else None

    def depends_on(self, result: Result) -> object:
        return self.selection.period, self.selection.unit, self.selection.block, self._answer

    def redraw(self, result: Result | None) -> None:
        question = self._question(result) if result else None
        self.ask.setEnabled(question is not None)
        if result is None:
            self.text.setPlainText(tr("Clear the market to see the reasons."))
            return
        period, unit, block = (
            self.selection.period_in(result),
            self.selection.unit_in(result),
            self.selection.block_in(result),
        )
        parts = []
        if question and self._answer[0] == question:
            parts.append((tr("What it would have taken"), self._answer[1].splitlines()))
        if block is not None:
            parts.append((tr("The block"), explain_block(result, block)))
        if unit is not None:
            told = " ".join(line for _, lines in parts for line in lines)
            parts.append((tr("The unit"), [line for line in explain_unit(result, unit) if line not in told]))
        parts.append(
            (
                tr("The hour" if result.settings.period_minutes == 60 else "The period"),
                explain_period(result, period),
            )
        )
        if unit is None:
            parts.append(
                (tr("More"), [tr("Click a block or a unit in any chart or table to see why it won or lost.")])
            )
        muted = self.desk.theme.muted
        self.text.setHtml(
            "".join(
                f"<p style='margin: 0; color: {muted}'>{title}</p>"
                f"<p style='margin: 0 0 8px 0'>{'<br>'.join(map(escape, lines))}</p>"
                for title, lines in parts
            )
        )

    def _ask(self) -> None:
        question = self._question(self.result) if self.result else None
        if question is None:
            return
        result, unit, block, for_unit = question
        # The result on show may have come from the quick search. The answer must hold for the full one.
        full = replace(result, search_iterations=SEARCH_ITERATIONS, time_limit=None)

        def show(answer: Threshold | None) -> None:
            self._answer = (question, answer.text if answer else "")
            self.refresh()

        self.desk.inquiries.restart(
            lambda progress: threshold(full, unit, block, progress, for_unit=for_unit), show
        )
