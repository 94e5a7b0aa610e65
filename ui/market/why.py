"""Why? A verdict on what is chosen, with details that unfold."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QResizeEvent
from PySide6.QtWidgets import QTextBrowser, QToolButton

from mosim.analysis.explain.blocks import explain_block
from mosim.analysis.explain.claim import in_words
from mosim.analysis.explain.order_verdicts import order_verdict
from mosim.analysis.explain.periods import explain_period
from mosim.analysis.explain.price_verdicts import price_verdict
from mosim.analysis.explain.threshold import Threshold
from mosim.analysis.explain.units import explain_unit
from mosim.analysis.explain.verdict import VerdictClaim
from mosim.analysis.explain.verdicts import bid_verdict, block_verdict, unit_verdicts
from mosim.language import tr
from mosim.market.period_words import timed_label
from mosim.result import Result

from ..widgets.controls import button
from ..widgets.layouts import row
from ..widgets.text_size import scaled
from .card import ResultCard
from .context import MarketContext
from .taken_out import taken_out_notice
from .why_memory import Inquiry, WhyMemory
from .why_text import WhyText

_ANSWER = "answer"
_DETAILS = "details"
"""Both are anchors in the text."""
_LINES_IN_SIGHT = 8
"""So much is shown of an answer or of the details, when they appear."""
_LINES_OF_A_NOTICE = 3
_LINES_FOR_A_FOOTER = 9
"""A lower card has no line to spare for a button under its text."""


class WhyCard(ResultCard):
    def __init__(
        self, context: MarketContext, shown_unit: Callable[[Result], int | None] | None = None
    ) -> None:
        """Beside a view that shows a unit before any is chosen, `shown_unit` says which that is."""
        super().__init__(context, tr("Why?"))
        self._unit_in = shown_unit or self.selection.unit_in
        self._memory = WhyMemory.of(context)
        self._told_of: object = None
        """What was chosen when the text was written."""

        self.text = QTextBrowser()
        self.text.setAccessibleName(tr("Why?"))
        self.text.document().setDocumentMargin(0)
        self.details = QToolButton()
        self.details.setText(tr("Details"))
        self.details.setToolTip(tr("Details"))
        self.details.setCheckable(True)
        self.details.setAutoRaise(True)
        self.details.clicked.connect(self._unfold)
        self.ask = button(tr("What would it have taken?"), self._ask)
        self.ask.setAccessibleName(self.ask.text())
        self.ask.setToolTip(self.ask.text())

        self._footer = row(None)
        self.header.addWidget(self.details)
        self.header.addWidget(self.ask)
        self.body.addWidget(self.text, 1)
        self.body.addLayout(self._footer)
        self._memory.changed.connect(self.refresh)
        self._memory.answered.connect(self._show_answer)

    def minimumSizeHint(self) -> QSize:
        """The buttons adapt to the card, so their present size must not hold it open."""
        line = self.fontMetrics().lineSpacing()
        return QSize(9 * line, 5 * line)

    def hideEvent(self, event: QHideEvent) -> None:
        self.text.verticalScrollBar().setValue(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_buttons()

    def depends_on(self, result: Result) -> object:
        inquiry = self._inquiry(result)
        memory = self._memory
        return (
            self._chosen(result),
            memory.is_unfolded,
            memory.is_searching(inquiry),
            memory.answer_for(inquiry),
        )

    def _inquiry(self, result: Result) -> Inquiry | None:
        unit = self._unit_in(result)
        if unit is None or taken_out_notice(self.context, result, unit):
            return None
        return Inquiry.about(self.selection, result, unit)

    def _chosen(self, result: Result | None) -> object:
        selection = self.selection
        unit = self._unit_in(result) if result else None
        name = result.auction.units.name[unit] if result and unit is not None else selection.unit
        return selection.period, selection.zone, name, selection.block, selection.order

    def redraw(self, result: Result | None) -> None:
        inquiry = self._inquiry(result) if result else None
        is_unfolded = self._memory.is_unfolded
        self.ask.setEnabled(inquiry is not None)
        self.details.setEnabled(result is not None)
        self.details.setChecked(is_unfolded)
        self.details.setArrowType(Qt.ArrowType.DownArrow if is_unfolded else Qt.ArrowType.RightArrow)
        self._place_buttons()

        text = WhyText(self.theme)
        if result is None:
            text.add_hint(self.obstacle or tr("Run the auction (F5) to see the reasons."))
        else:
            self._write(text, result, inquiry)
        # A reader of the details keeps their place through an edit. Otherwise the verdict is in sight.
        scroll_bar = self.text.verticalScrollBar()
        place = scroll_bar.value() if is_unfolded and self._told_of == self._chosen(result) else 0
        self._told_of = self._chosen(result)
        self.text.setHtml(text.html())
        scroll_bar.setValue(place)

    def _write(self, text: WhyText, result: Result, inquiry: Inquiry | None) -> None:
        verdict, *others = self._verdicts(result)
        unit = self._unit_in(result)
        if unit is not None and (notice := taken_out_notice(self.context, result, unit)):
            # Its own verdicts could only say that it offered nothing.
            text.add_lead(notice)
            others = others[-1:]
        else:
            text.add_verdict(verdict)

        answer = None
        if self._memory.is_searching(inquiry):
            text.add_heading(tr("What it would have taken"), _ANSWER)
            text.add_paragraphs([tr("Searching… This can take a minute. Shift+F5 cancels.")])
        elif answer := self._memory.answer_for(inquiry):
            text.add_heading(tr("What it would have taken"), _ANSWER)
            text.add_verdict(answer.verdict)

        if others:
            text.add_heading(tr("Besides"))
            text.add_paragraphs(other.text() for other in others)
        if self._memory.is_unfolded:
            for index, (title, paragraphs) in enumerate(self._details(result, answer).items()):
                text.add_heading(title, _DETAILS if index == 0 else "")
                text.add_paragraphs(paragraphs)
        if unit is None:
            text.add_hint(tr("Click a block or a unit in any chart or table to see why it won or lost."))

    def _verdicts(self, result: Result) -> list[VerdictClaim]:
        """Return the verdict on what is chosen, and then those on what surrounds it."""
        period = self.selection.period_in(result)
        unit = self._unit_in(result)
        if unit is None:
            return [price_verdict(result, period, self.selection.zone_in(result))]
        block = self.selection.block_in(result)
        verdicts = unit_verdicts(result, unit)
        if block is not None:
            verdicts.insert(0, block_verdict(result, block))
        elif (order := self._order_in(result, unit)) is not None:
            verdicts.insert(0, order_verdict(result, order))
        elif on_the_period := bid_verdict(result, unit, period):
            verdicts.append(on_the_period)
        verdicts.append(price_verdict(result, period, int(result.auction.units.zone[unit])))
        # A withdrawn unit's block has the unit's own verdict.
        return list(dict.fromkeys(verdicts))

    def _order_in(self, result: Result, unit: int) -> int | None:
        orders = result.auction.orders
        found = np.flatnonzero((orders.name == self.selection.order) & (orders.unit == unit))
        return int(found[0]) if len(found) else None

    def _details(self, result: Result, answer: Threshold | None) -> dict[str, list[str]]:
        """Return the paragraphs under each title."""
        period = self.selection.period_in(result)
        unit = self._unit_in(result)
        block = self.selection.block_in(result)
        about_block = [] if block is None else explain_block(result, block)
        about_unit = [] if unit is None else explain_unit(result, unit)
        passages = {
            tr("The trials"): in_words(answer.paragraphs) if answer else [],
            tr("The block"): about_block,
            # A withdrawn unit's story has been told as the reason of its block.
            tr("The unit"): [paragraph for paragraph in about_unit if paragraph not in about_block],
            timed_label(result.settings, period): explain_period(result, period),
        }
        return {title: paragraphs for title, paragraphs in passages.items() if paragraphs}

    def _unfold(self, is_unfolded: bool) -> None:
        self._memory.unfold(is_unfolded)
        if is_unfolded:
            self._bring_into_sight(_DETAILS)
        else:
            self.text.verticalScrollBar().setValue(0)

    def _ask(self) -> None:
        if self.result and (inquiry := self._inquiry(self.result)):
            self._memory.ask(inquiry)
            is_searching = self._memory.is_searching(inquiry)
            self._bring_into_sight(_ANSWER, _LINES_OF_A_NOTICE if is_searching else _LINES_IN_SIGHT)

    def _show_answer(self, inquiry: Inquiry) -> None:
        if self.isVisible() and self.result and inquiry == self._inquiry(self.result):
            self._bring_into_sight(_ANSWER)

    def _bring_into_sight(self, anchor: str, lines: int = _LINES_IN_SIGHT) -> None:
        """Scroll no further than needed, so that a tall card keeps its verdict in sight."""
        document = self.text.document()
        for number in range(document.blockCount()):
            block = document.findBlockByNumber(number)
            if any(anchor in part.format.anchorNames() for part in block.textFormats()):
                top = document.documentLayout().blockBoundingRect(block).top()
                wanted = lines * self.fontMetrics().lineSpacing()
                room_above = max(self.text.viewport().height() - wanted, 0)
                self.text.verticalScrollBar().setValue(round(top) - room_above)
                return

    def _place_buttons(self) -> None:
        """Give the buttons as many of their words as there is room for, beside the whole heading."""
        margins = self.body.contentsMargins()
        width = self.contentsRect().width() - margins.left() - margins.right()
        beside_heading = width - self.heading.sizeHint().width() - 2 * self.header.spacing()

        def fit_in_header() -> bool:
            return self.details.sizeHint().width() + self.ask.sizeHint().width() <= beside_heading

        self.details.setIconSize(QSize(scaled(16), scaled(16)))
        self.details.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.ask.setText(tr("What would it have taken?"))
        is_tall = self.height() >= _LINES_FOR_A_FOOTER * self.fontMetrics().lineSpacing()
        goes_below = not fit_in_header() and is_tall and self.ask.sizeHint().width() <= width
        if not goes_below and not fit_in_header():
            self.ask.setText(tr("Try"))
            if not fit_in_header():
                self.details.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

        place, other_place = (self._footer, self.header) if goes_below else (self.header, self._footer)
        if place.indexOf(self.ask) < 0:
            other_place.removeWidget(self.ask)
            place.addWidget(self.ask)
