"""Everything that is matched, as one list sorted once by period and price."""

from dataclasses import dataclass

import numpy as np

from ...arrays import UNLIMITED, Bools, Floats, Ints
from ...market.auction import Auction


@dataclass(frozen=True, eq=False)
class SortedOffers:
    """The auction's blocks, then each border as a seller in each period, then each border as a buyer.

    A level is one price in one period. Every period's levels start at minus infinity and end at plus
    infinity, where the fixed exchanges stand, since those take any price.
    """

    period: Ints
    zone: Ints
    sells: Bools
    energy: Ints
    priority: Ints
    """The place in a tie."""
    level: Ints
    level_prices: Floats
    first_level: list[int]
    """By period, with one more entry for the end."""
    by_level: Ints
    """The offers in order of level. Those of level l are `by_level[level_start[l]:level_start[l + 1]]`."""
    level_start: Ints
    blocks: int
    """How many of the offers are blocks."""


def list_offers(auction: Auction) -> SortedOffers:
    blocks, units, network, periods = auction.blocks, auction.units, auction.network, auction.periods
    limits = np.stack([network.import_limit, network.export_limit])
    # A border without a limit gets one that it cannot reach: more than all else that is offered.
    all_else = np.where(limits == UNLIMITED, 0, limits).sum(axis=(0, 1))
    all_else += np.where(network.capacity == UNLIMITED, 0, network.capacity).sum(axis=(1, 2))
    all_else += np.abs(auction.contracted).sum(axis=0)
    np.add.at(all_else, blocks.period, blocks.energy)
    limits = np.where(limits == UNLIMITED, all_else + 1, limits)
    priced = ~network.is_fixed & ~np.isnan(network.border_price)
    border_prices = np.stack([np.where(priced, network.border_price, end) for end in (-np.inf, np.inf)])
    side, border, border_period = np.indices(limits.shape).reshape(3, -1)

    period = np.concatenate([blocks.period, border_period])
    price = np.concatenate([blocks.price, border_prices.ravel(), np.tile([-np.inf, np.inf], periods)])
    # Periods are so few that numpy sorts them in one pass, as 16-bit numbers.
    when = np.concatenate([period, np.repeat(np.arange(periods), 2)]).astype(np.int16)
    order = np.argsort(price)
    order = order[np.argsort(when[order], kind="stable")]
    price, when = price[order], when[order]
    is_new = np.append(True, price[1:] != price[:-1])
    sorted_level, is_offer = np.cumsum(is_new) - 1, order < len(period)
    level = np.empty(len(order), dtype=np.int64)
    level[order] = sorted_level

    tie_rank = np.concatenate([units.rank[blocks.unit], len(units) + border])
    return SortedOffers(
        period=period,
        zone=np.concatenate([units.zone[blocks.unit], network.border_zone[border]]),
        sells=np.concatenate([units.sells[blocks.unit], side == 0]),
        energy=np.concatenate([blocks.energy, limits.ravel()]),
        priority=tie_rank * len(period) + np.arange(len(period)),
        level=level[: len(period)],
        level_prices=price[is_new] + 0.0,
        first_level=np.searchsorted(when[is_new], np.arange(periods + 1)).tolist(),
        by_level=order[is_offer],
        level_start=np.append(
            0, np.bincount(sorted_level[is_offer], minlength=sorted_level[-1] + 1).cumsum()
        ),
        blocks=len(blocks),
    )
