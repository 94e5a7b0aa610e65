"""Everything that is matched, as one list sorted once by period and price."""

from dataclasses import dataclass

import numpy as np

from ..market.arrays import UNLIMITED, Bools, Ints
from ..market.auction import Auction


@dataclass(frozen=True, eq=False)
class Offers:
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
    level_prices: list[float]
    first_level: list[int]
    """By period, with one more entry for the end."""
    by_level: Ints
    """The offers in order of level. Those of level l are `by_level[level_start[l]:level_start[l + 1]]`."""
    level_start: Ints
    blocks: int
    """How many of the offers are blocks."""


def list_offers(auction: Auction) -> Offers:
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
    ends = np.tile([-np.inf, np.inf], periods)
    prices, rank = np.unique(np.concatenate([blocks.price, border_prices.ravel(), ends]), return_inverse=True)
    key = np.concatenate([period, np.repeat(np.arange(periods), 2)]) * len(prices) + rank
    order = np.argsort(key)
    is_new = np.diff(key[order], prepend=-1) != 0
    level = np.empty(len(key), dtype=np.int64)
    level[order] = np.cumsum(is_new) - 1
    level_keys, by_level = key[order][is_new], order[order < len(period)]

    tie_rank = np.concatenate([units.rank[blocks.unit], len(units) + border])
    return Offers(
        period=period,
        zone=np.concatenate([units.zone[blocks.unit], network.border_zone[border]]),
        sells=np.concatenate([units.sells[blocks.unit], side == 0]),
        energy=np.concatenate([blocks.energy, limits.ravel()]),
        priority=tie_rank * len(period) + np.arange(len(period)),
        level=level[: len(period)],
        level_prices=(prices[level_keys % len(prices)] + 0.0).tolist(),
        first_level=np.searchsorted(level_keys, np.arange(periods + 1) * len(prices)).tolist(),
        by_level=by_level,
        level_start=np.searchsorted(level[by_level], np.arange(len(level_keys) + 1)),
        blocks=len(blocks),
    )
