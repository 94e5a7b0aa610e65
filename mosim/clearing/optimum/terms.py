"""The limits that on/off choices leave, and the range of prices that no choice can get out of."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...market.auction import Auction
from ...market.blocks import Blocks
from ...market.outcome import Outcome
from ...market.settings import Settings
from ..effort import Effort
from ..matching.run import clear_simple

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
    let_off: Ints
    """By unit: how much further it may fall from its initial output, because it is rejected."""
    least_ratio: Floats
    """By block order, like `most_ratio`."""
    most_ratio: Floats


def cheapest_first(blocks: Blocks, energy: Ints) -> Ints:
    """Spread a bid's energy, given at each of its blocks, over those blocks in merit order."""
    return np.asarray(np.clip(energy - blocks.before, 0, blocks.energy))


def match_simply(auction: Auction, settings: Settings, blocks: Blocks) -> Outcome:
    return clear_simple(replace(auction, blocks=blocks), replace(settings, price_rule="midpoint"), Effort())


def with_fixed_supply(auction: Auction, supply: Ints) -> Auction:
    """Return the auction with these Wh, by zone and period, put in at any price. Negative ones are taken out.

    They come as one more border of each zone, with a fixed exchange.
    """
    network = auction.network
    return replace(
        auction,
        network=replace(
            network,
            neighbours=network.neighbours + auction.zones,
            border_zone=np.append(network.border_zone, np.arange(len(auction.zones))),
            border_price=np.vstack([network.border_price, np.full(supply.shape, np.nan)]),
            is_fixed=np.vstack([network.is_fixed, np.ones(supply.shape, dtype=bool)]),
            import_limit=np.vstack([network.import_limit, np.maximum(supply, 0)]),
            export_limit=np.vstack([network.export_limit, np.maximum(-supply, 0)]),
        ),
    )


def _with_one_more_wh(auction: Auction, selling: bool) -> Auction:
    shape = (len(auction.zones), auction.periods)
    return with_fixed_supply(auction, np.full(shape, 1 if selling else -1, dtype=np.int64))


def price_window(auction: Auction, settings: Settings, special: Bools) -> tuple[Floats, Floats]:
    """Return, by zone and period, two prices that all valid duals lie between, whatever is chosen.

    The ordinary blocks, links and borders are in equilibrium around what the special blocks and the orders
    put in. More supply never raises a price of that equilibrium. So the ends come from giving those of one
    side everything, and those of the other nothing.

    Prices may have a range, and market splitting does not report all of it. One more Wh in every zone goes
    beyond the whole range, since the supply is then strictly more, or strictly less, than in any optimum.
    An end at the floor or cap is no limit.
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
        return match_simply(_with_one_more_wh(auction, selling), settings, every)

    low = extreme(selling=True).lowest
    high = extreme(selling=False).highest
    return np.where(low > settings.price_floor, low, -np.inf), np.where(
        high < settings.price_cap, high, np.inf
    )
