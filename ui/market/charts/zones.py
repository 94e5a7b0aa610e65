"""The zones, links and neighbours of the chosen period, as a diagram."""

import math
from typing import NamedTuple

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.designs import flow_table
from mosim.arrays import WH, Floats
from mosim.language import number, tr
from mosim.market.period_words import period_label
from mosim.result import Result

from ...charts.pens import pen, tint
from ..card import ResultChart


class _Line(NamedTuple):
    """A link or a border, in the direction of its flow. Its ends count the zones, and then the borders."""

    source: int
    target: int
    flow: int
    is_full: bool


def _lines(result: Result, period: int) -> list[_Line]:
    network = result.auction.network
    flows = result.outcome.flows[period]
    lines = [
        _Line(a, b, flows[a, b], 0 < flows[a, b] == network.capacity[period, a, b])
        for a, b in network.links
        if flows[a, b] > flows[b, a] or (flows[a, b] == flows[b, a] and a < b)
    ]
    for border, zone in enumerate(network.border_zone.tolist()):
        neighbour = len(result.auction.zones) + border
        export = result.outcome.exchange[border, period]
        limit = (network.export_limit if export > 0 else network.import_limit)[border, period]
        # A fixed exchange is stored as its own limit, but nothing says that the line is full.
        is_full = 0 < abs(export) == limit and not network.is_fixed[border, period]
        source, target = (zone, neighbour) if export > 0 else (neighbour, zone)
        lines.append(_Line(source, target, abs(export), is_full))
    return lines


def _places(result: Result) -> Floats:
    """Put the zones and neighbours round a circle, linked ones side by side, so that few lines cross."""
    network = result.auction.network
    zones = len(result.auction.zones)
    links = list(network.links)
    for border, zone in enumerate(network.border_zone.tolist()):
        links += [(zone, zones + border), (zones + border, zone)]
    order: list[int] = []
    waiting = sorted(
        range(zones + len(network.neighbours)),
        key=lambda place: (-sum(a == place for a, _ in links), -place),
    )
    while waiting:
        if (place := waiting.pop()) not in order:
            order.append(place)
            waiting += [b for a, b in links if a == place]
    angles = math.pi - 2 * math.pi * np.argsort(order) / len(order)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def has_network(result: Result) -> bool:
    return len(result.auction.zones) > 1 or bool(result.auction.network.neighbours)


class ZoneDiagram(ResultChart):
    def depends_on(self, result: Result) -> object:
        return self.selection.period, self.selection.zone

    def draw(self, result: Result) -> str | None:
        theme = self.theme
        period = self.selection.period_in(result)
        self.heading.setText(tr("Zones, {period}", period=period_label(result.settings, period).lower()))
        if not has_network(result):
            return tr("This book has one zone. Give units other zones under Conditions.")
        self._places = _places(result)
        self.fields = flow_table(result, period)
        for line in _lines(result, period):
            self._draw_line(result, line)
        self._draw_zones(result, period)
        self._draw_neighbours(result, period)
        legend = {
            tr("Flow"): SERIES[0],
            tr("Full link"): SERIES[1],
            tr("Zone and price, EUR/MWh"): theme.accent,
        }
        if result.auction.network.neighbours:
            legend[tr("Neighbour")] = theme.muted
        self.set_legend(legend, {tr("Flow"): "━", tr("Full link"): "━", tr("Neighbour"): "□"})
        for side in ("left", "bottom"):
            self.plot.hideAxis(side)
        self.frame((-1.4, 1.4), (-1.2, 1.2))
        return None

    def _draw_line(self, result: Result, line: _Line) -> None:
        theme = self.theme
        ends = self._places[[line.source, line.target]]
        style = pen(SERIES[1], 5) if line.is_full else pen(SERIES[0] if line.flow else theme.line, 3)
        self.plot.line(ends[:, 0], ends[:, 1], style, smooth=True)
        if line.flow:
            across, up = ends[1] - ends[0]
            arrow = "→↗↑↖←↙↓↘"[round(math.atan2(up, across) / (math.pi / 4)) % 8]
            power = number(line.flow / WH / result.settings.hours, ",.1f")
            x, y = ends.mean(axis=0)
            self.plot.text(x, y, f"{arrow} {power} MW", theme.text, (0.5, 0.5), tint(theme.card, 1))

    def _draw_zones(self, result: Result, period: int) -> None:
        theme = self.theme
        for zone, name in enumerate(result.auction.zones):
            price = result.outcome.prices[zone, period]
            words = f"{name}  {tr('no trade') if np.isnan(price) else number(price, ',.2f')}"
            is_chosen = zone == self.selection.zone_in(result)
            x, y = self._places[zone]
            self.plot.badge(x, y, words, theme.text, theme.chosen, pen(theme.accent, 1 + is_chosen))

    def _draw_neighbours(self, result: Result, period: int) -> None:
        theme = self.theme
        network = result.auction.network
        for border, name in enumerate(network.neighbours):
            price = network.border_price[border, period]
            words = name if np.isnan(price) else f"{name}  {number(price, ',.2f')}"
            x, y = self._places[len(result.auction.zones) + border]
            self.plot.badge(x, y, words, theme.text, theme.card, pen(theme.muted))

    def _zone_at(self, result: Result, x: float, y: float) -> int | None:
        distances = np.hypot(*(self._places[: len(result.auction.zones)] - (x, y)).T)
        return int(distances.argmin()) if distances.min() < 0.25 else None

    def read_out(self, result: Result, x: float, y: float) -> str:
        zone = self._zone_at(result, x, y)
        if zone is None:
            return ""
        units = result.auction.units
        energy = result.accounts.energy[:, self.selection.period_in(result)] * (units.zone == zone)
        return tr(
            "{zone}\nSells {sold:,.1f} MWh\nBuys {bought:,.1f} MWh",
            zone=result.auction.zones[zone],
            sold=energy[units.sells].sum(),
            bought=energy[~units.sells].sum(),
        )

    def clicked(self, result: Result, x: float, y: float) -> None:
        if (zone := self._zone_at(result, x, y)) is not None:
            self.selection.choose(zone=result.auction.zones[zone])
