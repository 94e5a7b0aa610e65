"""Who is paid what. Nothing is rounded here.

| Settlement     | A seller gets    | A buyer pays                                            |
|----------------|------------------|---------------------------------------------------------|
| uniform        | its zone's price | its zone's price                                        |
| pay-as-bid     | its own price    | the mean of what the sellers get                        |
| national-price | its zone's price | the mean of the zones' prices, weighted by what they buy |

Sellers offer 50 MWh at 10 and 50 at 30, and a buyer takes all 100:

>>> import mosim
>>> from mosim.market.schema import BIDS
>>> from mosim.sheets.table import Table
>>> bids = [("A", "sell", 50, 10), ("B", "sell", 50, 30), ("D", "buy", 100, 40)]
>>> rows = [dict(zip(("unit", "side", "energy", "price"), bid), period=1) for bid in bids]
>>> for settlement in ("uniform", "pay-as-bid"):
...     result = mosim.clear(mosim.Book(Table.from_rows(BIDS, rows)), settlement=settlement)
...     print(result.accounts.amount.ravel().tolist())
[1500.0, 1500.0, -3000.0]
[500.0, 1500.0, -2000.0]
"""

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
        blocks = auction.blocks
        orders = auction.orders
        order, order_period = np.indices(orders.energy.shape).reshape(2, -1)
        self.unit = np.append(blocks.unit, orders.unit[order])
        self.period = np.append(blocks.period, order_period)
        self.zone = auction.units.zone[self.unit]
        self.sells = auction.units.sells[self.unit]
        self.bid = np.append(blocks.price, orders.price[order])
        accepted = np.append(outcome.accepted, outcome.order_energy)
        self.sold = np.where(self.sells, 1.0, -1.0) * accepted / WH
        """Negative for a buyer."""
        self.energy = _by_unit(auction, self.unit, self.period, accepted.astype(float)) / WH
        self.declared = _by_unit(auction, self.unit, self.period, self.sold * self.bid)
        """By unit and period: what it would receive at its own prices."""
        self.exports = outcome.exchange / WH


def settle(auction: Auction, outcome: Outcome, settings: Settings) -> Accounts:
    units = auction.units
    network = auction.network
    contracts = auction.contracts
    block_count = len(auction.blocks)
    trades = _Trades(auction, outcome)
    national = _national_price(auction, outcome, trades)
    paid = _prices_paid(auction, outcome, settings, trades, national)
    buyers_pay = np.nan_to_num(paid.buyers)[trades.zone, trades.period]
    # Adding zero drops the sign of a negative zero.
    amounts = trades.sold * np.where(trades.sells, paid.sellers, buyers_pay) + 0.0
    amount = _by_unit(auction, trades.unit, trades.period, amounts)
    owed, right = _contract_payments(auction, outcome, settings, paid)
    from_contracts = _by_unit(auction, contracts.seller, contracts.period, owed)
    for_contracts = _by_unit(auction, contracts.buyer, contracts.period, owed + right)
    # A buyer's cost is the value of what it buys, and so counts the other way.
    signed_cost = np.where(units.sells, units.cost, -units.cost)
    # In whole Wh, a sum has no residue.
    sold_wh = (trades.energy[units.sells] * WH).round()
    # A neighbour with a price counts in the welfare like a bidder. A fixed exchange does not.
    border_value = np.where(network.is_fixed, 0, trades.exports * np.nan_to_num(network.border_price))
    return Accounts(
        block_amount=amounts[:block_count],
        order_amount=amounts[block_count:].reshape(-1, auction.periods).sum(axis=1),
        energy=trades.energy,
        amount=amount,
        surplus=amount - trades.declared,
        profit=amount - signed_cost[:, None] * trades.energy,
        contract_amount=from_contracts - for_contracts,
        fixed_terms=_fixed_terms(auction, outcome, settings),
        buyer_prices=paid.buyers,
        border_amount=-trades.exports * paid.borders,
        volume=sold_wh.sum(axis=0) / WH,
        national_price=national,
        welfare=border_value.sum(axis=0) - trades.declared.sum(axis=0),
        congestion_rent=_congestion_rent(auction, outcome, settings, right),
    )


def _by_unit(auction: Auction, unit: Ints, period: Ints, values: Floats) -> Floats:
    """Add values up by unit and period."""
    sums = np.bincount(unit * auction.periods + period, values, len(auction.units) * auction.periods)
    return sums.astype(float).reshape(-1, auction.periods)


def _delivered(contracts: Contracts) -> Floats:
    return np.where(contracts.is_bilateral, contracts.energy / WH, 0)


def _national_price(auction: Auction, outcome: Outcome, trades: _Trades) -> Floats:
    """Return the mean of the zones' prices, weighted by purchases with contracts and without exports."""
    units = auction.units
    contracts = auction.contracts
    prices = outcome.prices[units.zone]
    bought = np.where(units.sells[:, None], 0, trades.energy)
    bought += _by_unit(auction, contracts.buyer, contracts.period, _delivered(contracts))
    bought[np.isnan(prices)] = 0
    return ratio((bought * np.nan_to_num(prices)).sum(axis=0), bought.sum(axis=0))


def _prices_paid(
    auction: Auction, outcome: Outcome, settings: Settings, trades: _Trades, national: Floats
) -> _Prices:
    if settings.settlement == "pay-as-bid":
        return _prices_as_bid(auction, outcome, trades)
    zonal = np.nan_to_num(outcome.prices)
    buyers = outcome.prices
    if settings.settlement == "national-price":
        buyers = np.where(np.isnan(outcome.prices), np.nan, national)
    return _Prices(zonal[trades.zone, trades.period], buyers, zonal[auction.network.border_zone])


def _prices_as_bid(auction: Auction, outcome: Outcome, trades: _Trades) -> _Prices:
    """A fixed import names no price, so it is paid its zone's. An export pays the mean, as any buyer does."""
    network = auction.network
    sells = auction.units.sells
    imports = np.maximum(-trades.exports, 0)
    import_price = np.nan_to_num(
        np.where(network.is_fixed, outcome.prices[network.border_zone], network.border_price)
    )
    paid_out = trades.declared[sells].sum(axis=0) + (imports * import_price).sum(axis=0)
    supplied = trades.energy[sells].sum(axis=0) + imports.sum(axis=0)
    mean = ratio(paid_out, supplied)
    return _Prices(
        sellers=trades.bid,
        buyers=np.where(np.isnan(outcome.prices), np.nan, mean),
        borders=np.where(imports > 0, import_price, np.nan_to_num(mean)),
    )


def _contract_payments(
    auction: Auction, outcome: Outcome, settings: Settings, paid: _Prices
) -> tuple[Floats, Floats]:
    """Return what each contract's buyer owes its seller, and what it owes for the transmission right.

    A bilateral contract pays its price, and its right costs the buyer's price less the seller's.
    A forward one pays its price less the market's, and nothing where the market has none.
    """
    contracts = auction.contracts
    at_buyer = (auction.units.zone[contracts.buyer], contracts.period)
    at_seller = (auction.units.zone[contracts.seller], contracts.period)
    buyers = paid.buyers if settings.settlement == "national-price" else outcome.prices
    spread = np.nan_to_num(buyers)[at_buyer] - np.nan_to_num(outcome.prices)[at_seller]
    difference = np.nan_to_num(contracts.price - paid.buyers[at_buyer])
    price = np.where(contracts.is_bilateral, contracts.price, difference)
    return price * contracts.energy / WH, spread * _delivered(contracts)


def _congestion_rent(auction: Auction, outcome: Outcome, settings: Settings, right: Floats) -> Floats:
    """Return, by period, the sum of each flow times the receiver's price less the sender's."""
    if settings.settlement == "pay-as-bid":
        # Buyers pay just what sellers get, so only the contracts' transmission rights are left over.
        return np.bincount(auction.contracts.period, right, auction.periods).astype(float)
    prices = np.nan_to_num(outcome.prices).T
    at_sender = prices[:, :, None]
    at_receiver = prices[:, None, :]
    return np.asarray((outcome.flows / WH * (at_receiver - at_sender)).sum(axis=(1, 2)))


def _fixed_terms(auction: Auction, outcome: Outcome, settings: Settings) -> Floats:
    """The fixed term of an accepted scalable order is a cost, and counts in the welfare."""
    is_scalable = auction.units.scalable & settings.rule_set.applies(Condition.SCALABLE)
    is_accepted = auction.has_bids & ~outcome.withdrawn
    return np.where(is_scalable & is_accepted, auction.units.fixed, 0)
