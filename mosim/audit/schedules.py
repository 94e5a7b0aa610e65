"""Whether a ramped unit has the schedule that pays it best, as it must under an optimisation.

A ramp that binds excuses a block only if moving the periods that it ties together would not pay. To see
that, ask what one more MWh of rise into a period would be worth. Where the ramp has room, nothing. From
there on, each period adds what the unit's own next or last MWh would lose. The schedule is the best if that
worth need be positive only where a rise binds, and negative only where a fall does.
"""

import numpy as np

from ..arrays import Bools, Floats
from .evidence import Evidence
from .limits import Limits
from .ramps import RampRooms


def could_pay_better(
    e: Evidence, ramps: RampRooms, limits: Limits, accepted: Floats, prices: Floats, slack: float
) -> Bools:
    """Return, by ramped unit, the periods at which the worth of a rise no longer adds up."""
    blocks, row = e.blocks_of(ramps.units)

    def largest(chosen: Bools, values: Floats) -> Floats:
        found = np.full(ramps.energy.shape, -np.inf)
        np.maximum.at(found, (row[chosen], e.period[blocks[chosen]]), values[chosen])
        return found

    last = largest(accepted[blocks] > limits.least[blocks] + e.crumb, e.bid_price[blocks])
    following = -largest(accepted[blocks] < limits.most[blocks] - e.crumb, -e.bid_price[blocks])
    price = prices[e.unit_zone[ramps.units]]
    adds_least = np.where(np.isnan(price), -np.inf, last - price - slack)
    adds_most = np.where(np.isnan(price), np.inf, following - price + slack)

    rise_room, fall_room = ramps.rooms(e.by_unit(accepted)[ramps.units])
    after_the_day = np.zeros((len(ramps.units), 1))
    lowest = np.hstack([np.where(fall_room <= e.crumb, -np.inf, 0), after_the_day])
    highest = np.hstack([np.where(rise_room <= e.crumb, np.inf, 0), after_the_day])
    wrong: Bools = last > following
    low, high = lowest[:, 0], highest[:, 0]
    for t in range(e.periods):
        low = np.maximum(low + adds_least[:, t], lowest[:, t + 1])
        high = np.minimum(high + adds_most[:, t], highest[:, t + 1])
        wrong[:, t] |= low > high
        # Start afresh after a fault, so that it is reported once.
        low = np.where(wrong[:, t], lowest[:, t + 1], low)
        high = np.where(wrong[:, t], highest[:, t + 1], high)
    return wrong
