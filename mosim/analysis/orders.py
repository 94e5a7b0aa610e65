"""What became of the block orders."""

import numpy as np

from ..language import later, tr
from ..market.arrays import WH, Bools, Floats, objects
from .result import Result
from .tables import Field, energy, euros, price


def order_gains(result: Result) -> Floats:
    """Return what each order would make above its price if it were accepted whole, in EUR."""
    orders, units = result.auction.orders, result.auction.units
    above = np.nan_to_num(result.outcome.prices[units.zone[orders.unit]] - orders.price[:, None])
    return np.asarray(np.where(units.sells[orders.unit], 1, -1) * (above * orders.energy / WH).sum(axis=1))


def lacks_a_price(result: Result) -> Bools:
    """By order: whether nothing traded in one of its periods, so that its gain is unknown."""
    orders, units = result.auction.orders, result.auction.units
    return np.asarray(
        (np.isnan(result.outcome.prices[units.zone[orders.unit]]) & (orders.energy > 0)).any(axis=1)
    )


def known_gains(result: Result) -> Floats:
    """Return the gains as they are shown: NaN where a price is lacking."""
    return np.where(lacks_a_price(result), np.nan, order_gains(result))


def order_status(result: Result, order: int) -> str:
    orders, ratios, gain = result.auction.orders, result.outcome.order_ratio, order_gains(result)[order]
    if result.settings.rules != "european":
        return later("not applied")
    if ratios[order] > 0:
        if gain < -0.01 and order in orders.parent:
            return later("accepted, covered by its children")
        return later("accepted") if ratios[order] == 1 else later("accepted in part")
    if lacks_a_price(result)[order]:
        return later("no price")
    if gain <= 1e-6:
        return later("out of the money") if gain < -1e-6 else later("at the money")
    if orders.group[order] and ratios[orders.group == orders.group[order]].any():
        return later("excluded by its group")
    return (
        later("its parent is rejected")
        if orders.parent[order] >= 0 and not ratios[orders.parent[order]]
        else later("paradoxically rejected")
    )


def order_table(result: Result) -> list[Field]:
    orders, units, outcome = result.auction.orders, result.auction.units, result.outcome
    return [
        Field(later("Unit"), units.name[orders.unit]),
        Field(later("Order"), orders.name),
        Field(later("Result"), objects(tr(order_status(result, order)) for order in range(len(orders)))),
        Field(later("Ratio"), outcome.order_ratio, decimals=3),
        price(later("Bid price"), orders.price),
        energy(result, later("Offered"), orders.energy.sum(axis=1) / WH),
        energy(result, later("Accepted"), outcome.order_energy.sum(axis=1) / WH),
        euros(later("Amount"), result.accounts.order_amount),
        euros(later("Gain if accepted whole"), known_gains(result)),
        Field(later("Group"), orders.group),
        Field(later("Parent"), np.append(orders.name, "")[orders.parent]),
    ]
