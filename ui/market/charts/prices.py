"""The price in each period. Zones with one price have one line."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor, QResizeEvent

from mosim.analysis.colours import colour_of
from mosim.analysis.tables import Field, period_field, period_table, price
from mosim.arrays import Floats
from mosim.faults import listed
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.legend import LINE
from ...charts.pens import padded, pen, tint
from ...widgets.theme import Theme
from .kinds import PeriodChart

NO_PRICE = N_("Nothing traded, so there is no price.")
_LINE_WIDTH = 3
_WIDEST_LINE = 7
BAND_WIDTH = 8
_MOST_NAMED = 3
"""Zones in the name of one line."""
_LOW = 11
"""Lines of text. A lower chart has its legend and its unit in the line of its heading, to save height."""


def band_colour(colour: str, theme: Theme) -> str:
    """Return a pale, see-through form of a colour, as #AARRGGBB."""
    if QColor(theme.card).lightnessF() > 0.5:
        return tint(colour, 0.4).name(QColor.NameFormat.HexArgb)
    # A dark ground would swallow the colour itself, so it is first taken most of the way to white.
    # The line of the same colour then shows on it too.
    own = QColor(colour)
    pale = QColor(*((part + 3 * 255) // 4 for part in (own.red(), own.green(), own.blue())))
    return tint(pale.name(), 0.56).name(QColor.NameFormat.HexArgb)


class _Line(NamedTuple):
    zones: str
    """The names of those that share it, as a list in words."""
    prices: Floats
    colour: str


def _lines(zones: Sequence[str], prices: Iterable[Floats]) -> list[_Line]:
    """Return one line for each set of zones that have the same price all day, in the colour of the first."""
    colours = colour_of(zones)
    sharing: list[tuple[list[str], Floats]] = []
    for zone, own in zip(zones, prices, strict=True):
        for names, shared in sharing:
            if np.array_equal(own, shared, equal_nan=True):
                names.append(zone)
                break
        else:
            sharing.append(([zone], own))
    return [_Line(listed(names, _MOST_NAMED), own, colours[names[0]]) for names, own in sharing]


def _part_now_and_then(lines: list[_Line]) -> bool:
    """Tell whether there are two lines that sometimes meet, and the second is hidden only where they do."""
    if len(lines) != 2:
        return False
    first, second = (line.prices for line in lines)
    return bool((first == second).any() and np.array_equal(np.isnan(first), np.isnan(second)))


class PriceChart(PeriodChart):
    @property
    def _is_low(self) -> bool:
        return self.height() < _LOW * self.fontMetrics().height()

    def depends_on(self, result: Result) -> object:
        return self._is_low

    def draw(self, result: Result) -> str | None:
        zones = result.auction.zones
        prices = result.outcome.prices
        if np.isnan(prices).all():
            return tr(NO_PRICE)
        # The table begins with the period, a price for each zone, and the volume.
        self.fields = period_table(result)[: 1 + len(zones) + 1]
        legend = self.draw_lines(zones, prices)
        self.set_legend(legend, dict.fromkeys(legend, LINE))
        if self._is_low:
            self.heading.setText(f"{self.heading.text()}, EUR/MWh")
        self.frame_day(result, "" if self._is_low else "EUR/MWh", padded(prices))
        return None

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        is_beside_heading = self.header.indexOf(self.legend) >= 0
        if self._is_low and not is_beside_heading:
            self.body.removeWidget(self.legend)
            self.header.insertWidget(1, self.legend, 1)
        elif is_beside_heading and not self._is_low:
            self.header.removeWidget(self.legend)
            self.body.insertWidget(1, self.legend)
        self.refresh_soon()

    def draw_lines(self, zones: Sequence[str], prices: Iterable[Floats], name: str = "") -> dict[str, str]:
        """Draw each zone's prices, and return the legend. `name` is untranslated, with a place for a zone."""
        lines = _lines(zones, prices)
        names = [tr(name, zone=line.zones) if name else line.zones for line in lines]
        if _part_now_and_then(lines):
            # The first lies on top, so the second comes out only where the market splits.
            for line in reversed(lines):
                self.plot.by_period(line.prices, pen(line.colour, _LINE_WIDTH))
            names[1] = tr("{zone}, where it differs", zone=names[1])
        else:
            # Each is thinner than the one under it, so that all show where they meet.
            widths = np.linspace(min(2 * len(lines) + 1, _WIDEST_LINE), 2, len(lines))
            for line, width in zip(lines, widths, strict=True):
                self.plot.by_period(line.prices, pen(line.colour, width))
        return {name: line.colour for name, line in zip(names, lines, strict=True)}


class PairedPriceChart(PriceChart):
    """Each zone's price as a line, over a broad pale band of the prices that it is set against."""

    band_name: str
    line_name: str
    """For the legend, untranslated and with a place for the zone."""

    def pair_table(self, result: Result, bands: Floats, lines: Floats) -> list[Field]:
        """Return the chart's data. Both sets of prices are by the result's zones and periods."""
        fields = [period_field(result, np.arange(result.auction.periods))]
        for zone, band, line in zip(result.auction.zones, bands, lines, strict=True):
            fields += [price(tr(self.band_name, zone=zone), band), price(tr(self.line_name, zone=zone), line)]
        return fields

    def draw_pairs(self, zones: Sequence[str], bands: Iterable[Floats], lines: Iterable[Floats]) -> None:
        band_legend = self._draw_bands(_lines(zones, bands))
        line_legend = self.draw_lines(zones, lines, self.line_name)
        self.set_legend(band_legend | line_legend, dict.fromkeys(line_legend, LINE))

    def _draw_bands(self, bands: list[_Line]) -> dict[str, str]:
        names = [tr(self.band_name, zone=band.zones) for band in bands]
        if _part_now_and_then(bands):
            # Two pale colours on top of each other would make a third.
            first, second = bands
            apart = np.where(second.prices == first.prices, np.nan, second.prices)
            bands = [first, second._replace(prices=apart)]
            names[1] = tr("{zone}, where it differs", zone=names[1])
        for band in bands:
            self.plot.by_period(band.prices, pen(band_colour(band.colour, self.theme), BAND_WIDTH))
        return {name: band_colour(band.colour, self.theme) for name, band in zip(names, bands, strict=True)}
