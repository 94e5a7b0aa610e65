"""The strip above the producer's pages: the offers' figures, and how far to trust them."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from mosim.bidding import Offers
from mosim.language import N_, number, tr

from ..widgets.badge import Badge, Tone
from ..widgets.controls import ElidedLabel, label
from ..widgets.layouts import column
from .context import BiddingContext

_TITLES = (
    N_("Expected profit (RP)"),
    N_("With mean prices (EEV)"),
    N_("Value of the scenarios (VSS)"),
    N_("Proved gap"),
)
_UNKNOWN = "\N{EN DASH}"


def _euros(amount: float) -> str:
    return _UNKNOWN if math.isnan(amount) else f"{number(amount, 'z,.0f')} EUR"


def _figures(offers: Offers) -> list[str]:
    """Return a text for each of the titles."""
    return [
        _euros(offers.expected_profit),
        _euros(offers.deterministic_profit),
        _euros(offers.vss),
        f"{number(offers.solution.gap * 100, '.2f')} %",
    ]


class OffersHeadline(QWidget):
    def __init__(self, context: BiddingContext) -> None:
        super().__init__()
        self._context = context
        self.badge = Badge(wraps=True)
        self.figures = [label(style="figure") for _ in _TITLES]
        self.note = ElidedLabel(style="muted")
        figures = QGridLayout()
        figures.setVerticalSpacing(0)
        for place, (title, figure) in enumerate(zip(_TITLES, self.figures, strict=True)):
            words = label(tr(title), "muted", wraps=True)
            words.setAlignment(Qt.AlignmentFlag.AlignBottom)
            figures.addWidget(words, 0, place)
            figures.addWidget(figure, 1, place)
            figures.setColumnStretch(place, 1)
        figures.addWidget(self.badge, 0, len(_TITLES), 2, 1, Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(column(figures, self.note, margin=2))
        context.status_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        offers = self._context.offers.result
        texts = _figures(offers) if offers else [_UNKNOWN] * len(_TITLES)
        for figure, text in zip(self.figures, texts, strict=True):
            figure.setText(text)
        self.note.setText(" ".join(self._context.study.chosen.notes))
        self.note.setVisible(bool(self.note.text()))
        self.badge.say(*self._standing())

    def _standing(self) -> tuple[str, Tone]:
        context = self._context
        if context.worker.is_busy:
            return tr("Working…"), Tone.PLAIN
        if context.document.has_errors:
            return tr("Mend the errors"), Tone.ERROR
        if not context.offers.result:
            return tr("Not optimised: press F5"), Tone.WARNING
        if not context.offers.is_fresh:
            return tr("Out of date: press F5"), Tone.WARNING
        return tr("Scenarios: {count}", count=len(context.offers.result.problem.tree)), Tone.PLAIN
