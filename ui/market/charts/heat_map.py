"""Accepted energy by unit and period."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, QSignalBlocker
from PySide6.QtGui import QColor

from mosim.analysis.tables import schedule_table
from mosim.language import number, tr
from mosim.market.period_words import period_label, period_title
from mosim.result import Result

from ...charts.pens import pen
from ...widgets.controls import combo
from ...widgets.theme import Theme
from ..context import MarketContext
from .kinds import NameChart, period_at

_SELLERS = 0
_BUYERS = 1
"""Their places in the list of sides."""
_HEIGHT_STEP = 40
"""Pixels. A change of height by about so much is worth a redraw with another number of rows."""
_HEIGHT_WITHOUT_ROWS = 115
"""Pixels, for the heading, the legend and the axis."""


def _shades(theme: Theme) -> NDArray[np.uint8]:
    """Return 256 colours from that of no energy to that of the most, each as red, green, blue and alpha."""
    empty = np.array(QColor(theme.ground).getRgb())
    full = np.array(QColor(theme.accent).getRgb())
    shades: NDArray[np.uint8] = (empty + np.linspace(0, 1, 256)[:, None] * (full - empty)).astype(np.uint8)
    return shades


def _scale_legend(shades: NDArray[np.uint8], most: float) -> dict[str, str]:
    """Return five shades, each under the energy that it stands for."""
    style = ",.1f" if most < 30 else ",.0f"
    legend = {}
    for darkness in (0, 0.25, 0.5, 0.75, 1):
        shade = shades[int(255 * darkness)]
        legend[f"{number(most * darkness**2, style)} MWh"] = QColor(*shade.tolist()).name()
    return legend


class HeatMap(NameChart):
    rows_shown = 14

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Accepted energy by unit"))
        self.side = combo([tr("Sellers"), tr("Buyers")])
        self.side.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.side)
        self._followed = ""
        """The last unit to whose side the chart has turned. After that, the user may turn it back."""
        self._cursor: Any = None
        """The outline of the chosen cell."""

    def depends_on(self, result: Result) -> object:
        self._turn_to_the_chosen_unit(result)
        return self.side.currentIndex(), self.height() // _HEIGHT_STEP

    def _turn_to_the_chosen_unit(self, result: Result) -> None:
        unit = self.selection.unit_in(result)
        if unit is not None and self.selection.unit != self._followed:
            self._followed = self.selection.unit
            with QSignalBlocker(self.side):
                self.side.setCurrentIndex(_SELLERS if result.auction.units.sells[unit] else _BUYERS)

    def draw(self, result: Result) -> str | None:
        energy = result.accounts.energy
        theme = self.theme
        sells = result.auction.units.sells
        units = np.flatnonzero(sells if self.side.currentIndex() == _SELLERS else ~sells)
        if not len(units):
            return tr("There are no {side}.", side=self.side.currentText().lower())
        units = units[np.argsort(-energy[units].sum(axis=1), kind="stable")]
        self.fields = [field.take(units) for field in schedule_table(result)]
        most = energy[units].max() or 1
        shades = _shades(theme)
        area = QRectF(0.5, -0.5, result.auction.periods, len(units))
        # By the square root, small units stay visible beside the largest.
        self.plot.image(np.sqrt(energy[units] / most), shades, area)
        self._cursor = self.plot.line([], [], pen(theme.warning, 2))
        self.rows_shown = max((self.height() - _HEIGHT_WITHOUT_ROWS) // self.fontMetrics().height(), 4)
        legend = _scale_legend(shades, most)
        if len(units) > self.rows_shown:
            # In the card's own colour, its sign is not seen.
            legend[tr("Drag or scroll for more units")] = theme.card
        self.set_legend(legend)
        across = (0.5, result.auction.periods + 0.5)
        self.frame_rows(tr(period_title(result.settings)), across, self.side.currentIndex(), periods=True)
        return None

    def _cell_at(self, result: Result, x: float, y: float) -> tuple[int, int] | None:
        """Return a unit and a period."""
        if not self.fields:
            return None
        names = self.fields[0].values
        row = round(y)
        period = period_at(x)
        if 0 <= row < len(names) and 0 <= period < result.auction.periods:
            return result.auction.units.index[names[row]], period
        return None

    def read_out(self, result: Result, x: float, y: float) -> str:
        if (cell := self._cell_at(result, x, y)) is None:
            return ""
        unit, period = cell
        name = result.auction.units.name[unit]
        when = period_label(result.settings, period).lower()
        return f"{name}, {when}\n{number(result.accounts.energy[cell], ',.1f')} MWh"

    def clicked(self, result: Result, x: float, y: float) -> None:
        if cell := self._cell_at(result, x, y):
            self.selection.choose_unit(result, *cell)

    def mark(self, result: Result) -> None:
        super().mark(result)
        if self.fields and self._cursor:
            rows = np.flatnonzero(self.fields[0].values == self.selection.unit)
            # At NaN, nothing is drawn.
            row = rows[0] if len(rows) else np.nan
            x = self.selection.period_in(result) + 1 + np.array([-0.5, 0.5, 0.5, -0.5, -0.5])
            y = row + np.array([-0.5, -0.5, 0.5, 0.5, -0.5])
            self._cursor.setData(x, y, connect="finite")
