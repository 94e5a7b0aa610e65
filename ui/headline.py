"""The strip above the results: the day's figures, how far to trust them, and the chosen period."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QSlider, QToolButton, QWidget

from mosim.analysis.summary import conditions_met
from mosim.analysis.unfinished import is_finished
from mosim.language import tr
from mosim.market.period_words import period_label
from mosim.result import Result

from .desk import Desk
from .notices import ScoreNotice, SearchNotice
from .theme import icon
from .widgets import column, label, row, tip


def _figures(result: Result, zone: int) -> list[tuple[str, str]]:
    prices, name = result.outcome.prices[zone], result.auction.zones[zone]
    volume, (met, applied) = result.accounts.volume.sum(), conditions_met(result)
    traded = not np.isnan(prices).all()
    peak = (
        tr("Peak, {period}", period=period_label(result.settings, np.nanargmax(prices)).lower())
        if traded
        else tr("Peak")
    )
    return [
        (
            tr("Mean price {zone}", zone=name),
            tr("{price:,.2f} EUR/MWh", price=np.nanmean(prices)) if traded else tr("No trade"),
        ),
        (peak, tr("{price:,.2f} EUR/MWh", price=np.nanmax(prices)) if traded else tr("None")),
        (
            tr("Energy sold"),
            tr("{energy:,.1f} GWh", energy=volume / 1000)
            if volume >= 1e4
            else tr("{energy:,.1f} MWh", energy=volume),
        ),
        (tr("Income conditions met"), tr("{met} of {count}", met=met, count=applied))
        if applied
        else (tr("Welfare"), tr("{amount:,.0f} EUR", amount=result.accounts.day_welfare)),
    ]


class Headline(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self.badge = desk, label(style="badge")
        self.figures = [(label(style="muted"), label(style="figure")) for _ in range(4)]
        layout = row()
        layout.setSpacing(26)
        layout.setContentsMargins(4, 0, 0, 0)
        for pair in self.figures:
            cell = column(*pair)
            cell.setSpacing(0)
            layout.addLayout(cell)
        layout.addStretch()
        layout.addWidget(self.badge, 0, Qt.AlignmentFlag.AlignVCenter)
        self.search = SearchNotice(desk)
        self.score = ScoreNotice(desk)
        self.setLayout(column(layout, self.search, self.score))
        self.setMinimumWidth(300)
        for signal in (
            desk.results.changed,
            desk.selection.changed,
            desk.auctioneer.status_changed,
            desk.auctioneer.checked,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        result = self._desk.results.result
        figures = _figures(result, self._desk.selection.zone_in(result)) if result else [(" ", " ")] * 4
        for labels, texts in zip(self.figures, figures, strict=True):
            for own, text in zip(labels, texts, strict=True):
                own.setText(text)
        text, tone = self._standing(result)
        self.badge.setText(text)
        self.badge.setToolTip(tip(str(self._desk.document.state.what_if)))
        if self.badge.property("tone") != tone:
            self.badge.setProperty("tone", tone)
            self.badge.style().polish(self.badge)

    def _standing(self, result: Result | None) -> tuple[str, str]:
        auctioneer = self._desk.auctioneer
        if result and not result.passed_audit:
            return tr("Audit FAILED: see Problems"), "error"
        if auctioneer.is_stale:
            if auctioneer.worker.is_busy:
                return tr("Working…"), ""
            state = tr("Out of date") if result else tr("Not cleared")
            if auctioneer.can_go_on:
                return state, "warning"
            return (
                (tr("{state}: mend the errors", state=state), "error")
                if auctioneer.has_errors
                else (tr("{state}: press F5", state=state), "warning")
            )
        if result and not is_finished(result) and auctioneer.worker.is_busy:
            # The status bar has the gap of the running search, which is not that of the result on show.
            return tr("Valid; still searching"), "warning"
        if result and (optimum := result.outcome.optimum) and not optimum.is_proved:
            return tr("Valid; not proved: gap {gap:,.0f} EUR", gap=optimum.gap), "warning"
        if result and not is_finished(result):
            return tr("Valid; not proved: search not finished"), "warning"
        return (
            (tr("What-if. Audit passed"), "warning")
            if str(self._desk.document.state.what_if)
            else (tr("Audit passed"), "")
        )


class PeriodPicker(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._text, self.slider = desk, label(style="heading"), QSlider(Qt.Orientation.Horizontal)
        self._text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._text.setMinimumWidth(self.fontMetrics().horizontalAdvance(tr("Period") + " 100") + 12)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName(tr("Period"))
        self.slider.valueChanged.connect(desk.selection.choose_period)
        self._arrows = {"back": QToolButton(), "forward": QToolButton()}
        for (name, arrow), by in zip(self._arrows.items(), (-1, 1), strict=True):
            arrow.setAutoRaise(True)
            arrow.setAutoRepeat(True)
            arrow.setAccessibleName(tr("One period back" if name == "back" else "One period forward"))
            arrow.clicked.connect(lambda _=False, by=by: self.step(by))
        self.setLayout(row(self._arrows["back"], self._text, self._arrows["forward"], self.slider))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for signal in (desk.results.changed, desk.selection.changed, desk.restyled):
            signal.connect(self._refresh)

    def step(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        result = self._desk.results.result
        self.setEnabled(result is not None and result.auction.periods > 1)
        for name, arrow in self._arrows.items():
            arrow.setIcon(icon(name, self._desk.theme.ink))
        period = self._desk.selection.period_in(result) if result else 0
        self._text.setText(period_label(self._desk.document.book.settings, period))
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, result.auction.periods - 1 if result else 0)
            self.slider.setValue(period)
