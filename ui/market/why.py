"""Why? The chosen block, unit or period, in plain words."""

from dataclasses import dataclass, replace
from html import escape
from typing import NamedTuple

from PySide6.QtWidgets import QTextBrowser

from mosim.analysis.explain.blocks import explain_block
from mosim.analysis.explain.claim import in_words
from mosim.analysis.explain.periods import explain_period
from mosim.analysis.explain.threshold import Threshold, choose_levers, telling_block, threshold
from mosim.analysis.explain.units import explain_unit
from mosim.clearing.effort import SEARCH_ITERATIONS
from mosim.language import tr
from mosim.progress import Progress
from mosim.result import Result

from ..widgets.controls import button
from .card import ResultCard
from .context import MarketContext


@dataclass(frozen=True)
class _Inquiry:
    """What "What would it have taken?" is asked about."""

    result: Result
    unit: int
    block: int | None
    for_unit: bool
    """The user has chosen the whole unit, and `block` is the one that says the most about it."""


class _Passage(NamedTuple):
    title: str
    paragraphs: list[str]


class WhyCard(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Why?"))
        self.text = QTextBrowser()
        self.ask = button(tr("What would it have taken?"), self._ask)
        self.header.addWidget(self.ask)
        self.body.addWidget(self.text)
        self._answered: _Inquiry | None = None
        self._answer: list[str] = []

    def _inquiry(self, result: Result) -> _Inquiry | None:
        """Return None if nothing is chosen that has a figure to vary."""
        unit = self.selection.unit_in(result)
        if unit is None:
            return None
        block = self.selection.block_in(result)
        for_unit = block is None
        if for_unit:
            block = telling_block(result, unit, self.selection.period_in(result))
        if not choose_levers(result, unit, block, for_unit):
            return None
        return _Inquiry(result, unit, block, for_unit)

    def depends_on(self, result: Result) -> object:
        return self.selection.period, self.selection.unit, self.selection.block, self._answered, self._answer

    def redraw(self, result: Result | None) -> None:
        inquiry = self._inquiry(result) if result else None
        self.ask.setEnabled(inquiry is not None)
        if result is None:
            self.text.setPlainText(tr("Clear the market to see the reasons."))
            return
        passages = self._passages(result)
        if inquiry and inquiry == self._answered:
            passages.insert(0, _Passage(tr("What it would have taken"), self._answer))
        self.text.setHtml("".join(map(self._html, passages)))

    def _passages(self, result: Result) -> list[_Passage]:
        unit = self.selection.unit_in(result)
        block = self.selection.block_in(result)
        passages: list[_Passage] = []
        about_block = [] if block is None else explain_block(result, block)
        if about_block:
            passages.append(_Passage(tr("The block"), about_block))
        if unit is not None:
            # A withdrawn unit's story has been told as the reason of its block.
            about_unit = [line for line in explain_unit(result, unit) if line not in about_block]
            passages.append(_Passage(tr("The unit"), about_unit))
        title = tr("The hour" if result.settings.period_minutes == 60 else "The period")
        passages.append(_Passage(title, explain_period(result, self.selection.period_in(result))))
        if unit is None:
            hint = tr("Click a block or a unit in any chart or table to see why it won or lost.")
            passages.append(_Passage(tr("More"), [hint]))
        return passages

    def _html(self, passage: _Passage) -> str:
        title, paragraphs = passage
        heading = f"<p style='margin: 10px 0 0 0; color: {self.theme.muted}'>{title}</p>"
        return heading + "".join(f"<p style='margin: 0 0 4px 0'>{escape(line)}</p>" for line in paragraphs)

    def _ask(self) -> None:
        inquiry = self._inquiry(self.result) if self.result else None
        if inquiry is None:
            return
        # The result on show may have come from the quick search. The answer must hold for the full one.
        full = replace(inquiry.result, search_iterations=SEARCH_ITERATIONS, time_limit=None)

        def search(progress: Progress) -> Threshold | None:
            return threshold(full, inquiry.unit, inquiry.block, progress, for_unit=inquiry.for_unit)

        def show(answer: Threshold | None) -> None:
            self._answered = inquiry
            self._answer = in_words(answer.paragraphs) if answer else []
            self.refresh()

        self.context.inquiries.restart(search, show)
