"""Accepted energy by unit and period."""

from typing import Any

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from mosim.analysis.tables import schedule_table
from mosim.language import number, tr
from mosim.market.period_words import period_label, period_title
from mosim.result import Result

from ...charts.pens import pen
from ...widgets.controls import combo
from ..context import MarketContext
from .kinds import NameChart


class HeatMap(NameChart):
    rows_shown = 14

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Accepted energy by unit"))
        self.side = combo([tr("Sellers"), tr("Buyers")])
        self.side.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.side)
        self._followed = ""
        self._cursor: Any = None

    def depends_on(self, result: Result) -> object:
        unit = self.selection.unit_in(result)
        if unit is not None and self.selection.unit != self._followed:
            self._followed = self.selection.unit
            self.side.blockSignals(True)
            self.side.setCurrentIndex(int(not result.auction.units.sells[unit]))
            self.side.blockSignals(False)
        return self.side.currentIndex(), self.height() // 40

    def draw(self, result: Result) -> str | None:
        energy = result.accounts.energy
        theme = self.theme
        units = np.flatnonzero(result.auction.units.sells != bool(self.side.currentIndex()))
        if not len(units):
            return tr("There are no {side}.", side=self.side.currentText().lower())
        units = units[np.argsort(-energy[units].sum(axis=1), kind="stable")]
        self.fields = [field.take(units) for field in schedule_table(result)]
        most = energy[units].max() or 1
        empty, full = (np.array(QColor(colour).getRgb()) for colour in (theme.ground, theme.accent))
        shades = (empty + np.linspace(0, 1, 256)[:, None] * (full - empty)).astype(np.uint8)
        # By the square root, small units stay visible beside the largest.
        area = QRectF(0.5, -0.5, result.auction.periods, len(units))
        self.plot.image(np.sqrt(energy[units] / most), shades, area)
        self._cursor = self.plot.line([], [], pen(theme.warning, 2))
        steps = {
            f"{number(most * share**2, f',.{int(most < 30)}f')} MWh": QColor(
                *shades[int(255 * share)].tolist()
            ).name()
            for share in (0, 0.25, 0.5, 0.75, 1)
        }
        self.rows_shown = max((self.height() - 115) // self.fontMetrics().height(), 4)
        self.set_legend(
            steps
            | ({tr("Drag or scroll for more units"): theme.card} if len(units) > self.rows_shown else {})
        )
        across = (0.5, result.auction.periods + 0.5)
        self.frame_rows(tr(period_title(result.settings)), across, self.side.currentIndex(), periods=True)
        return None

    def _cell(self, result: Result, x: float, y: float) -> tuple[int, int] | None:
        inside = (
            self.fields
            and 0 <= round(y) < len(self.fields[0].values)
            and 1 <= round(x) <= result.auction.periods
        )
        return (result.auction.units.index[self.fields[0].values[round(y)]], round(x) - 1) if inside else None

    def read_out(self, result: Result, x: float, y: float) -> str:
        if (cell := self._cell(result, x, y)) is None:
            return ""
        name = result.auction.units.name[cell[0]]
        when = period_label(result.settings, cell[1]).lower()
        return f"{name}, {when}\n{number(result.accounts.energy[cell], ',.1f')} MWh"

    def clicked(self, result: Result, x: float, y: float) -> None:
        if cell := self._cell(result, x, y):
            self.selection.choose_unit(result, *cell)

    def mark(self, result: Result) -> None:
        super().mark(result)
        if self.fields and self._cursor:
            rows = np.flatnonzero(self.fields[0].values == self.selection.unit)
            x = self.selection.period_in(result) + np.array([0.5, 1.5, 1.5, 0.5, 0.5])
            y = rows[0] + np.array([-0.5, -0.5, 0.5, 0.5, -0.5]) if len(rows) else np.full(5, np.nan)
            self._cursor.setData(x, y, connect="finite")
