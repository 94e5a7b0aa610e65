"""Pro-rata sharing among the blocks at the marginal price."""

import math

import numpy as np

from ...arrays import Bools, Ints


def share_pro_rata(amount: int, sizes: Ints, lot: int) -> Ints:
    """Share `amount` among blocks of these sizes, which come in their order for ties. All is in Wh.

        share = amount * size / sum of the sizes

    Each share is cut down to whole lots. What is missing goes out a lot at a time: to the largest
    remainder, then the larger share, then the earlier block. Here each share is 33.3, and one lot is left:

    >>> share_pro_rata(100, np.array([50, 50, 50]), lot=10).tolist()
    [40, 30, 30]
    """
    total = int(sizes.sum())
    if amount >= total:
        return sizes
    # In lots, a share is the exact fraction size * amount / (total * lot). Dividing all four by their
    # greatest common divisor nearly always makes it fit 64 bits. If not, Python's own integers take over.
    divisor = math.gcd(amount, lot, int(np.gcd.reduce(sizes)))
    denominator = (total // divisor) * (lot // divisor)
    largest_numerator = (total // divisor) * (amount // divisor)
    integers = np.int64 if max(largest_numerator, denominator) < 2**63 else object
    numerators = (sizes // divisor).astype(integers) * (amount // divisor)
    shares: Ints = (numerators // denominator).astype(np.int64) * lot

    remainders = numerators % denominator
    # lexsort sorts by its last key first, and keeps the order of equals.
    in_turn = np.lexsort((-sizes, -remainders))
    one_more_lot = np.minimum(sizes - shares, lot)
    shares[in_turn] += _serve_in_turn(amount - int(shares.sum()), one_more_lot[in_turn])
    return shares


def share_margin(amount: int, sizes: Ints, indivisible: Bools, lot: int) -> Ints:
    """Serve the indivisible blocks first, in turn, and share the rest pro rata.

    >>> share_margin(100, np.array([50, 60, 150]), np.array([False, True, False]), lot=10).tolist()
    [10, 60, 30]
    """
    if not indivisible.any():
        return share_pro_rata(amount, sizes, lot)
    shares = np.zeros_like(sizes)
    shares[indivisible] = _serve_in_turn(amount, sizes[indivisible])
    shares[~indivisible] = share_pro_rata(amount - int(shares.sum()), sizes[~indivisible], lot)
    return shares


def _serve_in_turn(amount: int, wanted: Ints) -> Ints:
    wanted_by_earlier = wanted.cumsum() - wanted
    left: Ints = np.maximum(amount - wanted_by_earlier, 0)
    return np.minimum(left, wanted)
