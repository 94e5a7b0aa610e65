"""The blocks that met in one period, in the order in which the auction takes them."""

import numpy as np

from ..arrays import Ints
from ..result import Result
from .tolerances import HALF_A_CENT


def merit_order(result: Result, period: int, area: list[int]) -> Ints:
    """Return these zones' blocks: sellers from the cheapest, and then buyers from the one who pays most.

    At one price, the blocks accepted whole come first and the rejected ones last.
    """
    blocks = result.auction.blocks
    units = result.auction.units
    found = np.flatnonzero(blocks.period == period)
    found = found[np.isin(units.zone[blocks.unit[found]], area)]
    sells = units.sells[blocks.unit[found]]
    accepted = result.outcome.accepted[found]
    merit = np.where(sells, blocks.price[found], -blocks.price[found])
    # The last key counts first.
    return found[np.lexsort((accepted < blocks.energy[found], accepted == 0, merit, ~sells))]


def margin_of(result: Result, order: Ints) -> int:
    """Return the place in a merit order at which supply meets demand.

    That is the last accepted block that bids the market price, a seller's before a buyer's. If none does, it
    is the last accepted seller below that price, and if there is none either, the top of the order.
    """
    blocks = result.auction.blocks
    units = result.auction.units
    unit = blocks.unit[order]
    sells = units.sells[unit]
    is_accepted = result.outcome.accepted[order] > 0
    gap = blocks.price[order] - result.outcome.prices[units.zone[unit], blocks.period[order]]
    bids_the_price = np.abs(gap) < HALF_A_CENT
    for candidates in (bids_the_price & sells, bids_the_price, sells & (gap < 0)):
        places = np.flatnonzero(candidates & is_accepted)
        if len(places):
            return int(places[-1])
    return 0
