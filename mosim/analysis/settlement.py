"""Who is paid what. Nothing is rounded here."""

from dataclasses import dataclass

import numpy as np

from ..market.arrays import WH, Floats, ReadOnly
from ..market.auction import Auction
from ..market.outcome import Outcome


@dataclass(frozen=True, eq=False)
class Accounts(ReadOnly):
    """In MWh and EUR. Money received is positive, and money paid negative."""

    block_amount: Floats
    """By block."""
    energy: Floats
    """By unit and period, like the three after it. Positive for sellers and buyers alike."""
    amount: Floats
    surplus: Floats
    """Against the unit's bid."""
    profit: Floats
    """Against the unit's cost. NaN where none is given."""
    border_amount: Floats
    """By border and period: what the neighbour receives."""
    volume: Floats
    """By period, like the two after it: what units sold."""
    welfare: Floats
    congestion_rent: Floats


def settle(auction: Auction, outcome: Outcome) -> Accounts:
    """Settle every block at its zone's price."""
    blocks, units, network = auction.blocks, auction.units, auction.network
    prices = np.nan_to_num(outcome.prices)
    sign = np.where(units.sells, 1.0, -1.0)
    sold = sign[blocks.unit] * outcome.accepted / WH

    def by_unit(values: Floats) -> Floats:
        sums = np.bincount(
            blocks.unit * auction.periods + blocks.period, values, len(units) * auction.periods
        )
        return sums.astype(np.float64).reshape(len(units), auction.periods)

    block_amount = sold * prices[units.zone[blocks.unit], blocks.period] + 0.0
    accepted = by_unit(outcome.accepted.astype(np.float64))
    amount, declared = by_unit(block_amount), by_unit(sold * blocks.price)
    exports = outcome.exchange / WH
    border_value = np.where(network.is_fixed, 0, exports * np.nan_to_num(network.border_price))
    spread = prices.T[:, None, :] - prices.T[:, :, None]
    return Accounts(
        block_amount=block_amount,
        energy=accepted / WH,
        amount=amount,
        surplus=amount - declared,
        profit=amount - (sign * units.cost)[:, None] * accepted / WH,
        border_amount=-exports * prices[network.border_zone],
        volume=accepted[units.sells].sum(axis=0) / WH,
        welfare=border_value.sum(axis=0) - declared.sum(axis=0),
        congestion_rent=(outcome.flows / WH * spread).sum(axis=(1, 2)),
    )
