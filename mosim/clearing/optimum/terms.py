"""The limits that on/off choices leave, and the range of prices that no choice can get out of."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ...market.arrays import Bools, Floats, Ints
from ...market.auction import Auction
from ...market.blocks import Blocks
from ...market.outcome import Outcome
from ...market.settings import Settings
from ..effort import Effort
from ..simple import clear_simple

_ANY_PRICE = 1e13


@dataclass(frozen=True, eq=False)
class Terms:
    """Energies are in Wh."""

    least: Ints
    """By block, like `available`."""
    available: Ints
    rise: Ints
    """By unit and period: how far it may be above the period before, or the initial output. Like `fall`."""
    fall: Ints
    least_ratio: Floats
    """By block order, like `most_ratio`."""
    most_ratio: Floats


def cheapest_first(blocks: Blocks, energy: Ints) -> Ints:
    """Spread a bid's energy, given at each of its blocks, over those blocks in merit order."""
    return np.asarray(np.clip(energy - blocks.before, 0, blocks.energy))


def match_simply(auction: Auction, settings: Settings, blocks: Blocks) -> Outcome:
    return clear_simple(replace(auction, blocks=blocks), replace(settings, price_rule="midpoint"), Effort())


def price_window(auction: Auction, settings: Settings, special: Bools) -> tuple[Floats, Floats]:
    """Return, by zone and period, prices that every optimum lies between, whatever the special blocks do.

    More supply never raises a price. So the ends come from giving the special blocks and the orders of one
    side everything, and those of the other nothing. An end at the floor or cap is no limit.
    """
    blocks, orders, sells = auction.blocks, auction.orders, auction.units.sells
    order, period = orders.energy.nonzero()
    unit = np.append(blocks.unit, orders.unit[order])
    is_special, energy = (
        np.append(special, np.ones(len(order), dtype=bool)),
        np.append(blocks.energy, orders.energy[order, period]),
    )

    def extreme(selling: bool) -> Outcome:
        every = replace(
            Blocks(*[np.zeros(len(unit), dtype=bool)] * len(fields(Blocks))),
            unit=unit,
            period=np.append(blocks.period, period),
            row=np.arange(len(unit)),
            energy=energy * (~is_special | (sells[unit] == selling)),
            price=np.where(
                is_special,
                -_ANY_PRICE if selling else _ANY_PRICE,
                np.append(blocks.price, orders.price[order]),
            ),
        )
        return match_simply(auction, settings, every)

    cheap = extreme(selling=True)
    low, high = cheap.lowest, (extreme(selling=False) if is_special.any() else cheap).highest
    return np.where(low > settings.price_floor, low, -np.inf), np.where(
        high < settings.price_cap, high, np.inf
    )
