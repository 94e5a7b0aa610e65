"""Offer curves: the energy that each plant offers at each day-ahead price."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .problem import Plan


@dataclass(frozen=True, eq=False)
class OfferCurves:
    """One hour's curves. Below its first price, a curve offers its first quantity."""

    prices: Floats
    """The scenarios' distinct prices, rising."""
    energy: Floats
    """By plant and price: all that is offered at that price, in MWh."""

    def at(self, price: float) -> Floats:
        """Return what each plant sells if the market clears at this price.

        >>> curves = OfferCurves(prices=np.array([20.0, 40.0]), energy=np.array([[50.0, 90.0]]))
        >>> [curves.at(price).item() for price in (10, 39, 40)]
        [50.0, 50.0, 90.0]
        """
        steps_reached = int((self.prices <= price).sum())
        return self.energy[:, max(steps_reached - 1, 0)]


def in_merit_order(plan: Plan) -> Plan:
    """Share the company's day-ahead sale among its plants, the cheapest first.

    Balancing makes up each plant's difference, so only the total earns anything and a solver's own shares
    are arbitrary. That does not hold in the listing, where a plant cannot buy back.
    """
    plants = plan.problem.plants
    if plan.problem.chosen.formulation == "listing":
        return plan
    offered = np.empty_like(plan.offered)
    # Each plant gets its Min power, and then as much of what is left as it can give.
    left = plan.offered.sum(axis=0) - plants.least.sum()
    for plant in np.argsort(plants.cost, kind="stable"):
        share = np.clip(left, 0, plants.most[plant] - plants.least[plant])
        offered[plant] = plants.least[plant] + share
        left = left - share
    return Plan(plan.problem, offered, plan.band, plan.power)


def offer_curves(plan: Plan) -> tuple[OfferCurves, ...]:
    """Return each hour's curves: the scenarios' prices in rising order, with what the plan sells at each."""
    curves = []
    for hour, in_scenarios in enumerate(plan.problem.tree.day_ahead.T):
        prices, scenario = np.unique(in_scenarios, return_index=True)
        # Rounding takes out the solver's own tolerance, and adding zero the sign of a negative zero.
        curves.append(OfferCurves(prices, plan.offered[:, scenario, hour].round(5) + 0.0))
    return tuple(curves)
