"""A game as it stands. It never changes: playing a round returns a new one. Rounds are counted from 1."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .bids import Bid, Limits, at_cost
from .scenario import Outlook, Plant, Scenario


@dataclass(frozen=True)
class Seat:
    number: int
    """Counted from 1."""
    name: str
    computer: str
    """How the computer bids for it. Blank for a team."""
    plants: tuple[Plant, ...]
    """With their true costs."""


@dataclass(frozen=True)
class Truth:
    """How a round turns out. Nobody is shown it before the round is cleared."""

    demand: Sequence[float]
    wind: Sequence[float]
    failures: Sequence[str]


@dataclass(frozen=True)
class HandIn:
    """What counts for a seat in a round."""

    standing: str
    """"valid", "missing", "faulty" or "computer"."""
    bid: Bid
    made_in: int
    """The round in which the bid was handed in. 0 if there was none, and it is at cost."""
    errors: Sequence[str] = ()
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Trade:
    """A cleared market. Lists run over periods."""

    prices: Sequence[float | None]
    sold: Mapping[str, Sequence[float]]
    """MWh by plant."""
    revenue: Mapping[str, Sequence[float]]
    withdrawn: Sequence[str]
    """The plants whose minimum income was not met."""
    paid: float
    """By the demand."""
    welfare: float
    """At the true costs."""

    def cost(self, plant: Plant) -> float:
        sold = sum(self.sold[plant.name])
        return sold * plant.cost + plant.fixed_cost * (sold > 0)

    def profit(self, seat: Seat) -> float:
        return sum(sum(self.revenue[plant.name]) - self.cost(plant) for plant in seat.plants)


@dataclass(frozen=True)
class Round:
    entries: tuple[HandIn, ...]
    """By seat."""
    trade: Trade
    competitive: Trade
    """Had every plant bid its cost, at a uniform price."""


@dataclass(frozen=True, eq=False)
class Game:
    folder: Path
    language: str
    """That of its file names."""
    scenario: Scenario
    seats: tuple[Seat, ...]
    truths: tuple[Truth, ...]
    rounds: tuple[Round, ...]
    """Those that are cleared."""
    issued: Mapping[str, str]
    """The digest of each team's workbook as mosim wrote it, by its name."""

    @property
    def teams(self) -> list[Seat]:
        return [seat for seat in self.seats if not seat.computer]

    @property
    def open_round(self) -> int | None:
        """The round that awaits bids. None once the game is over."""
        return len(self.rounds) + 1 if len(self.rounds) < len(self.scenario.rounds) else None

    def outlook(self, number: int) -> Outlook:
        return self.scenario.rounds[number - 1]

    def entry(self, seat: Seat, number: int) -> HandIn:
        return self.rounds[number - 1].entries[seat.number - 1]

    def limits(self, seat: Seat, number: int) -> Limits:
        """Return what a seat may offer."""
        return _powers(seat, self.outlook(number).outages, [1] * self.scenario.periods)

    def expected(self, seat: Seat, number: int) -> Limits:
        """Return what its plants are forecast to give."""
        return _powers(seat, self.outlook(number).outages, self.outlook(number).wind)

    def available(self, seat: Seat, number: int) -> Limits:
        """Return what they turn out to give."""
        truth = self.truths[number - 1]
        return _powers(seat, [*self.outlook(number).outages, *truth.failures], truth.wind)

    def offered(self, seat: Seat, number: int) -> Bid:
        """Return a cleared round's bid as the market got it."""
        return self.entry(seat, number).bid.within(self.available(seat, number))

    def is_second_thought(self, seat: Seat, number: int, bid: Bid) -> bool:
        """Return whether a team's bid replaces a valid one of its own, in a round whose result it knows."""
        if seat.computer or number > len(self.rounds):
            return False
        return self.entry(seat, number).made_in == number and self.entry(seat, number).bid != bid

    def last_valid(self, seat: Seat, number: int) -> tuple[Bid, int]:
        """Return the bid that counts if a team hands in nothing valid, and the round that it is from."""
        made_in = next(
            (n for n in range(min(number, len(self.rounds)), 0, -1) if self.entry(seat, n).made_in == n), 0
        )
        bid = at_cost(self.scenario, seat.plants)
        if made_in:
            # A plant that was out then could not be bid for, and comes back at cost.
            own, out = self.entry(seat, made_in).bid, self.outlook(made_in).outages
            back = at_cost(self.scenario, [plant for plant in seat.plants if plant.name in out])
            bid = Bid(own.blocks + back.blocks, {**back.terms, **own.terms})
        return bid.within(self.limits(seat, number)), made_in


def _powers(seat: Seat, out: Sequence[str], wind: Sequence[float]) -> Limits:
    return {
        plant.name: [
            0.0 if plant.name in out else round(plant.power * (share if plant.technology == "wind" else 1), 1)
            for share in wind
        ]
        for plant in seat.plants
    }
