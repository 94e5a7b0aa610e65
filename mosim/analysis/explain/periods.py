"""Who set a period's price, and why its zones split."""

import numpy as np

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
        where = f" in {listed(zones[zone] for zone in area)}" if len(zones) > 1 else ""
        if np.isnan(prices[area[0]]):
            story.append(f"Nothing traded{where} in {when(result, period)}, so there is no price.")
        else:
            opening = f"The price{where} in {when(result, period)} is {per_mwh(prices[area[0]])}."
            story.append(f"{opening} {_price_setter(result, period, area)}")
    paid = np.fmax.reduce(result.accounts.buyer_prices[:, period])
    if result.settings.settlement != "uniform" and not np.isnan(paid):
        how = (
            "the mean of the sellers' own prices"
            if result.settings.settlement == "pay-as-bid"
            else "the zones' prices weighted by their purchases"
        )
        story.append(f"Buyers pay {per_mwh(round(paid, 2))}: {how}.")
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
            return f"It is set by {owners}, with the dearest sell block accepted."
        if (outcome.exchange[borders, period] < 0).any():
            return f"It is set by the import from {neighbours}, the dearest energy accepted."
        return "No sell block is accepted there, so it is the lowest price that fits what is imported."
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
            bid = (
                f"No bid is at this price: it is that of {auction.units.name[blocks.unit[block]]}, "
                f"{per_mwh(blocks.price[block])}, moved by its ramps."
            )
            return f"{bid} {explain_ramp_prices(result, int(blocks.unit[block]), period)}"
    if low < high:
        fits = f"Any price from {per_mwh(low)} to {per_mwh(high)} fits the accepted quantities"
        if network.is_fixed[borders, period].any():
            return f"{fits}. That of {neighbours} lies in this range, so the two markets share it."
        if abs(price - (low + high) / 2) > result.settings.price_tick:
            return (
                f"{fits}. This is the nearest to the middle at which "
                "every ramp fits and no accepted order loses."
            )
        return f"{fits}, and this is the middle."
    marginal = here & (blocks.price == low) & (outcome.available > 0)
    cut = marginal & (outcome.accepted < outcome.available)
    if owners := _owners(result, cut if cut.any() else marginal):
        return f"It is set by {owners}, on whose bid the curves cross."
    return (
        f"It is set by the trade with {neighbours}."
        if neighbours
        else "No other price fits the flows and the accepted orders."
    )


def _splits(result: Result, period: int) -> list[str]:
    zones, prices, story = result.auction.zones, result.outcome.prices[:, period], []
    for a, b in result.auction.network.links:
        flow = result.outcome.flows[period, a, b]
        if prices[b] > prices[a] and flow == result.auction.network.capacity[period, a, b]:
            limit = f"is full at {flow / WH / result.settings.hours:,.1f} MW" if flow else "has no capacity"
            story.append(
                f"{zones[a]} and {zones[b]} split because the link from {zones[a]} {limit}. "
                f"{zones[b]} is dearer by {per_mwh(prices[b] - prices[a])}."
            )
    return story


def _removed(result: Result, period: int) -> list[str]:
    blocks, reasons = result.auction.blocks, block_reasons(result)
    in_merit, story = (blocks.period == period) & (block_gains(result) >= 0), []
    for what, kinds in (
        ("Income conditions keep", (Reason.WITHDRAWN, Reason.PARADOX)),
        ("Ramps keep", (Reason.RAMP, Reason.HELD_BY_RAMP)),
        ("Indivisibility keeps", (Reason.PASSED_OVER,)),
        ("On/off choices keep", (Reason.SWITCHED_OFF,)),
    ):
        chosen = in_merit & np.isin(reasons, kinds)
        if lost := (blocks.energy - result.outcome.accepted)[chosen].sum():
            story.append(f"{what} out {mwh(lost)} that is in merit, of {_owners(result, chosen)}.")
    return story
