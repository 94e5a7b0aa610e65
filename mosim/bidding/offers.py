"""The outcome of optimising a study."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..faults import Fault
from .curves import OfferCurves, offer_curves
from .forecast import Forecast
from .problem import MARKETS, Plan, Problem
from .search import BestPlan
from .study import Study


@dataclass(frozen=True, eq=False, repr=False)
class Offers:
    """A study's best offer curves, with what they are expected to earn."""

    study: Study
    forecast: Forecast | None
    """None if the study gave its scenarios."""
    solution: BestPlan
    deterministic: BestPlan | None
    """The best that can follow from offers made for the mean prices. None if time ran out."""
    warnings: tuple[Fault, ...]

    def __repr__(self) -> str:
        return f"<Offers of {self.study.title!r}: {self.expected_profit:,.2f} EUR expected>"

    @property
    def plan(self) -> Plan:
        return self.solution.plan

    @property
    def problem(self) -> Problem:
        return self.plan.problem

    @property
    def expected_profit(self) -> float:
        """What the curves are expected to earn, in EUR. This is RP, the optimum of the recourse problem."""
        return self.plan.expected_profit

    @property
    def deterministic_profit(self) -> float:
        """What offers made for the mean prices are expected to earn, in EUR. This is called EEV."""
        return self.deterministic.plan.expected_profit if self.deterministic else math.nan

    @property
    def vss(self) -> float:
        """The value of the stochastic solution, RP less EEV: what it is worth to plan for the uncertainty."""
        return self.expected_profit - self.deterministic_profit

    @property
    def vss_range(self) -> tuple[float, float]:
        """Where the two proved bounds leave the true VSS. With a risk weight, they bound something else."""
        if self.deterministic is None or self.problem.chosen.risk_weight:
            return math.nan, math.nan
        least = max(self.expected_profit - self.deterministic.bound, 0)
        return least, self.solution.bound - self.deterministic_profit

    @cached_property
    def curves(self) -> tuple[OfferCurves, ...]:
        """By hour."""
        return offer_curves(self.plan)

    def as_dict(self) -> dict[str, Any]:
        """Return what `mosim bid --json` prints."""
        problem = self.problem
        deterministic = self.deterministic
        by_market = (self.plan.by_market @ problem.tree.probability).round(4).tolist()
        return {
            "expected_profit": round(self.expected_profit, 4),
            "deterministic_profit": deterministic and round(self.deterministic_profit, 4),
            "vss": deterministic and round(self.vss, 4),
            "gap": round(self.solution.gap, 8),
            "deterministic_gap": deterministic and round(deterministic.gap, 8),
            "bound": round(self.solution.bound, 4),
            "cvar": round(self.plan.cvar, 4),
            "profit_by_market": dict(zip(map(str.lower, MARKETS), by_market, strict=True)),
            "day": self.forecast and self.forecast.day.isoformat(),
            "scenarios": len(problem.tree),
            "offers": {
                name: [
                    {"prices": hour.prices.tolist(), "energy": hour.energy[plant].tolist()}
                    for hour in self.curves
                ]
                for plant, name in enumerate(problem.plants.names)
            },
        }
