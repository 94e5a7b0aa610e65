"""The lines under the day's figures: a stopped search, a real day's score and a missing list of units."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from mosim.analysis.score import Remedy, Score, without_edits
from mosim.files.omie.france import passed_over
from mosim.files.omie.notes import in_present_language
from mosim.files.omie.unit_list import lacks_unit_list
from mosim.language import tr
from mosim.market.book import Book
from mosim.market.what_if import WhatIf

from ..widgets.badge import Badge, Tone
from ..widgets.controls import button, tooltip
from ..widgets.layouts import row
from .commands.unit_list import choose_unit_list
from .context import MarketContext


def prices_source(book: Book) -> str:
    """Return a sentence that names the file of a real day's French prices, if it has one."""
    file = book.neighbour_file
    if file is None:
        return ""
    return " ".join([tr("France's prices were read from {file}.", file=file.name), *passed_over(book)])


class _Notice(QWidget):
    """A sentence with buttons after it. It takes no room while there is nothing to say."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self.text = Badge(wraps=True)
        self.text.setMinimumWidth(1)
        self._row = row()
        self._row.addWidget(self.text, 1)
        self.setLayout(self._row)
        self.hide()
        context.clearing.status_changed.connect(self._refresh)
        context.document.checked.connect(self._refresh)

    def _add_button(self, text: str, clicked: Callable[[], object]) -> QPushButton:
        made = button(text, clicked)
        self._row.addWidget(made)
        return made

    def _say(self, text: str, tone: Tone = Tone.PLAIN) -> None:
        self.text.say(text, tone)
        self.setVisible(bool(text))

    def _refresh(self) -> None:
        raise NotImplementedError


class SearchNotice(_Notice):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context)
        self.go_on = self._add_button(tr("Go on searching"), context.clearing.go_on)
        self.stop = self._add_button(tr("Stop searching"), context.clearing.wrap_up)

    def _refresh(self) -> None:
        clearing = self._context.clearing
        self.go_on.setVisible(clearing.can_go_on)
        self.stop.setVisible(clearing.is_going_on)
        if clearing.is_going_on:
            text = tr("The search goes on. Whenever you stop it, the best result so far is kept.")
        elif not clearing.can_go_on:
            text = ""
        elif clearing.is_stale:
            text = tr("The search was stopped before it found a valid result.")
        else:
            text = tr("The search was stopped before its end. This result is valid, but not proved the best.")
        self._say(text, Tone.WARNING)


class UnitListNotice(_Notice):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context)
        self.choose = self._add_button(tr("List of units…"), partial(choose_unit_list, context))
        context.document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        text = tr(
            "OMIE's list of units, LISTA_UNIDADES.XLS, was not found. So the units have no names, "
            "owners or technologies, and the charts show most of them in grey."
        )
        self._say(text if lacks_unit_list(self._context.document.book) else "", Tone.WARNING)


class ScoreNotice(_Notice):
    prices_wanted = Signal()

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context)
        # The remedy for a stopped search is on the line above.
        self.buttons = {
            Remedy.RULES: self._add_button(tr("Use the day's rules"), self._use_official_rules),
            Remedy.PRICE_RULE: self._add_button(
                tr("Use the day's price rule"), self._use_official_price_rule
            ),
            Remedy.END_WHAT_IF: self._add_button(tr("End the what-if"), self._end_what_if),
            Remedy.UNDO_EDITS: self._add_button(tr("Undo my edits"), self._undo_edits),
            Remedy.NEIGHBOUR_PRICES: self._add_button(tr("France's prices…"), self.prices_wanted.emit),
        }

    def _refresh(self) -> None:
        clearing = self._context.clearing
        result = self._context.results.result
        score = clearing.score
        # While a new result is on its way the old line stays, so that the page below does not jump.
        is_outdated = clearing.is_stale and not clearing.worker.is_busy
        if result is None or score is None or is_outdated:
            self._say("")
            return
        self._offer_remedies(score)
        self._say(
            f"{score} {prices_source(result.book)}".strip(), Tone.WARNING if score.misses else Tone.PLAIN
        )
        self.text.setToolTip(tooltip("\n".join(map(in_present_language, result.settings.notes))))

    def _offer_remedies(self, score: Score) -> None:
        for remedy, remedy_button in self.buttons.items():
            remedy_button.setVisible(remedy in score.remedies)
            remedy_button.setEnabled(not self._context.clearing.is_stale)

    def _use_official_rules(self) -> None:
        score = self._context.clearing.score
        assert score
        self._context.document.choose_setting("rules", score.official.rules)

    def _use_official_price_rule(self) -> None:
        score = self._context.clearing.score
        assert score
        self._context.document.choose_setting("price_rule", score.official.price_rule_in_force)

    def _end_what_if(self) -> None:
        self._context.document.set_what_if(tr("End the what-if"), WhatIf())

    def _undo_edits(self) -> None:
        document = self._context.document
        document.edit(tr("Back to the day as published"), without_edits(document.book))
