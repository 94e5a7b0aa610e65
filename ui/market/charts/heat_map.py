"""Accepted energy by unit and period."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.tables import offered_energy, schedule_table, technology_labels
from mosim.analysis.technologies import has_technologies
from mosim.arrays import Floats, Ints
from mosim.language import N_, number, tr
from mosim.market.period_words import clock_time, period_title, timed_label
from mosim.result import Result

from ...charts.pens import pen
from ..context import MarketContext
from .kinds import period_at
from .long_list import LongListChart

_Colours = NDArray[np.uint8]
"""Each as red, green, blue and alpha."""

_SHADES = 100
_PALEST = 0.18
"""How much of its colour the least energy has, so that it differs from none."""
_REFUSED = 0.3
"""How much grey a cell has in which a unit bid, and nothing was accepted."""
_BOUGHT = SERIES[9]
_ONE_LINE = 1.3
_TWO_LINES = 2.35
"""The least height of a row, in lines of text."""


def _mixed(ground: str, colour: str, shares: Floats) -> _Colours:
    start = np.array(QColor(ground).getRgb())
    end = np.array(QColor(colour).getRgb())
    return np.asarray(start + shares[:, None] * (end - start)).astype(np.uint8)


def _name(colour: _Colours) -> str:
    return QColor(*colour.tolist()).name()


def _shade(share_of_most: Floats | float) -> Ints:
    """By the square root, small units stay visible beside the largest."""
    return np.asarray(np.sqrt(share_of_most) * (_SHADES - 1)).astype(np.int64)


class HeatMap(LongListChart):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Accepted energy by unit"))
        self.units: Ints = np.empty(0, dtype=np.int64)
        """By row."""
        self._cursor: Any = None
        """The outline of the chosen cell."""

    def depends_on(self, result: Result) -> object:
        return self.selection.filter, self.selection.trade

    def draw(self, result: Result) -> str | None:
        auction = result.auction
        self.units = self.selection.listed_in(result)
        if not len(self.units):
            return tr("No unit passes the filters.")
        self.fields = [field.take(self.units) for field in schedule_table(result)]
        self.set_legend(self._draw_energy(result))
        day = (0.5, auction.periods + 0.5)
        between_rows = np.arange(1, len(self.units)) - 0.5
        starts, ends = np.multiply.outer(day, np.ones(len(between_rows)))
        self.plot.levels(starts, ends, between_rows, pen(self.theme.card, 2))
        self._cursor = self.plot.movable_line(pen(self.theme.warning, 2))
        clock = [clock_time(result.settings, period) for period in range(auction.periods)]
        names = self._names(result)
        self.row_height = _TWO_LINES if "\n" in names[0] else _ONE_LINE
        self.frame_list(names, tr(period_title(result.settings)), day, self.depends_on(result), clock)
        return None

    def _names(self, result: Result) -> list[str]:
        """Under each unit stands its technology, unless the filter says it already."""
        units = result.auction.units
        labels: list[str] = units.label[self.units].tolist()
        if not has_technologies(units) or self.selection.filter.within(result.auction).technology:
            return labels
        technologies = technology_labels(result)[self.units]
        return [f"{label}\n{technology}" for label, technology in zip(labels, technologies, strict=True)]

    def _draw_energy(self, result: Result) -> dict[str, str]:
        """Sales and purchases each have a colour and a scale of their own. Return the legend."""
        card = self.theme.card
        energy = result.accounts.energy[self.units]
        sells = result.auction.units.sells[self.units, None]
        is_refused = (offered_energy(result)[self.units] > 0) & (energy == 0)
        # Each cell is a place in the palette, which begins with the colours of no bid and of a refused one.
        palette = _mixed(card, NEUTRAL, np.array([0, _REFUSED]))
        cells = is_refused.astype(np.int64)
        legend = {}
        for words, colour, on_side in (
            (N_("Sold {energy} MWh"), self.theme.accent, sells),
            (N_("Bought {energy} MWh"), _BOUGHT, ~sells),
        ):
            traded = on_side & (energy > 0)
            if traded.any():
                most = energy[traded].max()
                shades = _mixed(card, colour, np.linspace(_PALEST, 1, _SHADES))
                cells[traded] = len(palette) + _shade(energy[traded] / most)
                palette = np.concatenate([palette, shades])
                for share in (0.1, 1):
                    figure = number(most * share, ",.1f" if most < 100 else ",.0f")
                    legend[tr(words, energy=figure)] = _name(shades[_shade(share)])
        if is_refused.any():
            legend[tr("Nothing accepted")] = _name(palette[1])
        area = QRectF(0.5, -0.5, result.auction.periods, len(cells))
        self.plot.image((cells + 0.5) / len(palette), palette, area)
        return legend

    def read_out(self, result: Result, x: float, y: float) -> str:
        row = self.row_at(y)
        if row is None:
            return ""
        energy = result.accounts.energy[self.units[row]]
        lines = [self.names[row], f"{tr('Day')}: {number(energy.sum(), ',.1f')} MWh"]
        if 0 <= (period := period_at(x)) < len(energy):
            lines.append(f"{timed_label(result.settings, period)}: {number(energy[period], ',.1f')} MWh")
        return "\n".join(lines)

    def clicked(self, result: Result, x: float, y: float) -> None:
        row = self.row_at(y)
        if row is not None:
            is_in_the_day = 0 <= period_at(x) < result.auction.periods
            self.selection.choose_unit(result, int(self.units[row]), period_at(x) if is_in_the_day else None)

    def choose_row(self, result: Result, row: int) -> None:
        self.selection.choose_unit(result, int(self.units[row]))

    def chosen_row(self, result: Result) -> int | None:
        rows = np.flatnonzero(self.units == self.selection.shown_unit_in(result))
        return int(rows[0]) if len(rows) else None

    def mark(self, result: Result) -> None:
        """Outline the unit's row, and in it the chosen period."""
        super().mark(result)
        if not self.names:
            return
        row = self.chosen_row(result)
        if row is None:
            self._cursor.setData([], [])
            return
        end = result.auction.periods + 0.5
        start = self.selection.period_in(result) + 0.5
        # The line has a gap at NaN.
        x = np.array([0.5, end, end, 0.5, 0.5, np.nan, start, start, np.nan, start + 1, start + 1])
        y = row + np.array([-0.5, -0.5, 0.5, 0.5, -0.5, np.nan, -0.5, 0.5, np.nan, -0.5, 0.5])
        self._cursor.setData(x, y, connect="finite")
