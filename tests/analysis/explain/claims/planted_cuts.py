"""Results with the cuts of a condition that the explanations have never heard of. All are invented.

Such a condition is planted by giving a ramp's cuts another name, and nothing but the fields of a plain `Cut`.
The ceilings stay, so the result is still the one that its steps lead to.
"""

from dataclasses import replace

import mosim
from mosim.market.steps import Cut, Kept, Lifted, RampCut
from tests.books import book_of, buy, sell

CAUSE = "maximum energy"


def with_plain_cuts(result, causes=None):
    """`causes` has the cause for each unit that is to change. Without it, all of them do."""
    names = result.auction.units.name
    causes = causes or dict.fromkeys(names, CAUSE)

    def planted(step):
        if isinstance(step, Lifted | Kept):
            return replace(step, cut=planted(step.cut))
        if isinstance(step, RampCut) and names[step.unit] in causes:
            return Cut(step.unit, step.period, step.had, step.ceiling, causes[names[step.unit]])
        return step

    steps = tuple(map(planted, result.outcome.steps))
    return replace(result, outcome=replace(result.outcome, steps=steps))


def three_limits():
    """A, B and C are each cut to 15 MWh, for three causes. They are in merit in hour 1, and tie in hour 2."""
    bids = [sell(unit, 50, 10, "1-2") for unit in "ABC"]
    bids += [sell("G", 200, 50, 1), sell("T", 50, 10, 2), buy("D", 200, 99, 1), buy("D", 90, 99, 2)]
    units = [{"unit": unit, "initial_power": 15, "ramp_up": 0} for unit in "ABC"]
    result = mosim.clear(book_of(*bids, units=units))
    return with_plain_cuts(result, {"A": CAUSE, "B": "fuel limit"})
