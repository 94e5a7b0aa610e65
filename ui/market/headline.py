"""The strip above the results: the day's figures, and how far to trust them."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from mosim.analysis.summary import conditions_met
from mosim.analysis.unfinished import is_finished
from mosim.language import tr
from mosim.market.period_words import clock_time
from mosim.market.setting_words import choice_title
from mosim.result import Result

from ..widgets.badge import Badge, Tone
from ..widgets.controls import label, tooltip
from ..widgets.layouts import column, row
from .context import MarketContext
from .notices import ScoreNotice, SearchNotice, UnitListNotice

_FIGURES = 4
_GAP = 24
"""Pixels between two figures."""
_BLANK = (" ", " ")
"""A space keeps the strip at its height while there is no result."""
_GWH_FROM = 10_000
"""MWh. So much or more is given in GWh."""


def _figures(result: Result, zone: int) -> list[tuple[str, str]]:
    """Return the title and the text of each figure, the most telling first.

    The first zone always leads. If a click on a plant changed that, it would look as if the price had moved.
    """
    last = _mean_price(result, zone) if zone else _incomes_or_welfare(result)
    figures = [_mean_price(result, 0), _peak(result, 0), _energy_sold(result), last]
    settlement = result.settings.settlement
    if settlement != "uniform":
        # Then the prices are not what everybody is paid, which must be in sight beside them.
        figures.insert(1, (tr("Settlement"), choice_title(settlement)))
    return figures[:_FIGURES]


def _mean_price(result: Result, zone: int) -> tuple[str, str]:
    title = tr("Mean price {zone}", zone=result.auction.zones[zone])
    prices = result.outcome.prices[zone]
    if np.isnan(prices).all():
        return title, tr("No trade")
    return title, tr("{price:,.2f} EUR/MWh", price=np.nanmean(prices))


def _peak(result: Result, zone: int) -> tuple[str, str]:
    prices = result.outcome.prices[zone]
    if np.isnan(prices).all():
        return tr("Peak"), tr("None")
    period = np.nanargmax(prices)
    title = tr("Peak, at {time}", time=clock_time(result.settings, period))
    return title, tr("{price:,.2f} EUR/MWh", price=prices[period])


def _energy_sold(result: Result) -> tuple[str, str]:
    volume = result.accounts.volume.sum()
    if volume >= _GWH_FROM:
        return tr("Energy sold"), tr("{energy:,.1f} GWh", energy=volume / 1000)
    return tr("Energy sold"), tr("{energy:,.1f} MWh", energy=volume)


def _incomes_or_welfare(result: Result) -> tuple[str, str]:
    met, applied = conditions_met(result)
    if applied:
        return tr("Income conditions met"), tr("{met} of {count}", met=met, count=applied)
    return tr("Welfare"), tr("{amount:,.0f} EUR", amount=result.accounts.day_welfare)


class Headline(QWidget):
    judged = Signal(str, str)
    """How far the figures can be trusted, without a word of any what-if, and the value of its tone."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self._figures_of: tuple[Result | None, int] | None = None
        self.badge = Badge()
        self.figures = [(label(style="muted"), label(style="figure")) for _ in range(_FIGURES)]
        layout = row()
        layout.setSpacing(_GAP)
        layout.setContentsMargins(4, 0, 0, 0)
        self._cells = [QWidget() for _ in self.figures]
        for cell, pair in zip(self._cells, self.figures, strict=True):
            lines = column(*pair)
            lines.setSpacing(0)
            cell.setLayout(lines)
            layout.addWidget(cell)
        layout.addStretch()
        layout.addWidget(self.badge, 0, Qt.AlignmentFlag.AlignVCenter)
        self.search = SearchNotice(context)
        self.score = ScoreNotice(context)
        self.unit_list = UnitListNotice(context)
        self.setLayout(column(layout, self.search, self.score, self.unit_list))
        self.setMinimumWidth(300)
        for signal in (
            context.results.changed,
            context.selection.changed,
            context.clearing.status_changed,
            context.document.checked,
            context.shell.restyled,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        result = self._context.results.result
        zone = self._context.selection.zone_in(result) if result else 0
        if (result, zone) != self._figures_of:
            self._figures_of = (result, zone)
            figures = _figures(result, zone) if result else [_BLANK] * _FIGURES
            for (title_label, figure_label), (title, figure) in zip(self.figures, figures, strict=True):
                title_label.setText(title)
                figure_label.setText(figure)
        clearing = self._context.clearing
        for cell in self._cells:
            # Greyed like the pages below, and likewise not while the next result is on its way.
            cell.setEnabled(not clearing.is_stale or clearing.worker.is_busy)
        standing, tone = self._standing(result)
        changes = str(self._context.document.state.what_if)
        if changes and tone is Tone.PLAIN:
            tone = Tone.WARNING
        self.badge.say(tr("What-if. {standing}", standing=standing) if changes else standing, tone)
        self.badge.setToolTip(tooltip(changes))
        self.judged.emit(standing, tone.value)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """Leave out the last figures where room is short, so that none is cut."""
        room = self.width() - self.badge.sizeHint().width()
        for cell, labels in zip(self._cells, self.figures, strict=True):
            # Qt would widen it only a few events later, and show a cut figure until then.
            cell.setFixedWidth(max(each.sizeHint().width() for each in labels))
            room -= cell.minimumWidth() + _GAP
            cell.setVisible(room >= 0 or cell is self._cells[0])

    def _standing(self, result: Result | None) -> tuple[str, Tone]:
        """Return how far the figures can be trusted. Of several doubts, the gravest is named."""
        clearing = self._context.clearing
        if result and not result.passed_audit:
            return tr("Audit FAILED: see Problems"), Tone.ERROR
        if clearing.is_stale:
            return self._why_stale(result)
        if result and not is_finished(result) and clearing.worker.is_busy:
            # The status bar has the gap of the running search, which is not that of the result on show.
            return tr("Valid; still searching"), Tone.WARNING
        if result and (optimum := result.outcome.optimum) and not optimum.is_proved:
            return tr("Valid; not proved: gap {gap:,.0f} EUR", gap=optimum.gap), Tone.WARNING
        if result and not is_finished(result):
            return tr("Valid; not proved: search not finished"), Tone.WARNING
        return tr("Audit passed"), Tone.PLAIN

    def _why_stale(self, result: Result | None) -> tuple[str, Tone]:
        clearing = self._context.clearing
        if clearing.worker.is_busy:
            return tr("Working…"), Tone.PLAIN
        if not self._context.document.has_bids and result is None:
            return tr("No bids yet"), Tone.PLAIN
        state = tr("Out of date") if result else tr("Not run yet")
        if clearing.can_go_on:
            # The notice below offers the remedy.
            return state, Tone.WARNING
        if self._context.document.has_errors:
            return tr("{state}: mend the errors", state=state), Tone.ERROR
        return tr("{state}: press F5", state=state), Tone.WARNING
