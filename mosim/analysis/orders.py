"""What became of the block orders."""

import numpy as np

from ..arrays import WH, Floats, objects
from ..language import N_, tr
from ..result import Result
from .explain.orders import lacks_a_price, order_fate, order_gains
from .tables import Field, energy, euros, price


def known_gains(result: Result) -> Floats:
    """Return the gains as they are shown: NaN where a price is lacking."""
    return np.where(lacks_a_price(result), np.nan, order_gains(result))


def order_status(result: Result, order: int) -> str:
    """Return the order's fate in a few English words."""
    return order_fate(result, order).label


def order_table(result: Result) -> list[Field]:
    orders = result.auction.orders
    units = result.auction.units
    outcome = result.outcome
    # An order without a parent has -1, which picks the blank at the end.
    parents = np.append(orders.name, "")[orders.parent]
    return [
        Field(N_("Unit"), units.name[orders.unit]),
        Field(N_("Order"), orders.name),
        Field(N_("Result"), objects(tr(order_status(result, order)) for order in range(len(orders)))),
        Field(N_("Ratio"), outcome.order_ratio, decimals=3),
        price(N_("Bid price"), orders.price),
        energy(result, N_("Offered"), orders.energy.sum(axis=1) / WH),
        energy(result, N_("Accepted"), outcome.order_energy.sum(axis=1) / WH),
        euros(N_("Amount"), result.accounts.order_amount),
        euros(N_("Gain if accepted whole"), known_gains(result)),
        Field(N_("Group"), orders.group),
        Field(N_("Parent"), parents),
    ]
