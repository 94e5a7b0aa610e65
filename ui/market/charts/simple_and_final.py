"""An optimised result beside simple matching of the same bids."""

from typing import NamedTuple

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.condition_effects import simple_matching
from mosim.analysis.coupling import price_area
from mosim.analysis.curves import stack
from mosim.analysis.explain.words import mwh, per_mwh, when
from mosim.analysis.tables import Field, energy, price
from mosim.arrays import WH, Floats, objects
from mosim.faults import listed
from mosim.language import N_, number, tr
from mosim.market.period_words import timed_label
from mosim.result import Result

from ...charts.legend import LINE, SQUARE
from ...charts.pens import padded, pen, staircase
from ...widgets.controls import combo, refill
from ..context import MarketContext
from .crossings import crossings_view
from .prices import BAND_WIDTH, NO_PRICE, PairedPriceChart, band_colour
from .result_chart import ResultChart

_SUPPLY = SERIES[0]
_DEMAND = SERIES[5]


class SimpleAndFinalPrices(PairedPriceChart):
    band_name = N_("{zone} simple")
    line_name = N_("{zone} final")

    def draw(self, result: Result) -> str | None:
        zones = result.auction.zones
        simple = simple_matching(result).outcome.prices
        final = result.outcome.prices
        if np.isnan([simple, final]).all():
            return tr(NO_PRICE)
        self.fields = self.pair_table(result, simple, final)
        self.draw_pairs(zones, simple, final)
        self.frame_day(result, "EUR/MWh", padded(simple, final))
        return None


class _Curve(NamedTuple):
    """One step a price, in merit order."""

    prices: Floats
    ends: Floats
    """In MWh, from the start of the curve."""
    traded: float


def _curve(result: Result, period: int, area: list[int], sells: bool) -> _Curve:
    """Return what the conditions left of one side. What they force in takes any price, and so comes first."""
    side = stack(result, period, area, sells)
    settings = result.settings
    direction = 1 if sells else -1
    loss = direction * (side.price - result.outcome.prices[area[0], period])
    forced = np.where(loss > settings.price_tick, side.accepted, 0)
    prices = np.append(side.price, settings.price_floor if sells else settings.price_cap)
    widths = np.append(side.available - forced, forced.sum())
    is_there = widths > 0
    merit, step = np.unique(direction * prices[is_there], return_inverse=True)
    ends = np.cumsum(np.bincount(step, widths[is_there]), dtype=float)
    return _Curve(direction * merit, ends, float(side.accepted.sum()))


class SimpleAndFinalCurves(ResultChart):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Supply and demand"))
        self._crossings = ""
        """Both, in words, for the read-out."""
        self.zone = combo()
        self.zone.setSizeAdjustPolicy(self.zone.SizeAdjustPolicy.AdjustToContents)
        self.zone.setAccessibleName(tr("Zone"))
        self.zone.textActivated.connect(lambda name: self.selection.choose(zone=name))
        self.header.insertWidget(1, self.zone)

    def depends_on(self, result: Result) -> object:
        return self.selection.period, self.selection.zone

    def draw(self, result: Result) -> str | None:
        simple = simple_matching(result)
        period = self.selection.period_in(result)
        zone = self.selection.zone_in(result)
        # Both pairs of curves are of the same zones: those that neither result parts from the chosen one.
        joined = [set(price_area(own, zone, period, joined=True)) for own in (simple, result)]
        area = sorted(joined[0] & joined[1])
        self._fill_header(result, period, area)

        curves = {
            tr("Supply, simple"): _curve(simple, period, area, sells=True),
            tr("Supply, final"): _curve(result, period, area, sells=True),
            tr("Demand, simple"): _curve(simple, period, area, sells=False),
            tr("Demand, final"): _curve(result, period, area, sells=False),
        }
        if not any(len(curve.prices) for curve in curves.values()):
            return tr("There are no bids in {when}.", when=when(result, period))
        self._draw_curves(result, *curves.values())
        simple_supply, final_supply, *_ = curves.values()
        volumes = [simple_supply.traded, final_supply.traded]
        prices = [own.outcome.prices[zone, period] for own in (simple, result)]
        self._draw_crossings(volumes, prices)
        self.fields = _corner_table(result, curves)
        self.plot.set_axes("MWh", "EUR/MWh")
        self.frame(*crossings_view(result.auction, max(volumes), prices), subject=(period, area))
        return None

    def _fill_header(self, result: Result, period: int, area: list[int]) -> None:
        zones = result.auction.zones
        hour = timed_label(result.settings, period).lower()
        where = f", {listed((zones[zone] for zone in area), most=3)}" if len(zones) > 1 else ""
        self.heading.setText(tr("Supply and demand, {period}{zones}", period=hour, zones=where))
        refill(self.zone, list(zones), zones[self.selection.zone_in(result)])
        self.zone.setVisible(len(area) < len(zones))

    def _draw_curves(self, result: Result, *curves: _Curve) -> None:
        """As in the chart of prices, simple matching is a pale band, and the final result a line."""
        settings = result.settings
        sides = ((curves[:2], _SUPPLY, settings.price_cap), (curves[2:], _DEMAND, settings.price_floor))
        for both, colour, last_price in sides:
            styles = (pen(band_colour(colour, self.theme), BAND_WIDTH), pen(colour, 2))
            for curve, style in zip(both, styles, strict=True):
                edges = np.append(0, curve.ends)
                # Each ends in an upright stroke, so that the two sides meet even where one runs out.
                x = [*staircase(edges), edges[-1]]
                self.plot.line(x, [*np.repeat(curve.prices, 2), last_price], style)

    def _draw_crossings(self, volumes: list[float], prices: list[float]) -> None:
        """Their prices stand in the legend. Beside the crossings, they would hide the curves."""
        legend = {tr("Supply"): _SUPPLY, tr("Demand"): _DEMAND}
        signs = dict.fromkeys(legend, LINE)
        lines = []
        looks = ((tr("Simple"), self.theme.muted, SQUARE), (tr("Final"), self.theme.text, LINE))
        for (name, colour, sign), volume, own_price in zip(looks, volumes, prices, strict=True):
            if np.isnan(own_price):
                entry = f"{name}: {tr('No trade')}"
                lines.append(entry)
            else:
                entry = f"{name}: {number(own_price, 'z,.2f')}"
                lines.append(f"{name}: {per_mwh(own_price)}, {mwh(volume * WH)}")
                self.plot.dots([volume], [own_price], colour)
            legend[entry] = band_colour(colour, self.theme) if sign == SQUARE else colour
            signs[entry] = sign
        self.set_legend(legend, signs)
        self._crossings = "\n".join(lines)

    def read_out(self, result: Result, x: float, y: float) -> str:
        return self._crossings


def _corner_table(result: Result, curves: dict[str, _Curve]) -> list[Field]:
    names = objects(name for name, curve in curves.items() for _ in curve.prices)
    return [
        Field(N_("Curve"), names),
        price(N_("Price"), np.concatenate([curve.prices for curve in curves.values()])),
        energy(result, N_("Up to"), np.concatenate([curve.ends for curve in curves.values()])),
    ]
