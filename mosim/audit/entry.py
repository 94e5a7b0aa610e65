"""A trial: what would follow if one more seller, or buyer, entered the finished market.

With its prices negated and the links run backwards, a buyer is treated like a seller.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .context import AuditContext
from .evidence import Evidence
from .flexibility import in_turn
from .links import at_sender, reach_of, reversed_links
from .tolerances import ENERGY_RESIDUE

_SUMMED_RESIDUE = 10 * ENERGY_RESIDUE
"""In MWh: what binary arithmetic may leave in the sum of several partners' energies."""


@dataclass(frozen=True, eq=False)
class Entrant:
    """The arrays have an entry for each of its offers, best price first within a period. Energy is in MWh."""

    zone: int
    sells: bool
    period: Ints
    price: Floats
    least: Floats
    most: Floats

    @property
    def sign(self) -> int:
        """What its prices are multiplied by, to treat it like a seller."""
        return 1 if self.sells else -1


@dataclass(frozen=True, eq=False)
class MarketEntry:
    energy: Floats
    """By offer of the entrant."""
    accepted: Floats
    """By block of the book, after the others have made room. The caller adds the entrant's own."""
    gain: float
    """In welfare, in EUR."""
    marginal_price: Floats
    """By zone and period: the price of the last offer that made room, or of the entrant's next. Or NaN."""
    link_room: Floats
    """On the links afterwards, by period and two zones. For a buyer they run backwards."""


def entrant_of(evidence: Evidence, own: Ints, least: Floats) -> Entrant:
    """Return what is not yet accepted of some blocks of one seller, as an entrant."""
    blocks = evidence.blocks
    return Entrant(
        zone=blocks.zone[own[0]],
        sells=True,
        period=blocks.period[own],
        price=blocks.price[own],
        least=np.maximum(least - blocks.accepted[own], 0),
        most=blocks.offered[own] - blocks.accepted[own],
    )


def enter(context: AuditContext, entrant: Entrant) -> MarketEntry | None:
    """Let the others make room, in merit order. Return None if they cannot take the entrant's least."""
    blocks = context.evidence.blocks
    flexibility = context.flexibility
    sign = entrant.sign
    energy = entrant.least.copy()
    accepted = blocks.accepted.copy()
    marginal = np.full(context.evidence.prices.shape, np.nan)
    link_room = (flexibility.link_room if entrant.sells else reversed_links(flexibility.link_room)).copy()
    gain = 0.0
    for period in np.unique(entrant.period[entrant.most > 0]).tolist():
        offers = np.flatnonzero(entrant.period == period)
        asked = sign * entrant.price[offers]
        most = entrant.most[offers]
        partners, amounts = flexibility.partners(entrant.zone, period, most.sum(), entrant.sells)
        worth = sign * flexibility.price[partners]
        sold = _sales(asked, entrant.least[offers], most, worth, amounts)
        if amounts.sum() < sold.sum() - _SUMMED_RESIDUE:
            return None
        energy[offers] = sold

        moved = in_turn(sold.sum(), amounts)
        has_moved = moved > ENERGY_RESIDUE
        partners = partners[has_moved]
        moved = moved[has_moved]
        worth = worth[has_moved]
        gain += (moved * worth).sum() - (sold * asked).sum()

        np.fmin.at(marginal[:, period], flexibility.zone[partners], worth)
        for unsold_price in asked[sold < most - ENERGY_RESIDUE]:
            marginal[entrant.zone, period] = np.fmin(marginal[entrant.zone, period], unsold_price)

        # Partners on the entrant's own side get less, and those on the other side more.
        is_block = partners < flexibility.block_count
        is_rival = blocks.sells[partners[is_block]] == entrant.sells
        accepted[partners[is_block]] += np.where(is_rival, -moved[is_block], moved[is_block])

        links = flexibility.outflow(entrant.zone, period, entrant.sells)
        for target, amount in enumerate(np.bincount(flexibility.zone[partners], moved).tolist()):
            links.send(target, amount)
        link_room[period] = links.room
    return MarketEntry(energy, accepted, gain, sign * marginal, link_room)


def _sales(asked: Floats, least: Floats, most: Floats, worth: Floats, amounts: Floats) -> Floats:
    """Return what each offer of one period sells: its least, and more while it is worth more to a partner.

    Of two offers of 30, at 10 and at 50, to partners who would take 40 at 60 and 100 at 20:

    >>> asked, least, most = np.array([[10.0, 50], [0, 0], [30, 30]])
    >>> _sales(asked, least, most, worth=np.array([60.0, 20]), amounts=np.array([40.0, 100])).tolist()
    [30.0, 10.0]
    """
    sold = least.copy()
    for offer, price in enumerate(asked):
        still_wanted = max(amounts[worth > price].sum() - sold.sum(), 0)
        sold[offer] += min(still_wanted, most[offer] - sold[offer])
    return sold


def prices_after(evidence: Evidence, entrant: Entrant, entry: MarketEntry) -> Floats:
    """Return the prices nearest the old that fit after an entry. A seller lowers them, and a buyer raises."""
    sign = entrant.sign
    zone_alone = np.fmin(sign * evidence.unrounded_prices, sign * entry.marginal_price)
    # No zone is dearer than one that could send it more.
    reach = reach_of(entry.link_room > evidence.tolerance.negligible)
    of_senders = np.where(reach, at_sender(zone_alone), np.nan)
    return np.asarray(sign * np.fmin.reduce(of_senders, axis=1).T)


def keeps_allowances(context: AuditContext, energy: Floats, entering: int | None = None) -> bool:
    """Return whether each unit whose energy a trial changes, and the one that enters, keeps its allowances.

    Nor may such a unit fall too fast from its initial power, which no allowance covers: it limits from below.
    """
    ramps = context.evidence.ramps
    ramped = energy[ramps.units]
    is_judged = (np.abs(ramped - ramps.energy) > ENERGY_RESIDUE).any(axis=1)
    if entering is not None:
        is_judged |= ramps.units == entering
    falls_too_fast = ramps.first_fall_room(ramped)[:, 0] < -ENERGY_RESIDUE
    return not (is_judged & falls_too_fast).any() and context.allowances.hold(energy, entering)
