"""Decide who plays each firm of a scenario."""

from collections.abc import Sequence
from itertools import cycle
from random import Random

from ..faults import refusal
from ..language import tr
from ..sheets.cells import as_name
from .game import Seat
from .scenario import Scenario
from .secrets import with_true_costs

_LONGEST_NAME = 40


def assign_firms(
    scenario: Scenario, teams: Sequence[str], computers: Sequence[str], random: Random
) -> tuple[Seat, ...]:
    """Give the teams the first firms. The kinds of computer take the others in turn."""
    team_names = _checked_names(teams, most=len(scenario.firms))
    kinds = cycle(computers)
    seats: list[Seat] = []
    for index, firm in enumerate(scenario.firms):
        if index < len(team_names):
            name = team_names[index]
            computer = ""
        else:
            name = _unused_name(firm.name, [seat.name for seat in seats])
            computer = next(kinds)
        plants = tuple(with_true_costs(plant, scenario.cost_spread, random) for plant in firm.plants)
        seats.append(Seat(index + 1, name, computer, plants))
    return tuple(seats)


def _unused_name(name: str, taken: Sequence[str]) -> str:
    """A computer goes by its firm's name, with a star if a team has chosen the same."""
    while name in taken:
        name += "*"
    return name


def _checked_names(teams: Sequence[str], most: int) -> list[str]:
    names = [" ".join(as_name(team).split()) for team in teams]
    if not 1 <= len(names) <= most:
        message = tr("This scenario seats from 1 to {most} teams, not {count}.", most=most, count=len(names))
        raise refusal("", message)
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
