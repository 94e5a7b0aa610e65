"""From the optima of the linear programme to one result in whole Wh."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import WH, Bools, Floats, Ints
from ..effort import Effort
from .fairness import fairest
from .solution import Solution
from .terms import match_simply, with_fixed_supply

_TIGHT = 1e-5
"""In MWh: a few Wh, for each block is rounded to a whole one."""


@dataclass(frozen=True, eq=False)
class Quantities:
    """In whole Wh, laid out as in `Outcome`."""

    accepted: Ints
    flows: Ints
    exchange: Ints
    order_ratio: Floats
    order_energy: Ints


def choose_quantities(solution: Solution, effort: Effort) -> Quantities:
    """Trade the most, and share the margins pro rata as far as the conditions and links allow."""
    dispatch, tied = solution.dispatch, solution.tied
    # Simple matching knows blocks and links. If nothing else is tied, and its shares happen to meet the
    # ramps and minimums, no solver could do better.
    if not tied[np.concatenate([dispatch.imports, dispatch.exports, dispatch.ratios])].any():
        found = _matched(solution, solution.values, tied[dispatch.offers])
        if _meets_the_terms(solution, found):
            return found
    values = solution.values.copy()
    if (shares := fairest(dispatch, solution.ties, tied, effort)) is not None:
        values[tied] = shares
    return in_whole_lots(solution, values, np.zeros(len(dispatch.offers), dtype=bool))


def in_whole_lots(solution: Solution, values: Floats, held: Bools) -> Quantities:
    """Share each margin as under `simple`, among the offers that no condition holds at their value.

    `held` has more offers to leave at their value.
    """
    dispatch, blocks = solution.dispatch, solution.dispatch.auction.blocks
    own, least = values[dispatch.offers], solution.programme.lower[dispatch.offers]
    is_at_minimum = (least > 0) & (own < least + _TIGHT)
    # A ramp into a period binds the blocks of that period, and of the one before.
    is_tight = np.zeros((len(dispatch.auction.units), dispatch.auction.periods + 1), dtype=bool)
    is_tight[dispatch.ramped, :-1] = _ramp_room(solution, own) < _TIGHT
    unit, period = dispatch.unit, blocks.period[dispatch.first]
    is_bound = is_tight[unit, period] | is_tight[unit, period + 1]

    shared = solution.tied[dispatch.offers] & ~held
    found = _matched(solution, values, shared & ~is_at_minimum & ~is_bound)
    if _meets_the_terms(solution, found):
        return found
    # Whole lots broke a limit that had less than a lot of room.
    return _matched(solution, values, shared & ~dispatch.is_ramped & (least == 0))


def _ramp_room(solution: Solution, offers: Floats) -> Floats:
    """Return, by ramped unit and period, how far these MWh of the offers are within the nearer ramp."""
    dispatch, programme, rows = solution.dispatch, solution.programme, solution.dispatch.ramp_rows
    shape = (len(dispatch.ramped), dispatch.auction.periods)
    values = np.zeros(len(programme.cost))
    values[dispatch.offers] = offers
    rise = (programme.matrix @ values)[rows].reshape(shape)
    room_to_fall = rise - programme.row_lower[rows].reshape(shape)
    room_to_fall[:, 0] += programme.upper[dispatch.let_offs]
    return np.asarray(np.minimum(room_to_fall, programme.row_upper[rows].reshape(shape) - rise))


def _meets_the_terms(solution: Solution, found: Quantities) -> bool:
    room = _ramp_room(solution, solution.dispatch.by_column(found.accepted))
    return bool((room > -_TIGHT).all() and (found.accepted >= solution.terms.least).all())


def _matched(solution: Solution, values: Floats, shared: Bools) -> Quantities:
    """Take the solver's word for all but the shared offers, whose blocks are matched as under `simple`."""
    dispatch, terms, auction = solution.dispatch, solution.terms, solution.dispatch.auction
    blocks, units, orders, network = auction.blocks, auction.units, auction.orders, auction.network
    own = np.rint(values[dispatch.offers] * WH).astype(np.int64)[dispatch.column]
    # A step that is not shared is accepted whole or not at all.
    settled = np.where(dispatch.special, own, np.where(own > 0, blocks.energy, 0))
    is_shared = shared[dispatch.column]
    accepted = np.where(is_shared, 0, np.clip(settled, terms.least, terms.available))
    exported = values[dispatch.exports] - values[dispatch.imports]
    exchange = np.rint(exported * WH).astype(np.int64).reshape(-1, auction.periods)
    ratio = np.clip(values[dispatch.ratios].round(12), terms.least_ratio, terms.most_ratio)
    order_energy = np.rint(ratio[:, None] * orders.energy).astype(np.int64)

    sign = np.where(units.sells, 1, -1)
    supply = np.zeros((len(auction.zones), auction.periods), dtype=np.int64)
    np.add.at(supply, (units.zone[blocks.unit], blocks.period), sign[blocks.unit] * accepted)
    np.add.at(supply, units.zone[orders.unit], sign[orders.unit, None] * order_energy)
    np.add.at(supply, network.border_zone, -exchange)
    closed = replace(network, import_limit=0 * network.import_limit, export_limit=0 * network.export_limit)
    rest = match_simply(
        with_fixed_supply(replace(auction, network=closed), supply),
        dispatch.settings,
        replace(blocks.take(np.flatnonzero(is_shared)), energy=terms.available[is_shared]),
    )
    accepted[is_shared] = rest.accepted
    return Quantities(accepted, rest.flows, exchange, ratio, order_energy)
