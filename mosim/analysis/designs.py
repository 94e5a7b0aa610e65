"""The same quantities under other market designs: settlements, contracts, and links without limits."""

from dataclasses import replace

import numpy as np

from ..language import later, tr
from ..market.arrays import UNLIMITED, WH, Floats, objects
from ..market.progress import Progress, unwatched
from ..market.settings import SETTING
from .result import Result
from .run import clear_like
from .settlement import settle
from .tables import Field, energy, euros, grouped, limit_in_mw, period_field, price, sum_by


def settlement_table(result: Result) -> list[Field]:
    """One row for each way to settle. Sellers would not bid the same under pay-as-bid: here they do."""
    names, sells = SETTING["settlement"].choices, result.auction.units.sells
    every = [
        settle(result.auction, result.outcome, replace(result.settings, settlement=name)) for name in names
    ]
    return [
        Field(later("Settlement"), objects(map(tr, names))),
        euros(later("Producer surplus"), np.array([accounts.surplus[sells].sum() for accounts in every])),
        euros(later("Consumer surplus"), np.array([accounts.surplus[~sells].sum() for accounts in every])),
        euros(later("Congestion rent"), np.array([accounts.congestion_rent.sum() for accounts in every])),
        euros(later("Sellers' revenue"), np.array([accounts.amount[sells].sum() for accounts in every])),
        euros(
            later("Buyers' payment"), np.array([0.0 - accounts.amount[~sells].sum() for accounts in every])
        ),
    ]


def is_congested(result: Result) -> bool:
    capacity = result.auction.network.capacity
    return any(
        (result.outcome.flows[:, a, b] == capacity[:, a, b]).any() and capacity[:, a, b].min() < UNLIMITED
        for a, b in result.auction.network.links
    )


def congestion_cost(result: Result, progress: Progress = unwatched) -> float:
    """Return the welfare lost to the link limits, by clearing again without them."""
    links = result.book.links
    if not is_congested(result) or not links.is_filled("capacity").any():
        return 0.0
    free = result.book.with_table(links.with_cells("capacity", range(len(links)), [None] * len(links)))
    return clear_like(result, free, progress).accounts.day_welfare - result.accounts.day_welfare


def link_table(result: Result, period: int | None = None) -> list[Field]:
    """One row for each direction of each link, in one period or in all."""
    auction, outcome, zones = result.auction, result.outcome, objects(result.auction.zones)
    periods = range(auction.periods) if period is None else [period]
    t, a, b = (
        np.array([(t, a, b) for t in periods for a, b in auction.network.links], dtype=np.int64)
        .reshape(-1, 3)
        .T
    )
    spread, flow = outcome.prices[b, t] - outcome.prices[a, t], outcome.flows[t, a, b]
    return [
        period_field(result, t),
        Field(later("From"), zones[a]),
        Field(later("To"), zones[b]),
        energy(result, later("Flow"), limit_in_mw(result, flow), "MW"),
        energy(result, later("Capacity"), limit_in_mw(result, auction.network.capacity[t, a, b]), "MW"),
        price(later("Value of a right"), np.maximum(spread, 0)),
        euros(later("Congestion rent"), np.nan_to_num(spread) * flow / WH + 0.0),
    ]


def contract_table(result: Result) -> list[Field]:
    contracts, units, prices = result.auction.contracts, result.auction.units, result.outcome.prices
    return [
        period_field(result, contracts.period),
        Field(later("Kind"), objects([tr("forward"), tr("bilateral")])[contracts.is_bilateral.astype(int)]),
        Field(later("Seller"), units.name[contracts.seller]),
        Field(later("Buyer"), units.name[contracts.buyer]),
        energy(result, later("Energy"), contracts.energy / WH),
        price(later("Price"), contracts.price),
        price(later("Seller's zone"), prices[units.zone[contracts.seller], contracts.period]),
        price(
            later("Buyers pay"), result.accounts.buyer_prices[units.zone[contracts.buyer], contracts.period]
        ),
    ]


def position_table(result: Result) -> list[Field]:
    """Each party's money with its contracts, and if it traded their energy at the market's prices instead."""
    contracts, units, accounts = result.auction.contracts, result.auction.units, result.accounts
    delivered, at_market = contracts.energy * contracts.is_bilateral / WH, np.zeros(len(units))
    for party, sign, prices in (
        (contracts.seller, 1, result.outcome.prices),
        (contracts.buyer, -1, accounts.buyer_prices),
    ):
        np.add.at(
            at_market, party, sign * delivered * np.nan_to_num(prices[units.zone[party], contracts.period])
        )
    names, agent = grouped(units.agent)
    parties = np.unique(agent[np.append(contracts.seller, contracts.buyer)])

    def total(values: Floats) -> Floats:
        return sum_by(agent, len(names), values)[parties]

    auction, with_them = total(accounts.amount.sum(axis=1)), total(accounts.contract_amount.sum(axis=1))
    return [
        Field(later("Agent"), objects(names)[parties]),
        euros(later("From the auction"), auction),
        euros(later("With contracts"), auction + with_them),
        euros(later("Without them"), auction + total(at_market)),
        euros(later("Difference"), with_them - total(at_market)),
    ]
