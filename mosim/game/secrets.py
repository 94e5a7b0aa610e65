"""Draw what the teams must not know in advance.

Anyone with mosim can read a scenario. So the true costs, demand, wind and failures are drawn anew for each
game, from the system's randomness: there is no seed to find or guess.
"""

from dataclasses import replace
from random import Random

from .game import Truth
from .scenario import Outlook, Plant, Scenario

# Most of a forecast's error lasts all day. The squares add up to 1, which keeps the standard deviation.
_ALL_DAY_WEIGHT = 0.8
_HOURLY_WEIGHT = 0.6


def with_true_costs(plant: Plant, spread: float, random: Random) -> Plant:
    """Return a plant with each of its costs moved up or down by at most this share."""
    cost = plant.cost * random.uniform(1 - spread, 1 + spread)
    fixed_cost = plant.fixed_cost * random.uniform(1 - spread, 1 + spread)
    return replace(plant, cost=round(cost, 2), fixed_cost=round(fixed_cost, 0))


def draw_truth(scenario: Scenario, outlook: Outlook, random: Random) -> Truth:
    """Return how a round with these forecasts turns out. Wind farms never fail."""
    demand = zip(outlook.demand, _errors(scenario.demand_error, scenario.periods, random), strict=True)
    wind = zip(outlook.wind, _errors(scenario.wind_error, scenario.periods, random), strict=True)
    may_fail = [
        plant.name
        for firm in scenario.firms
        for plant in firm.plants
        if plant.technology != "wind" and plant.name not in outlook.outages
    ]
    return Truth(
        demand=[round(max(power * (1 + error), 0), 1) for power, error in demand],
        wind=[round(min(max(share + error, 0), 1), 3) for share, error in wind],
        failures=[name for name in may_fail if random.random() < scenario.failure_chance],
    )


def _errors(deviation: float, hours: int, random: Random) -> list[float]:
    """Return a forecast's error in each hour, with this standard deviation."""
    all_day = _ALL_DAY_WEIGHT * random.gauss()
    return [deviation * (all_day + _HOURLY_WEIGHT * random.gauss()) for _ in range(hours)]
