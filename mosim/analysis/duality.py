"""The primal and the dual of an optimised result, as tables."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import WH, Floats, Ints, objects
from ..language import N_, tr
from ..market.outcome import Optimum
from ..result import Result
from .tables import Field, block_table, energy, euros, period_field, price
from .tolerances import HALF_A_CENT

_SAME_PRICE = 1e-9
_SAME_TO_FOUR_DECIMALS = 5e-5


def last_sell_prices(result: Result) -> Floats:
    """Return, by zone and period, the price of the dearest accepted sell block of the zone itself."""
    blocks = result.auction.blocks
    units = result.auction.units
    prices = np.full(result.outcome.prices.shape, np.nan)
    sold = units.sells[blocks.unit] & (result.outcome.accepted > 0)
    np.fmax.at(prices, (units.zone[blocks.unit[sold]], blocks.period[sold]), blocks.price[sold])
    return prices


def objective_table(result: Result) -> list[Field]:
    optimum = result.outcome.optimum
    assert optimum
    rows = {
        tr("Primal: the welfare"): optimum.primal,
        tr("Dual: the limits at their prices"): optimum.dual,
        tr("Proved gap to the best") if optimum.is_proved else tr("Gap: not proved"): optimum.gap,
        tr("Uncovered losses"): uncovered_losses(result).sum(),
    }
    return [Field(N_("Objective"), objects(rows)), euros(N_("Value"), np.array(list(rows.values())))]


class _ShadowPrice(NamedTuple):
    period: int
    constraint: str
    of: str
    price: float
    exact: float = np.nan
    """The dual itself, before the prices were rounded to the tick."""
    last_sell: float = np.nan


def _balances(result: Result, optimum: Optimum) -> Iterator[_ShadowPrice]:
    prices = result.outcome.prices
    last_sell = last_sell_prices(result)
    for zone, period in np.argwhere(~np.isnan(prices)):
        at = (zone, period)
        name = result.auction.zones[zone]
        yield _ShadowPrice(period, tr("Balance"), name, prices[at], optimum.balance_prices[at], last_sell[at])


def _ramps(result: Result, optimum: Optimum) -> Iterator[_ShadowPrice]:
    for unit, period in np.argwhere(optimum.ramp_prices):
        value = optimum.ramp_prices[unit, period]
        constraint = tr("Ramp up") if value > 0 else tr("Ramp down")
        yield _ShadowPrice(period, constraint, result.auction.units.name[unit], abs(value))


def _links(result: Result, optimum: Optimum) -> Iterator[_ShadowPrice]:
    zones = result.auction.zones
    for source, target in result.auction.network.links:
        name = tr("{source} to {target}", source=zones[source], target=zones[target])
        spread = result.outcome.prices[target] - result.outcome.prices[source]
        exact = optimum.balance_prices[target] - optimum.balance_prices[source]
        for period in np.flatnonzero(spread > 0).tolist():
            yield _ShadowPrice(period, tr("Link"), name, spread[period], exact[period])


def _borders(result: Result) -> Iterator[_ShadowPrice]:
    """A border is full when the prices on its two sides differ. A fixed exchange has no limit to lift."""
    network = result.auction.network
    for border, neighbour in enumerate(network.neighbours):
        zone = network.border_zone[border]
        spread = network.border_price[border] - result.outcome.prices[zone]
        is_full = (np.abs(spread) > _SAME_PRICE) & ~network.is_fixed[border]
        for period in np.flatnonzero(is_full).tolist():
            ends = [result.auction.zones[zone], neighbour]
            source, target = ends if spread[period] > 0 else ends[::-1]
            name = tr("{source} to {target}", source=source, target=target)
            yield _ShadowPrice(period, tr("Border"), name, abs(spread[period]))


def shadow_price_table(result: Result) -> list[Field]:
    """Each balance, and each ramp, link and border that binds, with what one more MWh of it is worth.

    Balances and links are at the market's prices, which are rounded to the tick. Where that moved one, a
    last column has the dual itself.
    """
    optimum = result.outcome.optimum
    assert optimum
    rows = [
        *_balances(result, optimum),
        *_ramps(result, optimum),
        *_links(result, optimum),
        *_borders(result),
    ]
    rows.sort(key=lambda row: row.period)
    prices = np.array([row.price for row in rows], dtype=float)
    exact = np.array([row.exact for row in rows], dtype=float)
    fields = [
        period_field(result, np.array([row.period for row in rows], dtype=np.int64)),
        Field(N_("Constraint"), objects(row.constraint for row in rows)),
        Field(N_("Of"), objects(row.of for row in rows)),
        price(N_("Shadow price"), prices),
        price(N_("Last sell block"), np.array([row.last_sell for row in rows], dtype=float)),
    ]
    was_rounded = np.abs(exact - prices) >= _SAME_TO_FOUR_DECIMALS
    if was_rounded.any():
        fields.append(Field(N_("Before rounding"), np.where(was_rounded, exact, np.nan), "EUR/MWh", 4))
    return fields


def unit_benefit_field(result: Result, chosen: Ints | slice = slice(None)) -> Field:
    """Each block's unit benefit: the dual of its limit.

    Where negative, it is that of a limit forcing it in.
    """
    optimum = result.outcome.optimum
    outcome = result.outcome
    assert optimum
    would_take_more = (optimum.benefit > 0) & (outcome.available > 0)
    is_forced_in = outcome.least > 0
    return price(N_("Unit benefit"), np.where(would_take_more | is_forced_in, optimum.benefit, 0)[chosen])


def benefit_table(result: Result, chosen: Ints | slice = slice(None)) -> list[Field]:
    """The blocks, each with its unit benefit and what that comes to on its accepted energy."""
    unit_benefit = unit_benefit_field(result, chosen)
    kept = [
        field
        for field in block_table(result, chosen)
        if field.title in ("Unit", "Side", "Hour", "Period", "Block", "Bid price", "Offered", "Accepted")
    ]
    return [
        *kept,
        unit_benefit,
        euros(N_("Benefit"), unit_benefit.values * result.outcome.accepted[chosen] / WH + 0.0),
    ]


def uncovered_losses(result: Result) -> Floats:
    """Return, by unit, what it loses over the day against its own bid, at the zonal prices."""
    blocks = result.auction.blocks
    units = result.auction.units
    above = np.nan_to_num(result.outcome.prices[units.zone[blocks.unit], blocks.period] - blocks.price)
    if_it_sells = np.bincount(blocks.unit, above * result.outcome.accepted / WH, len(units))
    surplus = np.where(units.sells, if_it_sells, -if_it_sells)
    return np.where(surplus < -HALF_A_CENT, -surplus, 0)


def loss_table(result: Result) -> list[Field]:
    losses = uncovered_losses(result)
    losers = np.flatnonzero(losses)
    return [
        Field(N_("Unit"), result.auction.units.name[losers]),
        energy(result, N_("Accepted"), result.accounts.energy[losers].sum(axis=1)),
        euros(N_("Uncovered loss"), losses[losers]),
    ]
