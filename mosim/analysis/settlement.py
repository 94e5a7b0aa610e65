"""Who is paid what. Nothing is rounded here."""

from dataclasses import dataclass

import numpy as np

from ..market.arrays import WH, Floats, Ints, ReadOnly, ratio
from ..market.auction import Auction
from ..market.outcome import Outcome
from ..market.settings import Settings


@dataclass(frozen=True, eq=False)
class Accounts(ReadOnly):
    """In MWh and EUR. Money received is positive, and money paid negative."""

    block_amount: Floats
    """By block."""
    order_amount: Floats
    """By block order."""
    energy: Floats
    """By unit and period, like the four after it. From the auction, and positive on both sides."""
    amount: Floats
    surplus: Floats
    """Against the unit's bid."""
    profit: Floats
    """Against the unit's cost. NaN where none is given."""
    contract_amount: Floats
    """What its contracts bring, besides `amount`."""
    fixed_terms: Floats
    """By unit: that of an accepted scalable order."""
    buyer_prices: Floats
    """By zone and period: what buying units pay."""
    border_amount: Floats
    """By border and period: what the neighbour receives."""
    volume: Floats
    """By period, like all after it: what units sold."""
    national_price: Floats
    welfare: Floats
    """Before the fixed terms."""
    congestion_rent: Floats

    @property
    def day_welfare(self) -> float:
        return float(self.welfare.sum() - self.fixed_terms.sum())


def settle(auction: Auction, outcome: Outcome, settings: Settings) -> Accounts:
    blocks, orders, units, network, contracts = (
        auction.blocks,
        auction.orders,
        auction.units,
        auction.network,
        auction.contracts,
    )
    periods, prices, sign = auction.periods, np.nan_to_num(outcome.prices), np.where(units.sells, 1.0, -1.0)

    def by_unit(unit: Ints, period: Ints, values: Floats) -> Floats:
        return (
            np.bincount(unit * periods + period, values, len(units) * periods)
            .astype(float)
            .reshape(-1, periods)
        )

    # An order in one of its periods is settled like one more block.
    order, order_period = np.indices(orders.energy.shape).reshape(2, -1)
    unit, period = np.append(blocks.unit, orders.unit[order]), np.append(blocks.period, order_period)
    accepted, bid = (
        np.append(outcome.accepted, outcome.order_energy),
        np.append(blocks.price, orders.price[order]),
    )
    energy, sold = by_unit(unit, period, accepted.astype(float)) / WH, sign[unit] * accepted / WH
    declared, exports = by_unit(unit, period, sold * bid), outcome.exchange / WH

    delivered = contracts.energy * contracts.is_bilateral / WH
    bought = energy * ~units.sells[:, None] + by_unit(contracts.buyer, contracts.period, delivered)
    bought *= ~np.isnan(outcome.prices[units.zone])
    national = ratio((bought * prices[units.zone]).sum(axis=0), bought.sum(axis=0))

    seller_paid, buyer_prices = prices[units.zone[unit], period], outcome.prices
    border_paid = prices[network.border_zone]
    rent = (outcome.flows / WH * (prices.T[:, None, :] - prices.T[:, :, None])).sum(axis=(1, 2))
    right_prices = outcome.prices
    if settings.settlement == "national-price":
        buyer_prices = right_prices = np.where(np.isnan(outcome.prices), np.nan, national)
    elif settings.settlement == "pay-as-bid":
        seller_paid, imports = bid, np.maximum(-exports, 0)
        asked = np.where(network.is_fixed, border_paid, np.nan_to_num(network.border_price))
        mean = ratio(
            declared[units.sells].sum(axis=0) + (imports * asked).sum(axis=0),
            energy[units.sells].sum(axis=0) + imports.sum(axis=0),
        )
        buyer_prices = np.where(np.isnan(outcome.prices), np.nan, mean)
        border_paid = np.where(imports > 0, asked, np.nan_to_num(mean))
    amounts = (
        sold * np.where(units.sells[unit], seller_paid, np.nan_to_num(buyer_prices)[units.zone[unit], period])
        + 0.0
    )
    amount = by_unit(unit, period, amounts)

    # A bilateral contract's buyer also pays for the transmission right. A forward settles only a difference.
    at_buyer, at_seller = (
        (units.zone[party], contracts.period) for party in (contracts.buyer, contracts.seller)
    )
    right = (np.nan_to_num(right_prices)[at_buyer] - prices[at_seller]) * delivered
    owed = (
        np.nan_to_num(contracts.price - np.where(contracts.is_bilateral, 0, buyer_prices[at_buyer]))
        * contracts.energy
        / WH
    )
    if settings.settlement == "pay-as-bid":
        rent = np.bincount(contracts.period, right, periods).astype(float)

    is_charged = (
        units.scalable
        & ~outcome.withdrawn
        & (settings.rules == "european")
        & (np.bincount(blocks.unit, minlength=len(units)) > 0)
    )
    border_value = np.where(network.is_fixed, 0, exports * np.nan_to_num(network.border_price))
    return Accounts(
        block_amount=amounts[: len(blocks)],
        order_amount=amounts[len(blocks) :].reshape(-1, periods).sum(axis=1),
        energy=energy,
        amount=amount,
        surplus=amount - declared,
        profit=amount - (sign * units.cost)[:, None] * energy,
        contract_amount=by_unit(contracts.seller, contracts.period, owed)
        - by_unit(contracts.buyer, contracts.period, owed + right),
        fixed_terms=units.fixed * is_charged,
        buyer_prices=buyer_prices,
        border_amount=-exports * border_paid,
        volume=(energy[units.sells] * WH).round().sum(axis=0) / WH,
        national_price=national,
        welfare=border_value.sum(axis=0) - declared.sum(axis=0),
        congestion_rent=rent,
    )
