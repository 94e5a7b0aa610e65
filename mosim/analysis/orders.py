"""What became of the block orders."""

import numpy as np

from ..language import later, tr
from ..market.arrays import WH, Floats, objects
from .explain.orders import lacks_a_price, order_fate, order_gains
from .result import Result
from .tables import Field, energy, euros, price


def known_gains(result: Result) -> Floats:
    """Return the gains as they are shown: NaN where a price is lacking."""
    return np.where(lacks_a_price(result), np.nan, order_gains(result))


def order_status(result: Result, order: int) -> str:
    """Return the order's fate in a few English words."""
    return order_fate(result, order).label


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
