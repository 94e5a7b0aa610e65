"""The same quantities under other market designs: settlements, contracts, and links without limits."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import UNLIMITED, WH, Floats, Ints, objects
from ..clearing.run import clear_like
from ..clearing.settlement import settle
from ..language import N_, tr
from ..market.accounts import Accounts
from ..market.settings import SETTING
from ..progress import Progress, unwatched
from ..result import Result
from .tables import Field, energy, euros, grouped, limit_in_mw, period_field, price, sum_by
from .totals import paid_in, paid_out, welfare_parts


def _by_settlement(result: Result, amounts: Callable[[Accounts], dict[str, float]]) -> list[Field]:
    """One row for each way to settle. Sellers would not bid the same under pay-as-bid: here they do."""
    names = SETTING["settlement"].choices
    rows = [
        amounts(settle(result.auction, result.outcome, replace(result.settings, settlement=name)))
        for name in names
    ]
    columns = [euros(title, np.array([row[title] for row in rows])) for title in rows[0]]
    return [Field(N_("Settlement"), objects(map(tr, names))), *columns]


def money_table(result: Result) -> list[Field]:
    """Under each settlement: who pays, the total, and who receives it."""

    def amounts(accounts: Accounts) -> dict[str, float]:
        payments = paid_in(result, accounts)
        total = {N_("Total paid and received"): sum(payments.values())}
        return payments | total | paid_out(result, accounts)

    return _by_settlement(result, amounts)


def surplus_table(result: Result) -> list[Field]:
    """Under each settlement: the parts of the welfare, and last their sum."""
    return _by_settlement(
        result, lambda accounts: welfare_parts(result, accounts) | {N_("Welfare"): accounts.day_welfare}
    )


def settlement_table(result: Result) -> list[Field]:
    """The columns of both tables. Those that every book has come first, so that they keep their places."""

    def amounts(accounts: Accounts) -> dict[str, float]:
        found = paid_in(result, accounts) | paid_out(result, accounts) | welfare_parts(result, accounts)
        first = ("Producer surplus", "Consumer surplus", "Congestion rent", "Sellers' revenue")
        return {title: found[title] for title in first} | found | {"Welfare": accounts.day_welfare}

    return _by_settlement(result, amounts)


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
    rent = np.nan_to_num(spread) * flow / WH + 0.0
    if result.settings.settlement == "pay-as-bid":
        # Nobody is paid the zones' prices, so their difference leaves no rent on a link.
        rent[:] = np.nan
    return [
        period_field(result, t),
        Field(N_("From"), zones[a]),
        Field(N_("To"), zones[b]),
        energy(result, N_("Flow"), limit_in_mw(result, flow), "MW"),
        energy(result, N_("Capacity"), limit_in_mw(result, auction.network.capacity[t, a, b]), "MW"),
        price(N_("Value of a right"), np.maximum(spread, 0)),
        euros(N_("Congestion rent"), rent),
    ]


def border_table(result: Result, period: int | None = None) -> list[Field]:
    """One row for each border, in one period or in all. A fixed exchange has no capacities."""
    auction = result.auction
    network = auction.network
    t, border = np.indices((auction.periods, len(network.neighbours))).reshape(2, -1)
    if period is not None:
        t, border = t[t == period], border[t == period]
    zone = network.border_zone[border]
    export = result.outcome.exchange[border, t]

    def capacity(title: str, limits: Ints) -> Field:
        stated = np.where(network.is_fixed, np.nan, limit_in_mw(result, limits))
        return energy(result, title, stated[border, t], "MW")

    return [
        period_field(result, t),
        Field(N_("Zone"), objects(auction.zones)[zone]),
        Field(N_("Neighbour"), objects(network.neighbours)[border]),
        energy(result, N_("Net export"), limit_in_mw(result, export), "MW"),
        euros(N_("Neighbour pays"), 0.0 - result.accounts.border_amount[border, t]),
        price(N_("Zone's price"), result.outcome.prices[zone, t]),
        price(N_("Neighbour's price"), network.border_price[border, t]),
        capacity(N_("Export capacity"), network.export_limit),
        capacity(N_("Import capacity"), network.import_limit),
    ]


def flow_table(result: Result, period: int) -> list[Field]:
    """One period's flow and capacity in each direction of each link and border."""
    periods, zones, neighbours, export, *_, export_limit, import_limit = (
        field.values for field in border_table(result, period)
    )
    outward = (periods, zones, neighbours, np.maximum(export, 0), export_limit)
    inward = (periods, neighbours, zones, np.maximum(-export, 0), import_limit)
    links = link_table(result, period)[: len(outward)]
    return [
        replace(field, values=np.concatenate([field.values, out, back]))
        for field, out, back in zip(links, outward, inward, strict=True)
    ]


def contract_table(result: Result) -> list[Field]:
    contracts, units, prices = result.auction.contracts, result.auction.units, result.outcome.prices
    return [
        period_field(result, contracts.period),
        Field(N_("Kind"), objects([tr("forward"), tr("bilateral")])[contracts.is_bilateral.astype(int)]),
        Field(N_("Seller"), units.name[contracts.seller]),
        Field(N_("Buyer"), units.name[contracts.buyer]),
        energy(result, N_("Energy"), contracts.energy / WH),
        price(N_("Price"), contracts.price),
        price(N_("Seller's zone"), prices[units.zone[contracts.seller], contracts.period]),
        price(N_("Buyers pay"), result.accounts.buyer_prices[units.zone[contracts.buyer], contracts.period]),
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
        Field(N_("Agent"), objects(names)[parties]),
        euros(N_("From the auction"), auction),
        euros(N_("With contracts"), auction + with_them),
        euros(N_("Without them"), auction + total(at_market)),
        euros(N_("Difference"), with_them - total(at_market)),
    ]
