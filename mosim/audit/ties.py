"""Check the margin: that equal prices trade, and that equal blocks share pro rata."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..faults import Fault
from ..language import tr
from .context import AuditContext
from .findings import findings
from .flexibility import Flexibility
from .links import at_receiver, at_sender
from .tolerances import ENERGY_RESIDUE

_LEVEL_RESIDUE = 1e-9
"""What binary arithmetic may leave between two shares that should be equal."""


class _Ties(NamedTuple):
    upward: Ints
    """The cheapest bidders of each zone and period that could move upward, and have no excuse."""
    downward: Ints
    """The dearest that could move downward."""
    zones: Bools
    """By period and two zones: whether the first's upward bidders tie with the second's downward ones."""


def tie_findings(context: AuditContext) -> Iterator[Fault]:
    ties = _find_ties(context)
    yield from _volume(context, ties)
    yield from _shares(context, ties)


def _find_ties(context: AuditContext) -> _Ties:
    """Only the cheapest upward and the dearest downward bidders can tie. Any other pair is a trade undone."""
    flexibility = context.flexibility
    upward = _at_price(flexibility, flexibility.upward_bidders, flexibility.cheapest_upward)
    downward = _at_price(flexibility, flexibility.downward_bidders, flexibility.dearest_downward)
    is_exempt = np.append(_exempt_blocks(context, np.append(upward, downward)), _exempt_borders(context))
    is_same_price = at_sender(flexibility.cheapest_upward) == at_receiver(flexibility.dearest_downward)
    return _Ties(
        upward=upward[~is_exempt[upward]],
        downward=downward[~is_exempt[downward]],
        zones=flexibility.reach & is_same_price,
    )


def _at_price(flexibility: Flexibility, bidders: Ints, prices: Floats) -> Ints:
    """Return those of the bidders whose price is the one given for their zone and period."""
    given = prices[flexibility.zone[bidders], flexibility.period[bidders]]
    return np.asarray(bidders[flexibility.price[bidders] == given])


def _exempt_borders(context: AuditContext) -> Bools:
    """A border without a limit has no size to share by.

    An optimisation uses every border as little as it can.
    """
    borders = context.evidence.borders
    is_unlimited = np.isinf(borders.most_export - borders.least_export)
    return np.asarray(is_unlimited | context.evidence.rule_set.optimises)


def _exempt_blocks(context: AuditContext, tied: Ints) -> Bools:
    """Where no order may lose, a unit stands aside if another share might cost it its minimum income."""
    evidence = context.evidence
    incomes = context.incomes
    blocks = evidence.blocks
    is_exempt = np.zeros(len(blocks), dtype=bool)
    if evidence.rule_set.forbids_losses and incomes.has_terms.any():
        tied_energy = np.where(np.isin(incomes.blocks, tied), blocks.offered[incomes.blocks], 0)
        per_mwh = np.abs(blocks.price[incomes.blocks] - incomes.variable[incomes.row])
        at_stake = incomes.total(tied_energy * per_mwh)
        surplus = incomes.surplus(blocks.accepted, evidence.prices)
        sells_nothing = np.isinf(surplus)
        is_at_risk = incomes.has_terms & ~incomes.is_withdrawn & (sells_nothing | (surplus < at_stake))
        is_exempt[incomes.blocks] = is_at_risk[incomes.row]
    return is_exempt


def _volume(context: AuditContext, ties: _Ties) -> Iterator[Fault]:
    """A seller and a buyer at the same price trade all that they can."""
    evidence = context.evidence
    flexibility = context.flexibility
    upward_blocks = ties.upward[ties.upward < flexibility.block_count]
    downward_blocks = ties.downward[ties.downward < flexibility.block_count]
    sellers = upward_blocks[evidence.blocks.sells[upward_blocks]]
    buyers = downward_blocks[~evidence.blocks.sells[downward_blocks]]
    unsold = flexibility.largest(sellers, flexibility.upward[sellers])
    unbought = flexibility.largest(buyers, flexibility.downward[buyers])
    could_trade = np.minimum(at_sender(unsold), at_receiver(unbought)) > evidence.tolerance.energy
    yield from findings(
        np.asarray((ties.zones & could_trade).any(axis=2)),
        lambda period, zone: tr(
            "In {when} a seller in {zone} and a buyer are left who could trade at {price:g}",
            when=evidence.when(period),
            zone=evidence.zones[zone],
            price=flexibility.cheapest_upward[zone, period],
        ),
    )


def _shares(context: AuditContext, ties: _Ties) -> Iterator[Fault]:
    """Tied bidders share pro rata: no upward bidder is at a lower level than a downward one."""
    evidence = context.evidence
    flexibility = context.flexibility
    lot = evidence.lot
    upward = ties.upward
    downward = ties.downward[~np.isin(ties.downward, _served_first(context))]
    if evidence.rule_set.optimises:
        # Shares are in whole lots, so less than a lot of room under a ramp or above a minimum is none.
        upward = upward[flexibility.upward[upward] > lot]
        downward = downward[flexibility.downward[downward] > lot]
    upward_shares = _shares_of(context, upward)
    downward_shares = _shares_of(context, downward)

    def is_uneven(rounding: Floats) -> Bools:
        """Return whether the levels would still differ if each bidder moved by its period's rounding."""
        raised = upward_shares.level(rounding[flexibility.period[upward]])
        lowered = downward_shares.level(-rounding[flexibility.period[downward]])
        lowest = flexibility.smallest(upward, raised)
        highest = flexibility.largest(downward, lowered)
        return at_sender(lowest) < at_receiver(highest) - _LEVEL_RESIDUE

    def name_of_highest(bidders: Ints, values: Floats, zone: int, period: int) -> str:
        is_there = (flexibility.period[bidders] == period) & (flexibility.zone[bidders] == zone)
        return flexibility.name(bidders[is_there][values[is_there].argmax()])

    def describe(period: int, upward_zone: int, downward_zone: int) -> str:
        return tr(
            "In {when} {first} and {second} tie at {price:g}, but do not share pro rata",
            when=evidence.when(period),
            first=name_of_highest(upward, -upward_shares.level(lot), upward_zone, period),
            second=name_of_highest(downward, downward_shares.level(-lot), downward_zone, period),
            price=flexibility.cheapest_upward[upward_zone, period],
        )

    # Rounding moves a share by up to a lot. Across a full link, the roundings of all the bidders may add up.
    one_lot = np.full(evidence.periods, lot + evidence.tolerance.energy)
    bidder_count = np.bincount(flexibility.period[np.append(upward, downward)], minlength=evidence.periods)
    is_wrong = np.where(flexibility.is_one_market, is_uneven(one_lot), is_uneven(one_lot * bidder_count))
    yield from findings(ties.zones & is_wrong, describe)


def _served_first(context: AuditContext) -> Ints:
    """Return the indivisible blocks that the Spanish rules have filled ahead of the others."""
    evidence = context.evidence
    blocks = evidence.blocks
    if not evidence.rule_set.repairs:
        return np.zeros(0, dtype=np.int64)
    first = np.flatnonzero(blocks.is_indivisible)
    if evidence.settings.gives_priority_at_zero:
        first = first[blocks.price[first] == 0]
    is_full = context.limits.more[first] <= evidence.tolerance.negligible
    return first[is_full]


class _TiedShares(NamedTuple):
    """How far some tied bidders have gone, on one scale for sellers, buyers and borders.

    As more is needed at one price, its sellers fill up together: that is level 0 to 1. Only then are its
    buyers cut together, from level 1 to 2. A border is both a seller and a buyer.

    A seller that sells 10 of 40, and a buyer that buys 60 of 80:

    >>> shares = _TiedShares(np.array([40.0, 0]), np.array([0, 80.0]), supplied=np.array([10.0, -60]))
    >>> shares.level(more=0).tolist()
    [0.25, 1.25]
    """

    sell_size: Floats
    buy_size: Floats
    supplied: Floats
    """Negative for what is bought."""

    def level(self, more: Floats | float) -> Floats:
        """Return each bidder's level if it supplied this much more."""
        above_least = self.supplied + self.buy_size + more
        share_sold = above_least / np.maximum(self.sell_size, ENERGY_RESIDUE)
        share_cut = (above_least - self.sell_size) / np.maximum(self.buy_size, ENERGY_RESIDUE)
        return np.asarray(np.clip(share_sold, 0, 1) + np.clip(share_cut, 0, 1))


def _shares_of(context: AuditContext, bidders: Ints) -> _TiedShares:
    evidence = context.evidence
    block_count = context.flexibility.block_count
    blocks = bidders[bidders < block_count]
    borders = bidders[bidders >= block_count] - block_count
    sells = evidence.blocks.sells[blocks]
    size = context.limits.most[blocks]
    accepted = evidence.blocks.accepted[blocks]
    return _TiedShares(
        sell_size=np.append(np.where(sells, size, 0), -evidence.borders.least_export.ravel()[borders]),
        buy_size=np.append(np.where(sells, 0, size), evidence.borders.most_export.ravel()[borders]),
        supplied=np.append(np.where(sells, accepted, -accepted), -evidence.borders.exports.ravel()[borders]),
    )
