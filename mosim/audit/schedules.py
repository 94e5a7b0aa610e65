"""Whether a ramped unit has the schedule that pays it best, as it must under an optimisation.

A ramp that binds excuses a block only if moving the periods that it ties together would not pay. To see
that, ask what one more MWh of rise into a period would be worth: the ramp's shadow price. It is zero where
the ramp has room, may be positive only where a rise binds, and negative only where a fall does. And

    worth[t + 1] = worth[t] + marginal cost[t] - price[t]

where the marginal cost lies between the prices of the unit's last accepted MWh and its next. The schedule is
the best if there are worths that meet all this.
"""

import numpy as np

from ..arrays import Bools, Floats
from .evidence import Evidence
from .limits import BlockLimits

_Range = tuple[Floats, Floats]
"""The lowest and the highest, each by ramped unit and period."""


def could_pay_better(
    evidence: Evidence, limits: BlockLimits, accepted: Floats, prices: Floats, price_tolerance: float
) -> Bools:
    """Return, by ramped unit, the periods at which the worth of a rise no longer adds up."""
    ramps = evidence.ramps
    negligible = evidence.tolerance.negligible
    last_cost, next_cost = _marginal_costs(evidence, limits, accepted)
    price = prices[evidence.units.zone[ramps.units]]
    least_change = np.where(np.isnan(price), -np.inf, last_cost - price - price_tolerance)
    most_change = np.where(np.isnan(price), np.inf, next_cost - price + price_tolerance)

    room = ramps.room_with(evidence.blocks.by_unit(accepted)[ramps.units])
    least_worth = np.where(room.fall <= negligible, -np.inf, 0)
    most_worth = np.where(room.rise <= negligible, np.inf, 0)
    skips_a_cheaper_block = last_cost > next_cost
    return _contradictions((least_worth, most_worth), (least_change, most_change), skips_a_cheaper_block)


def _marginal_costs(evidence: Evidence, limits: BlockLimits, accepted: Floats) -> _Range:
    """Return the price of the dearest MWh that each ramped unit could drop, and the cheapest it could add."""
    blocks = evidence.blocks
    negligible = evidence.tolerance.negligible
    ramped, row = blocks.of_units(evidence.ramps.units)
    period = blocks.period[ramped]
    price = blocks.price[ramped]

    could_drop = accepted[ramped] > limits.least[ramped] + negligible
    last_cost = np.full(evidence.ramps.energy.shape, -np.inf)
    np.maximum.at(last_cost, (row[could_drop], period[could_drop]), price[could_drop])

    could_add = accepted[ramped] < limits.most[ramped] - negligible
    next_cost = np.full(evidence.ramps.energy.shape, np.inf)
    np.minimum.at(next_cost, (row[could_add], period[could_add]), price[could_add])
    return last_cost, next_cost


def _contradictions(worth: _Range, change: _Range, known_wrong: Bools) -> Bools:
    """Carry the range of the worth through the day, and return the periods after which it is empty.

    A unit gains 50 on each MWh in period 0, and its rise into that period binds. If it loses only 20 in
    period 1, where a fall binds, then 30 can be the worth of that rise:

    >>> change, none = np.array([[-50.0, 20]]), np.zeros((1, 2), dtype=bool)
    >>> least, most = np.array([[0, -np.inf]]), np.array([[np.inf, 0]])
    >>> _contradictions((least, most), (change, change), none).tolist()
    [[False, False]]

    If the rise had room, nothing would keep the unit from selling more in both:

    >>> _contradictions((least, np.zeros((1, 2))), (change, change), none).tolist()
    [[False, True]]
    """
    least_change, most_change = change
    # No ramp ties the last period to the next day, so the worth must end at zero.
    after_the_day = np.zeros((len(known_wrong), 1))
    least_worth, most_worth = (np.hstack([bound, after_the_day]) for bound in worth)
    is_wrong = known_wrong.copy()
    low, high = least_worth[:, 0], most_worth[:, 0]
    for period in range(is_wrong.shape[1]):
        least_next = least_worth[:, period + 1]
        most_next = most_worth[:, period + 1]
        low = np.maximum(low + least_change[:, period], least_next)
        high = np.minimum(high + most_change[:, period], most_next)
        is_wrong[:, period] |= low > high
        # Start afresh after a fault, so that it is reported once.
        low = np.where(is_wrong[:, period], least_next, low)
        high = np.where(is_wrong[:, period], most_next, high)
    return is_wrong
