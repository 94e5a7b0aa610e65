"""A view of supply and demand that has several crossings in sight."""

import numpy as np
from numpy.typing import ArrayLike

from mosim.arrays import WH
from mosim.market.auction import Auction

from ...charts.pens import Span, padded

_FEW_BLOCKS = 60
"""In a period. Curves of up to so many are shown at their whole length."""
_LOW_PRICE = 30
"""EUR/MWh. The view has room for this, however low the prices are."""
_REACH = 1.2
"""How far below a crossing the view of long curves may go, against the size of its price."""


def crossings_view(auction: Auction, volume: float, prices: ArrayLike) -> tuple[Span, Span]:
    """Return the ranges across and up, for crossings at these prices and at up to `volume` MWh."""
    blocks = auction.blocks
    prices = np.nan_to_num(prices)
    size = max(np.abs(prices).max(), _LOW_PRICE)
    # A crossing's figures are written above it.
    headroom = [prices.max() + 0.3 * size]
    if volume and np.bincount(blocks.period, minlength=1).max() > _FEW_BLOCKS:
        # Supply that asks less than nothing stays in sight, unless it is far below every crossing.
        lowest = (prices - _REACH * np.maximum(np.abs(prices), _LOW_PRICE)).min()
        cheapest = blocks.price[auction.units.sells[blocks.unit] & (blocks.price >= lowest)].min(initial=0)
        return padded([1.2 * volume]), padded(prices, headroom, [cheapest])
    # Each period has two curves, and the longest of them all sets the width.
    curve = 2 * blocks.period + auction.units.sells[blocks.unit]
    lengths = np.bincount(curve, blocks.energy / WH)
    # Bids far from every crossing, such as those at the cap, would flatten the rest.
    near = blocks.price[np.abs(blocks.price) <= 7 * size]
    return padded(lengths, [volume]), padded(prices, headroom, near)
