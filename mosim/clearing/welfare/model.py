"""The textbook model in Pyomo, with one function for each family of constraints.

A family has its function's name wherever the model is written out. Energies are in MWh, and `t` is a period.

>>> from mosim.market.book import Book
>>> from mosim.market.schema import BIDS, UNITS
>>> from mosim.sheets.table import Table
>>> bids = [("A", "sell", 50, 10), ("D", "buy", 40, 60)]
>>> rows = [dict(zip(("unit", "side", "energy", "price"), bid), period=1) for bid in bids]
>>> book = Book(Table.from_rows(BIDS, rows), Table.from_rows(UNITS, [{"unit": "A", "min_power": 30}]))
>>> model = whole_model(ModelData(book.auction, book.settings))
>>> print(model.minimum_output["A", 1].expr)
30.0*on[A,1]  <=  energy[A,1,1]
>>> print(model.maximum_output["A", 1, 1].expr)
energy[A,1,1]  <=  50.0*on[A,1]
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import UNLIMITED, WH, Index, Ints
from ...market.ramps import Ramp, Ramps
from ..optimum.pyomo_model import pyomo
from .data import ModelData
from .variables import Expression, LeftOut, ModelVariables, Offer, offers_of

Rows = dict[tuple[Any, ...], Any]
"""A family's constraints by their keys. Each is a comparison, (expression, value) or (least, it, most)."""


def _mwh(wh: Index) -> float:
    return int(wh) / WH


def declared_welfare(market: ModelVariables) -> Expression:
    """Maximise what buyers bid for their energy, less what sellers ask for theirs.

    A neighbour buys and sells at its price. A fixed exchange is no choice, and counts for nothing.
    """
    model = market.model
    border_price = np.where(market.network.is_fixed, 0, np.nan_to_num(market.network.border_price))
    of_offers = pyomo().quicksum(-offer.sign * offer.price * market.energy(offer) for offer in market.offers)
    of_borders = sum(
        float(border_price[at]) * (model.exports[key] - model.imports[key])
        for key, at in market.borders.items()
    )
    return of_offers + of_borders + market.left_out.welfare


def balance(market: ModelVariables) -> Rows:
    """In each zone and period, supply equals demand. Its dual is the price.

    sales - purchases + flows in - flows out + imports - exports = -(what contracts put in)
    """
    model = market.model
    supply: dict[tuple[str, int], list[Expression]] = defaultdict(list)
    for offer in market.offers:
        supply[offer.zone, offer.period].append(offer.sign * market.energy(offer))
    for source, target, t in market.links:
        supply[source, t].append(-model.flow[source, target, t])
        supply[target, t].append(model.flow[source, target, t])
    for zone, neighbour, t in market.borders:
        supply[zone, t].append(model.imports[zone, neighbour, t] - model.exports[zone, neighbour, t])
    needed = -(market.auction.contracted / WH + market.left_out.net_supply)
    return {
        (zone, t): (pyomo().quicksum(supply[zone, t]), float(needed[index, t - 1]))
        for index, zone in enumerate(market.auction.zones)
        for t in market.periods
        if supply[zone, t]
    }


def link_limit(market: ModelVariables) -> Rows:
    """flow <= capacity"""
    return {
        key: market.model.flow[key] <= _mwh(capacity)
        for key, capacity in market.links.items()
        if capacity < UNLIMITED
    }


def import_limit(market: ModelVariables) -> Rows:
    """imports <= limit, and a fixed import is met exactly."""
    return _border_limit(market, market.model.imports, market.network.import_limit)


def export_limit(market: ModelVariables) -> Rows:
    """exports <= limit, and a fixed export is met exactly."""
    return _border_limit(market, market.model.exports, market.network.export_limit)


def _border_limit(market: ModelVariables, trade: Any, limits: Ints) -> Rows:
    rows: Rows = {}
    for key, at in market.borders.items():
        if limits[at] < UNLIMITED:
            most = _mwh(limits[at])
            least = most if market.network.is_fixed[at] else None
            rows[key] = (least, trade[key], most)
    return rows


def minimum_output(market: ModelVariables) -> Rows:
    """A unit that is on produces at least its minimum: output >= least output * on."""
    least = market.data.least_output
    return {
        (market.units.name[unit], t): market.output(unit, t) >= _mwh(least[unit]) * market.is_on(unit, t)
        for unit, t in market.switched
        if least[unit]
    }


def maximum_output(market: ModelVariables) -> Rows:
    """A unit that is off produces nothing. For each block: energy <= size * on."""
    return {
        offer.key: market.energy(offer) <= offer.energy * market.is_on(unit, t)
        for unit, t in market.switched
        for offer in market.bid(unit, t)
    }


def indivisible_block(market: ModelVariables) -> Rows:
    """A unit that is on sells its indivisible block whole: energy >= size * on."""
    return {
        offer.key: market.energy(offer) >= offer.energy * market.is_on(unit, t)
        for unit, t in market.switched
        for offer in market.bid(unit, t)
        if market.auction.blocks.indivisible[offer.block]
    }


def block_minimum(market: ModelVariables) -> Rows:
    """A block gets its Minimum if its seller is on, and always if it is a buyer's: energy >= Minimum * on."""
    least = market.auction.blocks.minimum
    return {
        offer.key: market.energy(offer) >= _mwh(least[offer.block]) * market.is_on(unit, t)
        for (unit, t), bid in market.bids.items()
        for offer in bid
        if least[offer.block]
    }


def minimum_demand(market: ModelVariables) -> Rows:
    """A buyer has no switch. Wherever it bids: purchases >= Min power."""
    units = market.units
    return {
        (units.name[unit], t): market.output(unit, t) >= _mwh(units.minimum[unit])
        for unit, t in market.bids
        if units.minimum[unit] and not units.sells[unit]
    }


def ramp_up(market: ModelVariables) -> Rows:
    """Output rises by at most the ramp, or by the start-up ramp if the unit was off.

    output[t] - output[t - 1] <= start-up ramp + (ramp up - start-up ramp) * on[t - 1]
    """
    return _ramps(market, market.data.rises, rising=True)


def ramp_down(market: ModelVariables) -> Rows:
    """Output falls by at most the ramp, or by the shut-down ramp if the unit goes off.

    output[t - 1] - output[t] <= shut-down ramp + (ramp down - shut-down ramp) * on[t]
    """
    return _ramps(market, market.data.falls, rising=False)


def _ramps(market: ModelVariables, ramps: Ramps, rising: bool) -> Rows:
    rows: Rows = {}
    for unit in market.data.ramped.tolist():
        rows |= _ramp_of_unit(market, unit, ramps.of(unit), rising)
    return rows


def _ramp_of_unit(market: ModelVariables, unit: int, ramp: Ramp, rising: bool) -> Rows:
    initial = _mwh(market.units.initial[unit])
    offered = [sum(offer.energy for offer in market.bid(unit, t)) for t in market.periods]
    # No change can exceed the most that the unit ever has, so that stands for a blank or larger ramp.
    most = max(initial, *offered)
    when_running = min(_mwh(ramp.when_running), most)
    when_stopped = min(_mwh(ramp.when_stopped), most)
    if when_running == when_stopped == most:
        return {}

    rows: Rows = {}
    # Without an initial output, period 1 is free.
    limited_periods = market.periods if initial >= 0 else market.periods[1:]
    direction = 1 if rising else -1
    for t in limited_periods:
        before = market.output(unit, t - 1) if t > 1 else initial
        change = direction * (market.output(unit, t) - before)
        lower_period = t - 1 if rising else t
        is_on = market.is_on(unit, lower_period) if when_running != when_stopped else 1
        row = change <= when_stopped + (when_running - when_stopped) * is_on
        # With no bid in either period there is no variable, and the comparison is a plain truth value.
        if row is False:
            rows[market.units.name[unit], t] = (None, market.zero(), -1)
        elif row is not True:
            rows[market.units.name[unit], t] = row
    return rows


_FAMILIES = (
    balance,
    link_limit,
    import_limit,
    export_limit,
    minimum_output,
    maximum_output,
    indivisible_block,
    block_minimum,
    minimum_demand,
    ramp_up,
    ramp_down,
)


def build_model(
    data: ModelData, offers: list[Offer], left_out: LeftOut, check: Callable[[], None] = lambda: None
) -> ModelVariables:
    """Build the model of these offers. `check` is called now and then, and stops the work by raising."""
    pyo = pyomo()
    market = ModelVariables(data, offers, left_out)
    market.model.welfare = pyo.Objective(expr=declared_welfare(market), sense=pyo.maximize)
    for family in _FAMILIES:
        check()
        rows = family(market)
        check()
        market.model.add_component(family.__name__, pyo.Constraint(list(rows), rule=rows))
    return market


def whole_model(data: ModelData) -> Any:
    """Return the Pyomo model with a variable for every block, as people read it."""
    auction = data.auction
    offers = offers_of(auction, np.arange(len(auction.blocks)), auction.blocks.energy / WH)
    nothing = LeftOut(net_supply=np.zeros(auction.contracted.shape), welfare=0.0)
    return build_model(data, offers, nothing).model
