"""Price a solution, and make the outcome of it."""

from dataclasses import replace

import numpy as np

from ...arrays import Bools, Floats
from ...market.outcome import Optimum, Outcome
from ...market.transport import connected_groups
from ..effort import Effort
from ..matching.pricing import midpoint
from . import duals
from .dispatch import Dispatch
from .programme import Programme
from .quantities import Quantities, in_whole_lots
from .solution import Solution
from .terms import match_simply


def _targets(solution: Solution, effort: Effort) -> tuple[Floats, Floats, Floats, Bools]:
    """Return each price's range, its middle, and where a coupled neighbour's price stands in for that."""
    dispatch, settings = solution.dispatch, solution.dispatch.settings
    auction, network = dispatch.auction, dispatch.auction.network
    ends = duals.ranges(solution.region, dispatch.balances, effort)
    low, high = (end.reshape(-1, auction.periods) for end in ends)
    if not dispatch.special.any() and not len(auction.orders):
        # The duals would let a link that is just full part two prices. Market splitting does not, and
        # on a book without conditions the rule sets must agree.
        simple = match_simply(auction, settings, auction.blocks)
        low, high = (
            np.where(np.isnan(simple.lowest), low, simple.lowest),
            np.where(np.isnan(simple.highest), high, simple.highest),
        )
    middle, is_coupled = (low + high) / 2, np.zeros(low.shape, dtype=bool)
    # Backwards, so that the first neighbour has the last word.
    for border, period in np.argwhere(network.is_fixed)[::-1]:
        zone, price = network.border_zone[border], network.border_price[border, period]
        if low[zone, period] <= price <= high[zone, period]:
            same = (low[:, period] == low[zone, period]) & (high[:, period] == high[zone, period])
            groups = connected_groups(tuple(np.flatnonzero(same).tolist()), network.capacity[period].tolist())
            area = list(next(group for group in groups if zone in group))
            middle[area, period], is_coupled[area, period] = price, True
    return low, high, middle, is_coupled


def _traded(dispatch: Dispatch, found: Quantities, prices: Floats) -> Bools:
    """Return where there is a price: in a zone that trades, or is linked to one at the same price."""
    auction, network = dispatch.auction, dispatch.auction.network
    traded = (
        np.bincount(dispatch.place, dispatch.by_column(found.accepted), dispatch.balances).reshape(
            prices.shape
        )
        > 0
    )
    np.logical_or.at(traded, auction.units.zone[auction.orders.unit], found.order_energy > 0)
    np.logical_or.at(traded, network.border_zone, found.exchange != 0)
    linked, flowing = (((m + m.transpose(0, 2, 1)) > 0) for m in (network.capacity, found.flows))
    same = np.abs(prices.T[:, :, None] - prices.T[:, None, :]) < 1e-7
    # A contract alone may fill a link, and its transmission right needs both prices.
    traded |= (flowing & ~same).any(axis=2).T
    for _ in auction.zones:
        traded |= ((flowing | (linked & same)) & traded.T[:, None, :]).any(axis=2).T
    return traded


def priced(solution: Solution, found: Quantities, allowed: Programme, effort: Effort) -> Outcome:
    """Return the outcome at the prices nearest the middles of their ranges, within the `allowed` duals."""
    low, high, middle, is_coupled = _targets(solution, effort)
    point = duals.nearest(allowed, middle.ravel(), effort)
    exact = point[: middle.size].reshape(middle.shape)
    outcome = _outcome(solution, found, point)
    has_price = ~np.isnan(outcome.prices)
    # A coupled neighbour's price is taken as it is, even off the tick.
    is_taken = has_price & is_coupled & (np.abs(exact - middle) < 1e-7)
    return replace(
        outcome,
        prices=np.where(is_taken, middle, outcome.prices),
        lowest=np.where(has_price, low, np.nan),
        highest=np.where(has_price, high, np.nan),
    )


def in_a_hurry(solution: Solution, values: Floats, point: Floats) -> Outcome:
    """Return the outcome of the solver's own optimum and duals. It is valid, and takes no further solve."""
    dispatch = solution.dispatch
    outcome = _outcome(
        solution, in_whole_lots(solution, values, held=dispatch.special[dispatch.first]), point
    )
    assert outcome.optimum
    return replace(outcome, optimum=replace(outcome.optimum, is_proved=False, is_hurried=True))


def _outcome(solution: Solution, found: Quantities, point: Floats) -> Outcome:
    """The optimum counts as proved, which the rule set takes back if it is not."""
    dispatch, programme, terms = solution.dispatch, solution.programme, solution.terms
    auction, tick, periods = dispatch.auction, dispatch.settings.price_tick, dispatch.auction.periods
    exact = point[: dispatch.balances].reshape(-1, periods)
    rounded = np.array([midpoint(price, price, tick) for price in exact.round(7).ravel().tolist()])
    # Rounding must not take a price past a limit that is not on the tick.
    floor, cap = dispatch.settings.price_floor, dispatch.settings.price_cap
    is_within = (floor - 1e-7 <= exact) & (exact <= cap + 1e-7)
    rounded = rounded.reshape(exact.shape)
    rounded = np.where(is_within, np.clip(rounded, floor, cap), rounded)
    prices = np.where(_traded(dispatch, found, exact), rounded, np.nan)

    gain = programme.matrix.T @ point - programme.cost
    ramp_prices = np.zeros((len(auction.units), periods))
    ramp_prices[dispatch.ramped] = -point[dispatch.ramp_rows].reshape(-1, periods)
    optimum = Optimum(
        gap=0.0,
        is_proved=True,
        primal=solution.welfare,
        dual=-duals.dual_objective(programme, point),
        balance_prices=exact,
        benefit=gain[dispatch.column].round(7) + 0.0,
        ramp_prices=ramp_prices.round(7) + 0.0,
    )
    return Outcome(
        accepted=found.accepted,
        available=terms.available,
        least=terms.least,
        prices=prices,
        lowest=prices,
        highest=prices,
        flows=found.flows,
        exchange=found.exchange,
        order_ratio=found.order_ratio,
        order_energy=found.order_energy,
        withdrawn=np.zeros(len(auction.units), dtype=bool),
        margin=np.full(len(auction.units), np.nan),
        steps=(),
        optimum=optimum,
    )
