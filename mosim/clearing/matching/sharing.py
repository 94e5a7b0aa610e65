"""Pro-rata sharing among the blocks at the marginal price."""

import math

import numpy as np

from ...arrays import Bools, Ints


def share_pro_rata(amount: int, sizes: Ints, lot: int) -> Ints:
    """Share `amount` among blocks of these sizes, which come in their order for ties. All is in Wh.

    Each share is cut down to whole lots. What is missing goes out a lot at a time: to the largest
    remainder, then the larger share, then the earlier block.
    """
    total = int(sizes.sum())
    if amount >= total:
        return sizes
    # Shares are exact fractions. In the largest common unit they nearly always fit 64 bits.
    common = math.gcd(amount, lot, int(np.gcd.reduce(sizes)))
    numerator, denominator = amount // common, total // common * (lot // common)
    fits = max(numerator * (total // common), denominator) < 2**63
    exact = (sizes // common).astype(np.int64 if fits else object) * numerator
    shares: Ints = (exact // denominator).astype(np.int64) * lot
    order = np.lexsort((-sizes, -(exact % denominator)))
    shares[order] += _serve_in_turn(amount - int(shares.sum()), np.minimum(sizes - shares, lot)[order])
    return shares


def share_margin(amount: int, sizes: Ints, indivisible: Bools, lot: int) -> Ints:
    """Serve the indivisible blocks first, in turn, and share the rest pro rata."""
    if not indivisible.any():
        return share_pro_rata(amount, sizes, lot)
    shares = np.zeros_like(sizes)
    shares[indivisible] = _serve_in_turn(amount, sizes[indivisible])
    shares[~indivisible] = share_pro_rata(amount - int(shares.sum()), sizes[~indivisible], lot)
    return shares


def _serve_in_turn(amount: int, wanted: Ints) -> Ints:
    left: Ints = amount - (wanted.cumsum() - wanted)
    return np.minimum(np.maximum(left, 0), wanted)
