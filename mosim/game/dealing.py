"""Seat the teams, and draw a game's secrets.

Anyone with mosim can read a scenario. So the true costs, demand, wind and failures are drawn anew for each
game, from the system's randomness: there is no seed to find or guess.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from random import Random

from ..faults import refusal
from ..language import tr
from ..sheets.cells import as_name
from .game import Seat, Truth
from .scenario import Outlook, Plant, Scenario

_LONGEST_NAME = 40


def seats(
    scenario: Scenario, teams: Sequence[str], computers: Sequence[str], chance: Random
) -> tuple[Seat, ...]:
    """Give the teams the first firms. The kinds of computer take the others in turn."""
    names, kinds = _team_names(teams, len(scenario.firms)), cycle(computers)
    seated: list[Seat] = []
    for index, firm in enumerate(scenario.firms):
        is_team = index < len(names)
        name = names[index] if is_team else firm.name
        while not is_team and name in (*names, *(seat.name for seat in seated)):
            name += "*"
        plants = tuple(_with_true_costs(plant, scenario.cost_spread, chance) for plant in firm.plants)
        seated.append(Seat(index + 1, name, "" if is_team else next(kinds), plants))
    return tuple(seated)


def _team_names(teams: Sequence[str], most: int) -> list[str]:
    names = [" ".join(as_name(team).split()) for team in teams]
    if not 1 <= len(names) <= most:
        raise refusal(
            "", tr("This scenario seats from 1 to {most} teams, not {count}.", most=most, count=len(names))
        )
    for index, name in enumerate(names):
        if not name or len(name) > _LONGEST_NAME or not name.isprintable():
            message = tr(
                "Team {number} needs a name of 1 to {most} printable characters.",
                number=index + 1,
                most=_LONGEST_NAME,
            )
            raise refusal("", message)
        if name.casefold() in (other.casefold() for other in names[:index]):
            raise refusal("", tr("Two teams are called {name}. Give each a name of its own.", name=name))
    return names


def _with_true_costs(plant: Plant, spread: float, chance: Random) -> Plant:
    cost, fixed = (own * chance.uniform(1 - spread, 1 + spread) for own in (plant.cost, plant.fixed_cost))
    return replace(plant, cost=round(cost, 2), fixed_cost=round(fixed, 0))


def truth(scenario: Scenario, outlook: Outlook, chance: Random) -> Truth:
    def errors(deviation: float) -> list[float]:
        """Most of a forecast's error lasts all day."""
        day = chance.gauss()
        return [deviation * (0.8 * day + 0.6 * chance.gauss()) for _ in outlook.demand]

    demand = zip(outlook.demand, errors(scenario.demand_error), strict=True)
    wind = zip(outlook.wind, errors(scenario.wind_error), strict=True)
    plants = [plant.name for firm in scenario.firms for plant in firm.plants if plant.technology != "wind"]
    return Truth(
        [round(max(mw * (1 + error), 0), 1) for mw, error in demand],
        [round(min(max(share + error, 0), 1), 3) for share, error in wind],
        [
            name
            for name in plants
            if name not in outlook.outages and chance.random() < scenario.failure_chance
        ],
    )
