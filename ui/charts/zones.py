"""The zones and links of the chosen period, as a diagram."""

import math

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.designs import link_table
from mosim.analysis.result import Result
from mosim.analysis.tables import limit_in_mw
from mosim.language import number, tr
from mosim.market.arrays import Floats
from mosim.market.period_words import period_label

from .chart import Chart
from .ink import pen, tint


def _places(result: Result) -> Floats:
    """Put the zones round a circle, linked ones side by side, so that few links cross."""
    links, order = result.auction.network.links, list[int]()
    waiting = sorted(
        range(len(result.auction.zones)), key=lambda zone: (-sum(a == zone for a, _ in links), -zone)
    )
    while waiting:
        if (zone := waiting.pop()) not in order:
            order.append(zone)
            waiting += [b for a, b in links if a == zone]
    angles = math.pi - 2 * math.pi * np.argsort(order) / len(order)
    return np.column_stack([np.cos(angles), np.sin(angles)])


class ZoneDiagram(Chart):
    def depends_on(self, result: Result) -> object:
        return self.selection.period, self.selection.zone

    def draw(self, result: Result) -> str | None:
        auction, theme, period = result.auction, self.desk.theme, self.selection.period_in(result)
        self.heading.setText(tr("Zones, {period}", period=period_label(result.settings, period).lower()))
        if len(auction.zones) == 1:
            return tr("This book has one zone. Give units other zones under Conditions.")
        self._places, self.fields = _places(result), link_table(result, period)
        flows, capacity = result.outcome.flows[period], auction.network.capacity[period]
        for a, b in auction.network.links:
            if flows[a, b] > flows[b, a] or (flows[a, b] == flows[b, a] and a < b):
                is_full = 0 < flows[a, b] == capacity[a, b]
                colour, ends = (
                    SERIES[1] if is_full else SERIES[0] if flows[a, b] else theme.line,
                    self._places[[a, b]],
                )
                self.plot.line(ends[:, 0], ends[:, 1], pen(colour, 5 if is_full else 3), smooth=True)
                if flows[a, b]:
                    (x, y), flow = ends.mean(axis=0), limit_in_mw(result, flows)[a, b]
                    arrow = "→↗↑↖←↙↓↘"[round(math.atan2(*(ends[1] - ends[0])[::-1]) / (math.pi / 4)) % 8]
                    self.plot.text(
                        x, y, f"{arrow} {number(flow, ',.0f')} MW", theme.ink, (0.5, 0.5), tint(theme.card, 1)
                    )
        for zone, (x, y) in enumerate(self._places):
            price, is_chosen = result.outcome.prices[zone, period], zone == self.selection.zone_in(result)
            words = f"{auction.zones[zone]}  {tr('no trade') if np.isnan(price) else number(price, ',.2f')}"
            self.plot.badge(x, y, words, theme.ink, theme.chosen, pen(theme.accent, 1 + is_chosen))
        self.set_legend(
            {tr("Flow"): SERIES[0], tr("Full link"): SERIES[1], tr("Zone and price, EUR/MWh"): theme.accent},
            {tr("Flow"): "━", tr("Full link"): "━"},
        )
        for side in ("left", "bottom"):
            self.plot.hideAxis(side)
        self.frame((-1.4, 1.4), (-1.2, 1.2))
        return None

    def _zone_at(self, x: float, y: float) -> int | None:
        distances = np.hypot(*(self._places - (x, y)).T)
        return int(distances.argmin()) if distances.min() < 0.25 else None

    def read_out(self, result: Result, x: float, y: float) -> str:
        zone, period = self._zone_at(x, y), self.selection.period_in(result)
        if zone is None:
            return ""
        units, energy = (
            result.auction.units,
            result.accounts.energy[:, period] * (result.auction.units.zone == zone),
        )
        return tr(
            "{zone}\nSells {sold:,.1f} MWh\nBuys {bought:,.1f} MWh",
            zone=result.auction.zones[zone],
            sold=energy[units.sells].sum(),
            bought=energy[~units.sells].sum(),
        )

    def clicked(self, result: Result, x: float, y: float) -> None:
        if (zone := self._zone_at(x, y)) is not None:
            self.selection.choose(zone=result.auction.zones[zone])
