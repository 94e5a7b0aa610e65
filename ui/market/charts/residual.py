"""A company's residual demand in the chosen period, with its own offers and the point where it cleared."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.companies import Company
from mosim.analysis.explain.words import mwh, per_mwh, when
from mosim.analysis.residual_demand import ResidualDemand, StepCurve, residual_demand
from mosim.analysis.residual_words import residual_notes, residual_table
from mosim.analysis.tables import grouped, offered_energy, sum_by
from mosim.arrays import WH, Floats
from mosim.faults import InputError
from mosim.language import number, tr
from mosim.market.period_words import timed_label
from mosim.result import Result

from ...charts.legend import LINE
from ...charts.pens import Span, padded, pen, staircase, tint
from ...widgets.controls import combo, label, refill
from ..context import MarketContext
from .result_chart import ResultChart

_OFFERS = SERIES[0]
_AS_BID = SERIES[4]
_POINT = SERIES[5]
_DOT = "●"
_FAR = 100
"""What has no end is drawn this many views long."""
_FEW_STEPS = 30
"""A curve of up to so many steps is shown over a wide range of prices."""


def _largest_seller(result: Result) -> Company:
    units = result.auction.units
    names, group = grouped(units.group)
    sold = sum_by(group, len(names), result.accounts.energy.sum(axis=1) * units.sells)
    offered = sum_by(group, len(names), offered_energy(result).sum(axis=1) * units.sells)
    return Company(names[np.lexsort((-offered, -sold))[0]], is_group=True)


def _zones_of(result: Result, company: Company) -> list[int]:
    """Return the zones in which a company sells, the largest first, or else those in which it buys."""
    units = result.auction.units
    own = company.units(result.auction)
    if (own & units.sells).any():
        own = own & units.sells
    offered = np.bincount(units.zone[own], offered_energy(result)[own].sum(axis=1))
    return sorted(set(units.zone[own].tolist()), key=lambda zone: (-offered[zone], zone))


def _corners(curve: StepCurve, result: Result, far: float) -> tuple[Floats, Floats]:
    """Return a curve's line from the price floor to the cap. An energy without limit is drawn `far` away."""
    settings = result.settings
    edges = np.concatenate([[settings.price_floor], curve.prices, [settings.price_cap]])
    energies = np.nan_to_num(curve.energies, posinf=far, neginf=-far)
    return np.repeat(energies, 2), staircase(edges)


def _opening_view(found: ResidualDemand) -> tuple[Span, Span]:
    """Show all that the company offers, and the prices near the market's."""
    demand = found.demand
    is_small = len(demand.prices) <= _FEW_STEPS
    finite = demand.energies[np.isfinite(demand.energies)]
    right = max(found.offered.energies[-1] * 1.3, finite.max(initial=0) * (1 if is_small else 0.1), 1)
    is_in_sight = (demand.energies[:-1] >= 0) & (demand.energies[1:] <= right)
    prices = np.concatenate([demand.prices[is_in_sight], found.offered.prices])
    if np.isnan(found.price):
        return padded([right]), padded(prices)
    reach = max(abs(found.price), 30) * (6 if is_small else 1.5)
    near = prices[np.abs(prices - found.price) <= reach]
    # The curves are of interest on both sides of the point.
    headroom = max(abs(found.price) * 0.3, 5)
    return padded([right]), padded(near, [found.price + headroom])


def _energy_words(curve: StepCurve, price: float) -> str:
    energy = curve.range_at(price)[1]
    if np.isinf(energy):
        return tr("no limit") if energy > 0 else tr("none")
    return f"{number(energy, 'z,.1f')} MWh"


class ResidualDemandChart(ResultChart):
    """With no company chosen, it shows the one that sells the most."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Residual demand"))
        self.found: ResidualDemand | None = None
        self.zone = combo()
        self.zone.setSizeAdjustPolicy(self.zone.SizeAdjustPolicy.AdjustToContents)
        self.zone.setAccessibleName(tr("Zone"))
        self.zone.textActivated.connect(lambda name: self.selection.choose(zone=name))
        self.header.insertWidget(1, self.zone)
        self.about = label(style="muted", wraps=True)
        self.body.addWidget(self.about)

    def depends_on(self, result: Result) -> object:
        return self.selection.company, self.selection.period, self.selection.zone

    def redraw(self, result: Result | None) -> None:
        self.found = None
        if result is None:
            self.zone.hide()
        super().redraw(result)
        self.about.setVisible(self.found is not None)

    def draw(self, result: Result) -> str | None:
        company = self.selection.company_in(result) or _largest_seller(result)
        period = self.selection.period_in(result)
        zone = self._offer_zones(result, company)
        place = [timed_label(result.settings, period).lower()]
        if len(result.auction.zones) > 1:
            place.append(result.auction.zones[zone])
        is_chosen = self.selection.company_in(result) is not None
        name = company.name if is_chosen else tr("{name}, the largest seller", name=company.name)
        self.heading.setText(tr("Residual demand of {name}: {place}", name=name, place=", ".join(place)))
        try:
            found = residual_demand(result, company, period, zone)
        except InputError as refusal:
            return str(refusal)
        if (
            not len(found.demand.prices)
            and not found.demand.energies.any()
            and not found.offered.energies.any()
        ):
            return tr("There are no bids in {when}.", when=when(result, period))
        self.found = found
        self.fields = residual_table(result, found)
        self.about.setText(" ".join(residual_notes(result, company, zone, found)))
        across, up = _opening_view(found)
        far = _FAR * across[1]
        legend = self._draw_curves(result, found, far)
        signs = dict.fromkeys(legend, LINE)
        if not np.isnan(found.price):
            self._draw_point(result, found, far)
            sold = tr("Sold {energy} at {price}", energy=mwh(found.sold * WH), price=per_mwh(found.price))
            legend[sold] = _POINT
            signs[sold] = _DOT
        self.set_legend(legend, signs)
        self.plot.set_axes("MWh", "EUR/MWh")
        self.frame(across, up, subject=(company, period, result.auction.zones[zone]))
        return None

    def _offer_zones(self, result: Result, company: Company) -> int:
        """Return the chosen zone if the company is there, and else its largest."""
        zones = _zones_of(result, company)
        names = [result.auction.zones[zone] for zone in zones]
        refill(self.zone, names, self.selection.zone)
        self.zone.setVisible(len(zones) > 1)
        return zones[self.zone.currentIndex()]

    def _draw_curves(self, result: Result, found: ResidualDemand, far: float) -> dict[str, str]:
        """Return their legend."""
        theme = self.theme
        lines = {tr("Demand less the others' supply"): (found.demand, theme.text, 2)}
        if found.offered.energies.any():
            lines[tr("Its offers")] = (found.supply, _OFFERS, 3)
        if not found.offered.is_same_as(found.supply):
            lines[tr("Its offers before conditions")] = (found.offered, _AS_BID, 2)
        # The first lies on top.
        for curve, colour, width in reversed(lines.values()):
            self.plot.line(*_corners(curve, result, far), pen(colour, width))
        return {name: colour for name, (_, colour, _) in lines.items()}

    def _draw_point(self, result: Result, found: ResidualDemand, far: float) -> None:
        """Lead a line from the point to each axis."""
        x = [-far, found.sold, found.sold]
        y = [found.price, found.price, result.settings.price_floor]
        self.plot.line(x, y, pen(tint(_POINT, 0.6)))
        self.plot.dots([found.sold], [found.price], _POINT)

    def read_out(self, result: Result, x: float, y: float) -> str:
        if self.found is None:
            return ""
        return tr(
            "At {price:,.2f} EUR/MWh\nResidual demand: {demand}\nIts offers: {supply}",
            price=y,
            demand=_energy_words(self.found.demand, y),
            supply=_energy_words(self.found.supply, y),
        )
