"""A first setting for the search, from the Spanish rules. Their repair is quick, and often near the best."""

from dataclasses import replace

import numpy as np

from ...arrays import Bools
from ...faults import InputError
from ...market.rule_sets import SPANISH
from ..effort import Effort
from ..spanish.run import clear_spanish
from .choices import Choices

_COMBINATIONS = 200
_SHARE_OF_TIME = 0.1


def spanish_choices(choices: Choices, effort: Effort) -> Bools:
    """Return the units and indivisible blocks that the Spanish rules accept. They may not be valid here."""
    auction = choices.auction
    settings = replace(
        choices.dispatch.settings,
        rules=SPANISH.name,
        price_rule="midpoint",
        ramp_rule="step",
        indivisibility="whole",
    )
    # The repair's own progress is not shown, but it can be cancelled.
    short = Effort(
        search_iterations=_COMBINATIONS,
        time_limit=_SHARE_OF_TIME * effort.seconds_left(),
        progress=lambda doing, share: effort.check(),
    )
    try:
        outcome = clear_spanish(auction, settings, short)
    except InputError:
        # The repair did not end in its share of the time. Start from rejecting everything.
        return np.zeros(choices.count, dtype=bool)

    sells = np.bincount(auction.blocks.unit, outcome.accepted, len(auction.units)) > 0
    is_on = choices.from_units(sells & ~outcome.withdrawn)
    is_on[choices.of_blocks] = outcome.accepted[choices.blocks] > 0
    return choices.with_needs_met(is_on)
