"""The strip above the results: the day's figures, how far to trust them, and the chosen period."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from mosim.analysis.summary import conditions_met
from mosim.analysis.unfinished import is_finished
from mosim.language import tr
from mosim.market.period_words import period_label
from mosim.result import Result

from ..widgets.controls import label, tooltip
from ..widgets.layouts import column, row
from .context import MarketContext
from .notices import ScoreNotice, SearchNotice


def _figures(result: Result, zone: int) -> list[tuple[str, str]]:
    prices = result.outcome.prices[zone]
    name = result.auction.zones[zone]
    volume = result.accounts.volume.sum()
    (met, applied) = conditions_met(result)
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
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self.badge = label(style="badge")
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
        self.search = SearchNotice(context)
        self.score = ScoreNotice(context)
        self.setLayout(column(layout, self.search, self.score))
        self.setMinimumWidth(300)
        for signal in (
            context.results.changed,
            context.selection.changed,
            context.clearing.status_changed,
            context.document.checked,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        result = self._context.results.result
        figures = _figures(result, self._context.selection.zone_in(result)) if result else [(" ", " ")] * 4
        for labels, texts in zip(self.figures, figures, strict=True):
            for own, text in zip(labels, texts, strict=True):
                own.setText(text)
        text, tone = self._standing(result)
        self.badge.setText(text)
        self.badge.setToolTip(tooltip(str(self._context.document.state.what_if)))
        if self.badge.property("tone") != tone:
            self.badge.setProperty("tone", tone)
            self.badge.style().polish(self.badge)

    def _standing(self, result: Result | None) -> tuple[str, str]:
        clearing = self._context.clearing
        if result and not result.passed_audit:
            return tr("Audit FAILED: see Problems"), "error"
        if clearing.is_stale:
            if clearing.worker.is_busy:
                return tr("Working…"), ""
            state = tr("Out of date") if result else tr("Not cleared")
            if clearing.can_go_on:
                return state, "warning"
            return (
                (tr("{state}: mend the errors", state=state), "error")
                if self._context.document.has_errors
                else (tr("{state}: press F5", state=state), "warning")
            )
        if result and not is_finished(result) and clearing.worker.is_busy:
            # The status bar has the gap of the running search, which is not that of the result on show.
            return tr("Valid; still searching"), "warning"
        if result and (optimum := result.outcome.optimum) and not optimum.is_proved:
            return tr("Valid; not proved: gap {gap:,.0f} EUR", gap=optimum.gap), "warning"
        if result and not is_finished(result):
            return tr("Valid; not proved: search not finished"), "warning"
        return (
            (tr("What-if. Audit passed"), "warning")
            if str(self._context.document.state.what_if)
            else (tr("Audit passed"), "")
        )
