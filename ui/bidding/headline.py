"""The strip above the producer's pages: the offers' figures, and how far to trust them."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from mosim.language import N_, number, tr

from ..widgets.controls import ElidedLabel, label
from ..widgets.layouts import column, row
from .context import BiddingContext

_TITLES = (
    N_("Expected profit (RP)"),
    N_("With mean prices (EEV)"),
    N_("Value of the scenarios (VSS)"),
    N_("Proved gap"),
)


class OffersHeadline(QWidget):
    def __init__(self, context: BiddingContext) -> None:
        super().__init__()
        self._context = context
        self.badge = label(style="badge")
        self.figures = [label(style="figure") for _ in _TITLES]
        self.note = ElidedLabel(style="muted")
        figures = row()
        for title, figure in zip(_TITLES, self.figures, strict=True):
            figures.addLayout(cell := column(label(tr(title), "muted"), figure))
            cell.setSpacing(0)
            figures.addSpacing(12)
        figures.addStretch()
        figures.addWidget(self.badge, 0, Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(column(figures, self.note, margin=2))
        context.status_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        offers = self._context.offers.result
        texts = ["\u2013"] * len(_TITLES)
        if offers:
            money = offers.expected_profit, offers.deterministic_profit, offers.vss
            texts = ["\u2013" if math.isnan(euros) else f"{number(euros, 'z,.0f')} EUR" for euros in money]
            texts.append(f"{number(offers.solution.gap * 100, '.2f')} %")
        for figure, text in zip(self.figures, texts, strict=True):
            figure.setText(text)
        self.note.setText(" ".join(self._context.study.chosen.notes))
        self.note.setVisible(bool(self.note.text()))
        text, tone = self._standing()
        self.badge.setText(text)
        self.badge.setProperty("tone", tone)
        self.badge.style().polish(self.badge)

    def _standing(self) -> tuple[str, str]:
        context = self._context
        if context.worker.is_busy:
            return tr("Working…"), ""
        if context.document.has_errors:
            return tr("Mend the errors"), "error"
        if not context.offers.result:
            return tr("Not optimised: press F5"), "warning"
        if not context.offers.is_fresh:
            return tr("Out of date: press F5"), "warning"
        return tr("Scenarios: {count}", count=len(context.offers.result.problem.tree)), ""
