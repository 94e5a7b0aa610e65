"""Share the ties of a valid result: pro rata, or as near to that as leaves nobody with a loss."""

from dataclasses import replace

import numpy as np

from ...arrays import WH
from ..effort import Effort
from ..optimum import duals
from ..optimum.fairness import fairest
from ..optimum.programme import Programme
from ..optimum.quantities import Quantities, choose_quantities, in_whole_lots
from .choices import Choices
from .no_loss import ValidChoices, conditions_at, with_covers, with_ties

_ROUNDING = 10 / WH
"""In EUR, for each period of an order. Rounding to whole Wh must not turn breaking even into a loss."""


def share_without_loss(choices: Choices, valid: ValidChoices, effort: Effort) -> tuple[Quantities, Programme]:
    """Return the quantities, and the duals at which nobody loses with them."""
    dispatch, solution = choices.dispatch, valid.solution

    def allowed_at(values: np.ndarray) -> Programme:
        conditions = conditions_at(choices, valid.is_on, values)
        return conditions.within(solution.region, _ROUNDING * np.diff(conditions.rows.indptr))

    found = choose_quantities(solution, effort)
    values = solution.values.copy()
    values[dispatch.offers] = dispatch.by_column(found.accepted)
    values[dispatch.ratios] = found.order_ratio
    allowed = allowed_at(values)
    if duals.any_point(allowed, effort) is not None:
        return found, allowed

    # Pro rata leaves someone short. Share among the optima that do not, of which the judge found one.
    values = valid.values.copy()
    if (
        shares := fairest(dispatch, _without_loss(choices, valid, effort), solution.tied, effort)
    ) is not None:
        values[solution.tied] = shares
    # Whole lots could take back what an income needs, so its unit keeps the share that it has.
    asks_income = choices.auction.units.has_minimum_income[dispatch.unit]
    return in_whole_lots(solution, values, held=asks_income & dispatch.special[dispatch.first]), allowed_at(
        values
    )


def _without_loss(choices: Choices, valid: ValidChoices, effort: Effort) -> Programme:
    """Return the limits within which the tied columns leave nobody short. The duals are further columns."""
    solution, dispatch = valid.solution, choices.dispatch
    conditions = conditions_at(choices, valid.is_on, valid.values)
    varies = conditions.of_tied_families(choices, solution, effort)
    if not varies.any():
        return with_ties(choices, solution, conditions, valid.values)
    # A child's cover is its ratio times its gain, which is linear only if the prices stay as they are.
    point = valid.point
    at_point = replace(solution, region=replace(solution.region, lower=point, upper=point))
    both = with_ties(choices, at_point, conditions.take(~varies), valid.values)
    gain = dispatch.matrix[: dispatch.balances].T @ point[: dispatch.balances] - dispatch.cost
    family = choices.counts_for[conditions.choice[varies]]
    return with_covers(both, solution, family.multiply(gain[None, :]), slack=0)
