"""Why? The chosen block, unit or period, in plain words."""

from dataclasses import dataclass, replace
from html import escape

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
class Question:
    """What "What would it have taken?" is asked about."""

    result: Result
    unit: int
    block: int | None
    for_unit: bool


Section = tuple[str, list[str]]
"""A title and its paragraphs."""


class WhyCard(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Why?"))
        self.text = QTextBrowser()
        self.ask = button(tr("What would it have taken?"), self._ask)
        self.header.addWidget(self.ask)
        self.body.addWidget(self.text)
        self._answered: Question | None = None
        self._answer: list[str] = []

    def _question(self, result: Result) -> Question | None:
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
        return Question(result, unit, block, for_unit)

    def depends_on(self, result: Result) -> object:
        return self.selection.period, self.selection.unit, self.selection.block, self._answered, self._answer

    def redraw(self, result: Result | None) -> None:
        question = self._question(result) if result else None
        self.ask.setEnabled(question is not None)
        if result is None:
            self.text.setPlainText(tr("Clear the market to see the reasons."))
            return
        sections = self._sections(result)
        if question and question == self._answered:
            sections.insert(0, (tr("What it would have taken"), self._answer))
        self.text.setHtml("".join(map(self._html, sections)))

    def _sections(self, result: Result) -> list[Section]:
        unit = self.selection.unit_in(result)
        block = self.selection.block_in(result)
        sections: list[Section] = []
        about_block = [] if block is None else explain_block(result, block)
        if about_block:
            sections.append((tr("The block"), about_block))
        if unit is not None:
            # A withdrawn unit's story has been told as the reason of its block.
            about_unit = [line for line in explain_unit(result, unit) if line not in about_block]
            sections.append((tr("The unit"), about_unit))
        title = tr("The hour" if result.settings.period_minutes == 60 else "The period")
        sections.append((title, explain_period(result, self.selection.period_in(result))))
        if unit is None:
            hint = tr("Click a block or a unit in any chart or table to see why it won or lost.")
            sections.append((tr("More"), [hint]))
        return sections

    def _html(self, section: Section) -> str:
        title, paragraphs = section
        heading = f"<p style='margin: 10px 0 0 0; color: {self.theme.muted}'>{title}</p>"
        return heading + "".join(f"<p style='margin: 0 0 4px 0'>{escape(line)}</p>" for line in paragraphs)

    def _ask(self) -> None:
        question = self._question(self.result) if self.result else None
        if question is None:
            return
        # The result on show may have come from the quick search. The answer must hold for the full one.
        full = replace(question.result, search_iterations=SEARCH_ITERATIONS, time_limit=None)

        def search(progress: Progress) -> Threshold | None:
            return threshold(full, question.unit, question.block, progress, for_unit=question.for_unit)

        def show(answer: Threshold | None) -> None:
            self._answered = question
            self._answer = in_words(answer.paragraphs) if answer else []
            self.refresh()

        self.context.inquiries.restart(search, show)
