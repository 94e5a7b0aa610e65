"""From fixed on/off choices to an outcome."""

from dataclasses import dataclass

import numpy as np

from ...market.arrays import Bools, Floats
from ...market.outcome import Optimum, Outcome
from ...market.transport import connected_groups
from ..pricing import midpoint
from ..programme import Programme, dot
from . import duals
from .dispatch import Dispatch
from .quantities import Quantities, choose_quantities
from .terms import Terms, match_simply


@dataclass(frozen=True, eq=False)
class Solution:
    dispatch: Dispatch
    terms: Terms
    programme: Programme
    values: Floats
    """One optimum. `quantities` chooses among them all."""
    region: Programme
    """The valid duals."""

    @property
    def welfare(self) -> float:
        return -dot(self.programme.cost, self.values)

    def quantities(self) -> Quantities:
        point = duals.any_point(self.region)
        assert point is not None, "an optimum has duals"
        return choose_quantities(self.dispatch, self.terms, self.programme, self.values, point)


def solve(dispatch: Dispatch, terms: Terms) -> Solution | None:
    """Return the optimum under these terms, or None if they conflict."""
    programme, settings = dispatch.programme(terms), dispatch.settings
    values = dispatch.solve(programme) if (programme.lower <= programme.upper).all() else None
    if values is None:
        return None
    region = duals.within_limits(
        duals.dual_region(programme, values), dispatch.balances, settings.price_floor, settings.price_cap
    )
    return Solution(dispatch, terms, programme, values, region)


def _targets(solution: Solution) -> tuple[Floats, Floats, Floats, Bools]:
    """Return each price's range, its middle, and where a coupled neighbour's price stands in for that."""
    dispatch, settings = solution.dispatch, solution.dispatch.settings
    auction, network, shape = dispatch.auction, dispatch.auction.network, (-1, dispatch.auction.periods)
    low, high = (
        end.reshape(shape)
        for end in duals.ranges(solution.region, dispatch.balances, settings.price_floor, settings.price_cap)
    )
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


def outcome_of(
    solution: Solution, found: Quantities, allowed: Programme, gap: float, is_proved: bool
) -> Outcome:
    """Price a solution, within the `allowed` part of its duals."""
    dispatch, programme, terms = solution.dispatch, solution.programme, solution.terms
    auction, settings, periods = dispatch.auction, dispatch.settings, dispatch.auction.periods
    low, high, middle, is_coupled = _targets(solution)
    point = duals.nearest(allowed, middle.ravel())
    assert point is not None, "the choice was found valid"
    exact = point[: dispatch.balances].reshape(middle.shape)
    rounded = np.array(
        [midpoint(price, price, settings.price_tick) for price in exact.round(7).ravel().tolist()]
    ).reshape(exact.shape)
    prices = np.where(is_coupled & (np.abs(exact - middle) < 1e-7), middle, rounded)
    traded = _traded(dispatch, found, exact)

    gain = programme.matrix.T @ point - programme.cost
    ramp_prices = np.zeros((len(auction.units), periods))
    ramp_prices[dispatch.ramped] = -point[dispatch.ramp_rows].reshape(-1, periods)
    optimum = Optimum(
        gap=gap,
        is_proved=is_proved,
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
        prices=np.where(traded, prices, np.nan),
        lowest=np.where(traded, low, np.nan),
        highest=np.where(traded, high, np.nan),
        flows=found.flows,
        exchange=found.exchange,
        order_ratio=found.order_ratio,
        order_energy=found.order_energy,
        withdrawn=np.zeros(len(auction.units), dtype=bool),
        margin=np.full(len(auction.units), np.nan),
        steps=(),
        optimum=optimum,
    )
