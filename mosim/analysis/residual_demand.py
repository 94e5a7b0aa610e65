"""A company's residual demand: what the rest of the market would buy from it at each price, in one period.

Buyers want 100 MWh at up to 90 EUR/MWh. A rival offers 30 at 20, and 50 more at 60. So the market takes 100
MWh from Us at a price below 20, then 70 up to 60, then 20 up to 90, and above that nothing:

>>> import mosim
>>> from mosim.market.schema import BIDS
>>> from mosim.sheets.table import Table
>>> bids = [("Us", "sell", 80, 40), ("D", "buy", 100, 90)]
>>> bids += [("Rival", "sell", 30, 20), ("Rival", "sell", 50, 60)]
>>> rows = [dict(zip(("unit", "side", "energy", "price"), bid), period=1) for bid in bids]
>>> result = mosim.clear(mosim.Book(Table.from_rows(BIDS, rows)), "simple")
>>> found = residual_demand(result, Company("Us", is_group=False), period=0, zone=0)
>>> found.demand.prices.tolist(), found.demand.energies.tolist()
([20.0, 60.0, 90.0], [100.0, 70.0, 20.0, -80.0])

The last figure is negative because, above 90, the rival has 80 MWh that nobody buys. The company's own offer
meets the curve where the market cleared:

>>> found.sold, found.price
(70.0, 40.0)

The curve belongs to one zone, and stands against the company's offers there. All else is "the rest":

- The company's purchases, and its offers in other zones, count as they were bid.
- Other zones and neighbours trade at each price as far as their links and borders allow.
- Conditions are not judged again. Each bid keeps what they left of it in this result, and what they forced
  on it. Block orders and bilateral contracts keep their energy.
"""

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import UNLIMITED, WH, Bools, Floats, Ints
from ..faults import refusal
from ..language import tr
from ..result import Result
from .companies import Company
from .coupling import is_linked, reachable_zones
from .explain.merit import half_a_tick

MOST_ZONES = 12
"""The work doubles with each zone that is linked."""


@dataclass(frozen=True, eq=False)
class StepCurve:
    """Energy against price. At one of its `prices`, it has any energy between those on either side."""

    prices: Floats
    """Rising: those at which the energy changes."""
    energies: Floats
    """In MWh: below the first price, and then above each. Infinite at a border without a limit."""

    def is_same_as(self, other: "StepCurve") -> bool:
        return np.array_equal(self.prices, other.prices) and np.array_equal(self.energies, other.energies)

    def range_at(self, price: float, slack: float = 0) -> tuple[float, float]:
        """Return the least and the most energy within `slack` of a price."""
        below = self.energies[np.searchsorted(self.prices, price - slack, side="left")]
        above = self.energies[np.searchsorted(self.prices, price + slack, side="right")]
        return float(min(below, above)), float(max(below, above))


@dataclass(frozen=True, eq=False)
class ResidualDemand:
    """Energies are in MWh, and those of the company are in the curve's zone alone."""

    demand: StepCurve
    supply: StepCurve
    """The company's offers, as their conditions left them, with its accepted block orders."""
    offered: StepCurve
    """The same, as they were bid."""
    sold: float
    bought: float
    price: float
    """NaN where nothing traded."""


class _Bids(NamedTuple):
    """Whatever trades in a period. Each trades `least` Wh at any price, and `most` when in merit."""

    zone: Ints
    sells: Bools
    price: Floats
    least: Ints
    most: Ints

    def take(self, chosen: Bools) -> "_Bids":
        return _Bids(*(values[chosen] for values in self))  # type: ignore[arg-type]

    def net_supply(self, prices: Floats) -> Ints:
        """Return sales less purchases below the first price, and then above each. No bid has another."""
        at_the_lowest = self.least[self.sells].sum() - self.most[~self.sells].sum()
        # As the price passes a bid, a seller comes in or a buyer drops out. Both add to the net supply.
        rises = np.zeros(len(prices) + 1, dtype=np.int64)
        np.add.at(rises, np.searchsorted(prices, self.price) + 1, self.most - self.least)
        return np.asarray(at_the_lowest + np.cumsum(rises))


def residual_demand(result: Result, company: Company, period: int, zone: int) -> ResidualDemand:
    auction = result.auction
    units = auction.units
    in_zone = company.units(auction) & (units.zone == zone)
    own_sellers = in_zone & units.sells
    own_blocks = _blocks(result, period, own_sellers)
    own_orders = _orders(result, period, own_sellers)
    as_bid = _blocks(result, period, own_sellers, as_bid=True)
    rest = _joined(
        _blocks(result, period, ~own_sellers), _orders(result, period, ~own_sellers), _borders(result, period)
    )
    energy = result.accounts.energy[:, period]
    return ResidualDemand(
        demand=_demand_of(rest, result, period, zone),
        supply=_supply_of(_joined(own_blocks, own_orders)),
        offered=_supply_of(_joined(as_bid, own_orders)),
        sold=float(energy[own_sellers].sum()),
        bought=float(energy[in_zone & ~units.sells].sum()),
        price=float(result.outcome.prices[zone, period]),
    )


def _joined(*parts: _Bids) -> _Bids:
    return _Bids(*map(np.concatenate, zip(*parts, strict=True)))


def _blocks(result: Result, period: int, of_units: Bools, as_bid: bool = False) -> _Bids:
    units = result.auction.units
    blocks = result.auction.blocks
    chosen = np.flatnonzero((blocks.period == period) & of_units[blocks.unit])
    least, most = (np.zeros_like(chosen), blocks.energy[chosen]) if as_bid else _limits(result, chosen)
    unit = blocks.unit[chosen]
    return _Bids(units.zone[unit], units.sells[unit], blocks.price[chosen], least, most)


def _limits(result: Result, chosen: Ints) -> tuple[Ints, Ints]:
    """Return what the conditions force on some blocks, and what they leave of them."""
    outcome = result.outcome
    least = outcome.least[chosen]
    most = outcome.available[chosen]
    if not outcome.optimum:
        return least, most
    # An optimisation trims no block for a ramp, which shows only as a block treated against its merit.
    accepted = outcome.accepted[chosen]
    blocks = result.auction.blocks
    units = result.auction.units
    unit = blocks.unit[chosen]
    # A zone in which nothing traded has no price, but its balance still has a shadow price.
    prices = np.where(np.isnan(outcome.prices), outcome.optimum.balance_prices, outcome.prices)
    above = prices[units.zone[unit], blocks.period[chosen]] - blocks.price[chosen]
    gain = np.where(units.sells[unit], above, -above)
    slack = half_a_tick(result)
    return np.where(gain < -slack, accepted, least), np.where(gain > slack, accepted, most)


def _orders(result: Result, period: int, of_units: Bools) -> _Bids:
    units = result.auction.units
    orders = result.auction.orders
    chosen = of_units[orders.unit]
    unit = orders.unit[chosen]
    accepted = result.outcome.order_energy[chosen, period]
    return _Bids(units.zone[unit], units.sells[unit], orders.price[chosen], accepted, accepted)


def _borders(result: Result, period: int) -> _Bids:
    """Return each neighbour as a seller, and then as a buyer. A fixed exchange bids the floor or the cap."""
    network = result.auction.network
    price = network.border_price[:, period]
    has_price = ~network.is_fixed[:, period] & ~np.isnan(price)
    asks = np.where(has_price, price, result.settings.price_floor)
    pays = np.where(has_price, price, result.settings.price_cap)
    most = np.append(network.import_limit[:, period], network.export_limit[:, period])
    sells = np.repeat([True, False], len(price))
    return _Bids(np.tile(network.border_zone, 2), sells, np.append(asks, pays), np.zeros_like(most), most)


def _supply_of(bids: _Bids) -> StepCurve:
    prices = np.unique(bids.price)
    return _curve(prices, bids.net_supply(prices))


def _demand_of(bids: _Bids, result: Result, period: int, zone: int) -> StepCurve:
    auction = result.auction
    linked = reachable_zones(is_linked(result, period), zone)
    if len(linked) > MOST_ZONES:
        words = tr("The residual demand can be worked out for at most {most} linked zones.", most=MOST_ZONES)
        raise refusal("", words)
    prices = np.unique(bids.price)
    net_supply = np.array([bids.take(bids.zone == each).net_supply(prices) for each in linked])
    net_demand = -net_supply - auction.contracted[linked, period, None]
    capacity = auction.network.capacity[period][np.ix_(linked, linked)]
    return _curve(prices, _seen_from(linked.index(zone), net_demand, capacity))


def _seen_from(zone: int, net_demand: Ints, capacity: Ints) -> Ints:
    """Return the net demand that a seller in one zone meets, from each zone's own by zone and price.

    With two zones, that is its own zone's plus as much of the other's as the link carries. Here the other
    zone wants 50, then 10, and then has 50 to spare. The link carries 30 to it, and 20 from it:

    >>> _seen_from(0, np.array([[100, 100, 100], [50, 10, -50]]), np.array([[0, 30], [20, 0]])).tolist()
    [130, 110, 80]

    In any network, a set of zones is *short* by its net demand less all that its links can bring in. The
    zones that end up dearer than a price are the set that is shortest at that price (the minimum cut). Each
    MWh sold in the zone makes every set with that zone less short. So the zone stays dearer than the price
    until the shortest set with it is no shorter than the shortest set without it.
    """
    shortest = np.full((2, net_demand.shape[1]), np.iinfo(np.int64).min)
    for members in itertools.product((False, True), repeat=len(net_demand)):
        inside = np.array(members)
        short = net_demand[inside].sum(axis=0) - capacity[np.ix_(~inside, inside)].sum()
        has_zone = int(members[zone])
        shortest[has_zone] = np.maximum(shortest[has_zone], short)
    without_it, with_it = shortest
    return np.asarray(with_it - without_it)


def _curve(prices: Floats, wh: Ints) -> StepCurve:
    """Return a curve in MWh, without the prices at which nothing changes."""
    # Sums with an unlimited border are near a multiple of UNLIMITED, and all others far below it.
    energies = np.where(np.abs(wh) > UNLIMITED // 2, np.copysign(np.inf, wh), wh / WH)
    changes = energies[1:] != energies[:-1]
    return StepCurve(prices[changes], energies[np.append(True, changes)])
