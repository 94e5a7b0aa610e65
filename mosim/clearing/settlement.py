"""Who is paid what. Nothing is rounded here."""

from typing import NamedTuple

import numpy as np

from ..arrays import WH, Floats, Ints, ratio
from ..market.accounts import Accounts
from ..market.auction import Auction
from ..market.conditions import Condition
from ..market.contracts import Contracts
from ..market.outcome import Outcome
from ..market.settings import Settings


class _Prices(NamedTuple):
    """What a settlement pays for a MWh."""

    sellers: Floats
    """By block, and then by order and period."""
    buyers: Floats
    """By zone and period. NaN where nothing traded."""
    borders: Floats
    """By border and period."""


class _Trades:
    """What the auction accepted, in MWh. An order in one of its periods counts as one more block."""

    def __init__(self, auction: Auction, outcome: Outcome) -> None:
        blocks, orders = auction.blocks, auction.orders
        order, order_period = np.indices(orders.energy.shape).reshape(2, -1)
        self.unit = np.append(blocks.unit, orders.unit[order])
        self.period = np.append(blocks.period, order_period)
        self.zone, self.sells = auction.units.zone[self.unit], auction.units.sells[self.unit]
        self.bid = np.append(blocks.price, orders.price[order])
        accepted = np.append(outcome.accepted, outcome.order_energy)
        self.sold = np.where(self.sells, 1.0, -1.0) * accepted / WH
        """Negative for a buyer."""
        self.energy = _by_unit(auction, self.unit, self.period, accepted.astype(float)) / WH
        self.declared = _by_unit(auction, self.unit, self.period, self.sold * self.bid)
        """By unit and period: what it would receive at its own prices."""
        self.exports = outcome.exchange / WH


def settle(auction: Auction, outcome: Outcome, settings: Settings) -> Accounts:
    blocks, units, network, contracts = auction.blocks, auction.units, auction.network, auction.contracts
    trades = _Trades(auction, outcome)
    national = _national_price(auction, outcome, trades)
    paid = _prices_paid(auction, outcome, settings, trades, national)
    buyers_pay = np.nan_to_num(paid.buyers)[trades.zone, trades.period]
    # Adding zero drops the sign of a negative zero.
    amounts = trades.sold * np.where(trades.sells, paid.sellers, buyers_pay) + 0.0
    amount = _by_unit(auction, trades.unit, trades.period, amounts)
    owed, right = _contract_payments(auction, outcome, settings, paid)
    border_value = np.where(network.is_fixed, 0, trades.exports * np.nan_to_num(network.border_price))
    return Accounts(
        block_amount=amounts[: len(blocks)],
        order_amount=amounts[len(blocks) :].reshape(-1, auction.periods).sum(axis=1),
        energy=trades.energy,
        amount=amount,
        surplus=amount - trades.declared,
        profit=amount - np.where(units.sells, units.cost, -units.cost)[:, None] * trades.energy,
        contract_amount=_by_unit(auction, contracts.seller, contracts.period, owed)
        - _by_unit(auction, contracts.buyer, contracts.period, owed + right),
        fixed_terms=_fixed_terms(auction, outcome, settings),
        buyer_prices=paid.buyers,
        border_amount=-trades.exports * paid.borders,
        volume=(trades.energy[units.sells] * WH).round().sum(axis=0) / WH,
        national_price=national,
        welfare=border_value.sum(axis=0) - trades.declared.sum(axis=0),
        congestion_rent=_congestion_rent(auction, outcome, settings, right),
    )


def _by_unit(auction: Auction, unit: Ints, period: Ints, values: Floats) -> Floats:
    sums = np.bincount(unit * auction.periods + period, values, len(auction.units) * auction.periods)
    return sums.astype(float).reshape(-1, auction.periods)


def _delivered(contracts: Contracts) -> Floats:
    return np.asarray(contracts.energy * contracts.is_bilateral / WH)


def _national_price(auction: Auction, outcome: Outcome, trades: _Trades) -> Floats:
    """Return the mean of the zones' prices, weighted by purchases with contracts and without exports."""
    units, contracts = auction.units, auction.contracts
    prices = outcome.prices[units.zone]
    bought = trades.energy * ~units.sells[:, None]
    bought += _by_unit(auction, contracts.buyer, contracts.period, _delivered(contracts))
    bought *= ~np.isnan(prices)
    return ratio((bought * np.nan_to_num(prices)).sum(axis=0), bought.sum(axis=0))


def _prices_paid(
    auction: Auction, outcome: Outcome, settings: Settings, trades: _Trades, national: Floats
) -> _Prices:
    network, sells = auction.network, auction.units.sells
    zonal, no_trade = np.nan_to_num(outcome.prices), np.isnan(outcome.prices)
    if settings.settlement != "pay-as-bid":
        buyers = outcome.prices if settings.settlement == "uniform" else np.where(no_trade, np.nan, national)
        return _Prices(zonal[trades.zone, trades.period], buyers, zonal[network.border_zone])
    # A fixed import names no price, so it is paid its zone's. An export pays the mean, as any buyer does.
    imports = np.maximum(-trades.exports, 0)
    asked = np.where(network.is_fixed, zonal[network.border_zone], np.nan_to_num(network.border_price))
    mean = ratio(
        trades.declared[sells].sum(axis=0) + (imports * asked).sum(axis=0),
        trades.energy[sells].sum(axis=0) + imports.sum(axis=0),
    )
    return _Prices(
        trades.bid, np.where(no_trade, np.nan, mean), np.where(imports > 0, asked, np.nan_to_num(mean))
    )


def _contract_payments(
    auction: Auction, outcome: Outcome, settings: Settings, paid: _Prices
) -> tuple[Floats, Floats]:
    """Return what each contract's buyer owes its seller, and what it owes for the transmission right."""
    contracts, zone = auction.contracts, auction.units.zone
    at_buyer, at_seller = ((zone[party], contracts.period) for party in (contracts.buyer, contracts.seller))
    buyers = paid.buyers if settings.settlement == "national-price" else outcome.prices
    spread = np.nan_to_num(buyers)[at_buyer] - np.nan_to_num(outcome.prices)[at_seller]
    # A forward settles only the difference to the market's price, and nothing where there is none.
    price = np.nan_to_num(contracts.price - np.where(contracts.is_bilateral, 0, paid.buyers[at_buyer]))
    return price * contracts.energy / WH, spread * _delivered(contracts)


def _congestion_rent(auction: Auction, outcome: Outcome, settings: Settings, right: Floats) -> Floats:
    if settings.settlement == "pay-as-bid":
        # Buyers pay just what sellers get, so only the contracts' transmission rights are left over.
        return np.bincount(auction.contracts.period, right, auction.periods).astype(float)
    prices = np.nan_to_num(outcome.prices).T
    return np.asarray((outcome.flows / WH * (prices[:, None, :] - prices[:, :, None])).sum(axis=(1, 2)))


def _fixed_terms(auction: Auction, outcome: Outcome, settings: Settings) -> Floats:
    units = auction.units
    accepted = auction.has_bids & ~outcome.withdrawn
    return units.fixed * (units.scalable & accepted & settings.rule_set.applies(Condition.SCALABLE))
