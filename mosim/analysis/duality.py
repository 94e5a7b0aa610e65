"""The primal and the dual of an optimised result, as tables."""

import numpy as np

from ..language import later, tr
from ..market.arrays import WH, Floats, Ints, objects
from .result import Result
from .tables import Field, block_table, energy, euros, period_field, price


def last_sell_prices(result: Result) -> Floats:
    """Return, by zone and period, the price of the dearest accepted sell block of the zone itself."""
    blocks, units, prices = (
        result.auction.blocks,
        result.auction.units,
        np.full(result.outcome.prices.shape, np.nan),
    )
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
    return [Field(later("Objective"), objects(rows)), euros(later("Value"), np.array(list(rows.values())))]


def shadow_price_table(result: Result) -> list[Field]:
    """Each balance, and each ramp and link that binds, with what one more MWh of it is worth."""
    auction, optimum = result.auction, result.outcome.optimum
    assert optimum
    prices, last = optimum.balance_prices, last_sell_prices(result)
    rows = [
        (t, tr("Balance"), auction.zones[z], prices[z, t], last[z, t])
        for z, t in np.argwhere(~np.isnan(result.outcome.prices))
    ]
    for unit, t in np.argwhere(optimum.ramp_prices):
        value = optimum.ramp_prices[unit, t]
        rows.append(
            (t, tr("Ramp up") if value > 0 else tr("Ramp down"), auction.units.name[unit], abs(value), np.nan)
        )
    for a, b in auction.network.links:
        name = tr("{source} to {target}", source=auction.zones[a], target=auction.zones[b])
        rows += [
            (t, tr("Link"), name, prices[b, t] - prices[a, t], np.nan)
            for t in np.flatnonzero(result.outcome.prices[b] > result.outcome.prices[a])
        ]
    periods, kinds, names, values, alternatives = (
        zip(*sorted(rows, key=lambda row: row[0]), strict=True) if rows else [()] * 5
    )
    return [
        period_field(result, np.array(periods, dtype=np.int64)),
        Field(later("Constraint"), objects(kinds)),
        Field(later("Of"), objects(names)),
        price(later("Shadow price"), np.array(values, dtype=float)),
        price(later("Last sell block"), np.array(alternatives, dtype=float)),
    ]


def benefit_table(result: Result, chosen: Ints | slice = slice(None)) -> list[Field]:
    """Each block's unit benefit: the dual of its limit.

    Where negative, it is that of a limit forcing it in.
    """
    optimum, outcome = result.outcome.optimum, result.outcome
    assert optimum
    benefit = np.where(
        (optimum.benefit > 0) & (outcome.available > 0) | (outcome.least > 0), optimum.benefit, 0
    )[chosen]
    kept = [
        field
        for field in block_table(result, chosen)
        if field.title not in ("Agent", "Zone", "Market price", "Amount", "Reason")
    ]
    return [
        *kept,
        price(later("Unit benefit"), benefit),
        euros(later("Benefit"), benefit * outcome.accepted[chosen] / WH + 0.0),
    ]


def uncovered_losses(result: Result) -> Floats:
    """Return, by unit, what it loses over the day against its own bid, at the zonal prices."""
    blocks, units = result.auction.blocks, result.auction.units
    above = np.nan_to_num(result.outcome.prices[units.zone[blocks.unit], blocks.period] - blocks.price)
    surplus = np.bincount(blocks.unit, above * result.outcome.accepted / WH, len(units)) * np.where(
        units.sells, 1, -1
    )
    return np.where(surplus < -0.005, -surplus, 0)


def loss_table(result: Result) -> list[Field]:
    losses = uncovered_losses(result)
    losers = np.flatnonzero(losses)
    return [
        Field(later("Unit"), result.auction.units.name[losers]),
        energy(result, later("Accepted"), result.accounts.energy[losers].sum(axis=1)),
        euros(later("Uncovered loss"), losses[losers]),
    ]
