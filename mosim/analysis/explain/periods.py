"""Who set a period's price, and why its zones split."""

import numpy as np

from ...language import later, tr
from ...market.arrays import WH, Bools
from ...market.faults import listed
from ..coupling import price_areas
from ..result import Result
from .blocks import explain_ramp_prices
from .reasons import Reason, block_gains, block_reasons
from .words import mwh, per_mwh, when


def explain_period(result: Result, period: int) -> list[str]:
    zones, prices = result.auction.zones, result.outcome.prices[:, period]
    story = []
    for area in price_areas(result, period):
        where, price = listed(zones[zone] for zone in area), prices[area[0]]
        if np.isnan(price):
            story.append(
                tr(
                    "Nothing traded in {zones} in {when}, so there is no price."
                    if len(zones) > 1
                    else "Nothing traded in {when}, so there is no price.",
                    zones=where,
                    when=when(result, period),
                )
            )
        else:
            opening = tr(
                "The price in {zones} in {when} is {price}."
                if len(zones) > 1
                else "The price in {when} is {price}.",
                zones=where,
                when=when(result, period),
                price=per_mwh(price),
            )
            story.append(f"{opening} {_price_setter(result, period, area)}")
    paid = np.fmax.reduce(result.accounts.buyer_prices[:, period])
    if result.settings.settlement != "uniform" and not np.isnan(paid):
        story.append(
            tr(
                "Buyers pay {price}: the mean of the sellers' own prices."
                if result.settings.settlement == "pay-as-bid"
                else "Buyers pay {price}: the zones' prices weighted by their purchases.",
                price=per_mwh(round(paid, 2)),
            )
        )
    return [*story, *_splits(result, period), *_removed(result, period)]


def _owners(result: Result, chosen: Bools) -> str:
    return listed(result.auction.units.name[np.unique(result.auction.blocks.unit[chosen])], most=3)


def _price_setter(result: Result, period: int, area: list[int]) -> str:
    auction, outcome, blocks = result.auction, result.outcome, result.auction.blocks
    price, low, high = (
        figure[area[0], period] for figure in (outcome.prices, outcome.lowest, outcome.highest)
    )
    here = (blocks.period == period) & np.isin(auction.units.zone[blocks.unit], area)
    sells, network = auction.units.sells[blocks.unit], auction.network
    borders = np.flatnonzero(np.isin(network.border_zone, area) & (network.border_price[:, period] == price))
    neighbours = listed(network.neighbours[border] for border in borders)
    if result.settings.price_rule == "last-sell":
        if owners := _owners(result, here & sells & (blocks.price == price) & (outcome.accepted > 0)):
            return tr("It is set by {units}, with the dearest sell block accepted.", units=owners)
        if (outcome.exchange[borders, period] < 0).any():
            return tr(
                "It is set by the import from {neighbours}, the dearest energy accepted.",
                neighbours=neighbours,
            )
        return tr("No sell block is accepted there, so it is the lowest price that fits what is imported.")
    if (optimum := outcome.optimum) and not (
        here & (blocks.price == price) & (optimum.benefit == 0) & (outcome.available > 0)
    ).any():
        marginal = (
            here
            & (optimum.benefit == 0)
            & (outcome.available > outcome.least)
            & (np.abs(blocks.price - price) > result.settings.price_tick)
        )
        for block in np.flatnonzero(marginal)[:1]:
            bid = tr(
                "No bid is at this price: it is that of {unit}, {price}, moved by its ramps.",
                unit=auction.units.name[blocks.unit[block]],
                price=per_mwh(blocks.price[block]),
            )
            return f"{bid} {explain_ramp_prices(result, int(blocks.unit[block]), period)}"
    if low < high:
        is_coupled = network.is_fixed[borders, period].any()
        return _within_range(result, price, low, high, neighbours if is_coupled else "")
    marginal = here & (blocks.price == low) & (outcome.available > 0)
    cut = marginal & (outcome.accepted < outcome.available)
    if owners := _owners(result, cut if cut.any() else marginal):
        return tr("It is set by {units}, on whose bid the curves cross.", units=owners)
    return (
        tr("It is set by the trade with {neighbours}.", neighbours=neighbours)
        if neighbours
        else tr("No other price fits the flows and the accepted orders.")
    )


def _within_range(result: Result, price: float, low: float, high: float, neighbours: str) -> str:
    """`neighbours` names those with a fixed exchange whose price this is."""
    fits = tr(
        "Any price from {low} to {high} fits the accepted quantities",
        low=per_mwh(low),
        high=per_mwh(high),
    )
    if neighbours:
        return tr(
            "{fits}. That of {neighbours} lies in this range, so the two markets share it.",
            fits=fits,
            neighbours=neighbours,
        )
    if abs(price - (low + high) / 2) > result.settings.price_tick:
        return tr(
            "{fits}. This is the nearest to the middle at which every ramp fits and no accepted order loses.",
            fits=fits,
        )
    return tr("{fits}, and this is the middle.", fits=fits)


def _splits(result: Result, period: int) -> list[str]:
    zones, prices, story = result.auction.zones, result.outcome.prices[:, period], []
    for a, b in result.auction.network.links:
        flow = result.outcome.flows[period, a, b]
        if prices[b] > prices[a] and flow == result.auction.network.capacity[period, a, b]:
            story.append(
                tr(
                    "{a} and {b} split because the link from {a} is full at {flow:,.1f} MW. "
                    "{b} is dearer by {gap}."
                    if flow
                    else "{a} and {b} split because the link from {a} has no capacity. {b} is dearer by "
                    "{gap}.",
                    a=zones[a],
                    b=zones[b],
                    flow=flow / WH / result.settings.hours,
                    gap=per_mwh(prices[b] - prices[a]),
                )
            )
    return story


def _removed(result: Result, period: int) -> list[str]:
    blocks, reasons = result.auction.blocks, block_reasons(result)
    in_merit, story = (blocks.period == period) & (block_gains(result) >= 0), []
    for what, kinds in (
        (
            later("Income conditions keep out {energy} that is in merit, of {units}."),
            (Reason.WITHDRAWN, Reason.PARADOX),
        ),
        (later("Ramps keep out {energy} that is in merit, of {units}."), (Reason.RAMP, Reason.HELD_BY_RAMP)),
        (later("Indivisibility keeps out {energy} that is in merit, of {units}."), (Reason.PASSED_OVER,)),
        (later("On/off choices keep out {energy} that is in merit, of {units}."), (Reason.SWITCHED_OFF,)),
    ):
        chosen = in_merit & np.isin(reasons, kinds)
        if lost := (blocks.energy - result.outcome.accepted)[chosen].sum():
            story.append(tr(what, energy=mwh(lost), units=_owners(result, chosen)))
    return story
