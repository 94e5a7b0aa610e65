"""Audit the margin: that equal prices trade, and that equal blocks share pro rata."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..faults import Fault
from ..language import tr
from .evidence import Evidence, findings
from .incomes import Incomes
from .leeway import Leeway
from .limits import Limits


def tie_findings(e: Evidence, incomes: Incomes, limits: Limits, leeway: Leeway) -> Iterator[Fault]:
    # Only a zone's cheapest givers and dearest takers can tie. Any other pair is a trade left undone.
    givers = _at(leeway, leeway.givers, leeway.cheapest)
    takers = _at(leeway, leeway.takers, leeway.dearest)
    is_exempt = _exempt(e, incomes, leeway, np.append(givers, takers))
    givers, takers = givers[~is_exempt[givers]], takers[~is_exempt[takers]]
    is_tied = leeway.reach & (leeway.cheapest.T[:, :, None] == leeway.dearest.T[:, None, :])
    yield from _volume(e, leeway, is_tied, givers, takers)
    yield from _shares(e, limits, leeway, is_tied, givers, takers)


def _at(leeway: Leeway, bidders: Ints, prices: Floats) -> Ints:
    return np.asarray(bidders[leeway.price[bidders] == prices[leeway.zone[bidders], leeway.period[bidders]]])


def _exempt(e: Evidence, incomes: Incomes, leeway: Leeway, tied: Ints) -> Bools:
    """Return the bidders that may stand aside from pro rata."""
    # A border without a limit has no size to share by, and the optimisations use borders as little as may be.
    borders = np.isinf(e.most_export - e.least_export) | e.settings.rule_set.optimises
    blocks = np.zeros(leeway.blocks, dtype=bool)
    if e.settings.rule_set.forbids_losses and incomes.has_terms.any():
        # Another share of its ties might cost a unit its minimum income.
        own = incomes.blocks
        per_mwh = np.abs(e.bid_price[own] - incomes.variable[incomes.row])
        at_stake = incomes.total(np.isin(own, tied) * e.offered[own] * per_mwh)
        surplus = incomes.surplus(e.accepted, e.prices)
        may_need_it = incomes.has_terms & incomes.is_in & (np.isinf(surplus) | (surplus < at_stake))
        blocks[own] = may_need_it[incomes.row]
    return np.append(blocks, borders)


def _volume(e: Evidence, leeway: Leeway, is_tied: Bools, givers: Ints, takers: Ints) -> Iterator[Fault]:
    sellers, buyers = givers[givers < leeway.blocks], takers[takers < leeway.blocks]
    sellers, buyers = sellers[e.sells[sellers]], buyers[~e.sells[buyers]]
    unsold = leeway.largest(sellers, leeway.gives[sellers]).T[:, :, None]
    unbought = leeway.largest(buyers, leeway.takes[buyers]).T[:, None, :]
    yield from findings(
        np.asarray((is_tied & (np.minimum(unsold, unbought) > e.slack)).any(axis=2)),
        lambda t, z: tr(
            "In {when} a seller in {zone} and a buyer are left who could trade at {price:g}",
            when=e.when(t),
            zone=e.zones[z],
            price=leeway.cheapest[z, t],
        ),
    )


def _shares(
    e: Evidence, limits: Limits, leeway: Leeway, is_tied: Bools, givers: Ints, takers: Ints
) -> Iterator[Fault]:
    """No bidder that could add to the supply may be at a lower level than one that could take from it."""
    takers = takers[~np.isin(takers, _served_first(e, limits))]
    if e.settings.rule_set.optimises:
        # Shares are in whole lots, so less than a lot of room under a ramp or above a minimum is none.
        givers = givers[leeway.gives[givers] > e.lot]
        takers = takers[leeway.takes[takers] > e.lot]
    giving, taking = Standing(e, limits, leeway, givers), Standing(e, limits, leeway, takers)

    def is_uneven(rounding: Floats) -> Bools:
        lowest = -leeway.largest(givers, -giving.level(rounding[leeway.period[givers]]))
        highest = leeway.largest(takers, taking.level(-rounding[leeway.period[takers]]))
        return np.asarray(lowest.T[:, :, None] < highest.T[:, None, :] - 1e-9)

    # Rounding moves a share by up to a lot. Across a full link, the roundings of all the bidders may add up.
    one_lot = np.full(e.periods, e.lot + e.slack)
    all_lots = one_lot * np.bincount(leeway.period[np.append(givers, takers)], minlength=e.periods)
    is_one_market = leeway.reach & leeway.reach.transpose(0, 2, 1)

    def say(period: int, zone: int, other_zone: int) -> str:
        def furthest(bidders: Ints, levels: Floats, where: int) -> str:
            there = (leeway.period[bidders] == period) & (leeway.zone[bidders] == where)
            return leeway.name(bidders[there][levels[there].argmax()])

        return tr(
            "In {when} {first} and {second} tie at {price:g}, but do not share pro rata",
            when=e.when(period),
            first=furthest(givers, -giving.level(e.lot), zone),
            second=furthest(takers, taking.level(-e.lot), other_zone),
            price=leeway.cheapest[zone, period],
        )

    yield from findings(is_tied & np.where(is_one_market, is_uneven(one_lot), is_uneven(all_lots)), say)


def _served_first(e: Evidence, limits: Limits) -> Ints:
    """Return the indivisible blocks that the Spanish rules have filled ahead of the others."""
    flagged = np.flatnonzero(e.indivisible & e.settings.rule_set.repairs)
    comes_first = (e.settings.indivisibility == "whole") | (e.bid_price[flagged] == 0)
    return np.asarray(flagged[comes_first & (limits.up[flagged] <= e.crumb)])


class Standing:
    """How far some tied bidders have gone, on one scale for sellers, buyers and borders.

    As more is needed at one price, its sellers fill up together: that is level 0 to 1. Only then are its
    buyers cut together, from level 1 to 2. A border is both a seller and a buyer.
    """

    def __init__(self, e: Evidence, limits: Limits, leeway: Leeway, bidders: Ints) -> None:
        blocks, borders = bidders[bidders < leeway.blocks], bidders[bidders >= leeway.blocks] - leeway.blocks
        sells, size, accepted = e.sells[blocks], limits.most[blocks], e.accepted[blocks]
        self._selling = np.append(size * sells, -e.least_export.ravel()[borders])
        self._buying = np.append(size * ~sells, e.most_export.ravel()[borders])
        supplied = np.append(np.where(sells, accepted, -accepted), -e.exports.ravel()[borders])
        self._gone = supplied + self._buying

    def level(self, more: Floats | float) -> Floats:
        """Return each bidder's level if it supplied this much more."""
        gone = self._gone + more
        filled = gone / np.maximum(self._selling, 1e-9)
        cut = (gone - self._selling) / np.maximum(self._buying, 1e-9)
        return np.asarray(np.clip(filled, 0, 1) + np.clip(cut, 0, 1))
