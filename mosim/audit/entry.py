"""What would follow if one more seller, or buyer, entered the finished market."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .evidence import Evidence
from .leeway import Leeway, in_turn
from .links import reach_of
from .ramps import RampRooms

WORTH_SAYING = 0.02
"""In EUR of welfare: more than the gap at which a result counts as proved."""


@dataclass(frozen=True, eq=False)
class Entrant:
    """The arrays have an entry for each of its offers, best price first within a period. Energy is in MWh."""

    zone: int
    sells: bool
    period: Ints
    price: Floats
    least: Floats
    most: Floats


@dataclass(frozen=True, eq=False)
class Entry:
    energy: Floats
    """By offer of the entrant."""
    accepted: Floats
    """By block of the book, after the others have made room."""
    gain: float
    """In welfare, in EUR."""
    margin: Floats
    """By zone and period: the price of the last offer that made room, or of the entrant's next. Or NaN."""
    room: Floats
    """On the links afterwards, by period and two zones. For a buyer they run backwards."""


def entrant_of(e: Evidence, blocks: Ints, least: Floats) -> Entrant:
    """Return what is not yet accepted of some blocks of one seller, as an entrant."""
    least, most = np.maximum(least - e.accepted[blocks], 0), e.offered[blocks] - e.accepted[blocks]
    return Entrant(e.zone[blocks[0]], True, e.period[blocks], e.bid_price[blocks], least, most)


def enter(e: Evidence, leeway: Leeway, entrant: Entrant) -> Entry | None:
    """Let the others make room, in merit order. Return None if they cannot take the entrant's least."""
    # With prices negated, a buyer is treated like a seller.
    side = 1 if entrant.sells else -1
    energy = entrant.least.copy()
    accepted = e.accepted.copy()
    margin = np.full(e.prices.shape, np.nan)
    room = (leeway.room if entrant.sells else leeway.room.transpose(0, 2, 1)).copy()
    gain = 0.0
    for period in np.unique(entrant.period[entrant.most > 0]).tolist():
        own = np.flatnonzero(entrant.period == period)
        partners, amounts = leeway.partners(entrant.zone, period, entrant.sells, entrant.most[own].sum())
        worth, asked = side * leeway.price[partners], side * entrant.price[own]
        for offer, price in zip(own, asked, strict=True):
            wanted = amounts[worth > price].sum() - energy[own].sum()
            energy[offer] += min(max(wanted, 0), entrant.most[offer] - energy[offer])
        if amounts.sum() < energy[own].sum() - 1e-8:
            return None

        moved = in_turn(energy[own].sum(), amounts)
        used = moved > 1e-9
        partners, moved, worth = partners[used], moved[used], worth[used]
        np.fmin.at(margin[:, period], leeway.zone[partners], worth)
        for price in asked[energy[own] < entrant.most[own] - 1e-9]:
            margin[entrant.zone, period] = np.fmin(margin[entrant.zone, period], price)

        gain += (moved * worth).sum() - (energy[own] * asked).sum()
        is_block = partners < leeway.blocks
        accepted[partners[is_block]] += np.where(e.sells[partners[is_block]], -side, side) * moved[is_block]
        links = leeway.outflow(entrant.zone, period, entrant.sells)
        for target, amount in enumerate(np.bincount(leeway.zone[partners], moved).tolist()):
            links.send(target, amount)
        room[period] = links.room
    return Entry(energy, accepted, gain, side * margin, room)


def prices_after(e: Evidence, entrant: Entrant, entry: Entry) -> Floats:
    """Return the prices nearest the old that fit after an entry. A seller lowers them, and a buyer raises."""
    side = 1 if entrant.sells else -1
    own = np.fmin(side * e.exact_prices, side * entry.margin)
    # No zone is dearer than one that could send it more.
    senders = np.where(reach_of(entry.room > e.crumb), own.T[:, :, None], np.nan)
    return np.asarray(side * np.fmin.reduce(senders, axis=1).T)


def keeps_ramps(e: Evidence, ramps: RampRooms, accepted: Floats, entering: int = -1) -> bool:
    """Return whether each unit whose energy changes, and the one that enters, stays within its ramps."""
    energy = e.by_unit(accepted)[ramps.units]
    changed = (np.abs(energy - ramps.energy) > 1e-9).any(axis=1) | (ramps.units == entering)
    return bool((np.minimum(*ramps.rooms(energy))[changed] >= -1e-9).all())
