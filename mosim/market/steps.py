"""The steps by which the Spanish rules repair a simple matching.

Units and periods are indices into the auction, and energies are in Wh. Played in order, the steps give the
state of the market at every moment: `Matched` starts afresh, and each cut lowers one ceiling.
"""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Matched:
    """Every period was matched on its own, without the withdrawn units and with no ceiling."""

    withdrawn: frozenset[int]


@dataclass(frozen=True, slots=True)
class RampCut:
    """A unit got a ceiling in one period because of its energy in the period beside it."""

    unit: int
    period: int
    against: int
    """The other period, or -1 for the initial power."""
    ramp: str
    """"ramp up", "ramp down", "start-up ramp" or "shut-down ramp"."""
    beside: int
    """The energy of the other period, or on a power line, the power where the two meet."""
    had: int
    ceiling: int


@dataclass(frozen=True, slots=True)
class PassedOver:
    """An indivisible block did not fit whole, so its unit left that period."""

    unit: int
    period: int
    had: int
    size: int


@dataclass(frozen=True, slots=True)
class Withdrawn:
    """A unit earned less than its minimum income, in EUR, and left for the whole day."""

    unit: int
    energy: int
    income: float
    asked: float


@dataclass(frozen=True, slots=True)
class Exchanged:
    """The search went on to another combination of units."""

    readmitted: frozenset[int]
    withdrawn: frozenset[int]


@dataclass(frozen=True, slots=True)
class Valid:
    """Every accepted unit's conditions hold. The first such step is the first valid solution."""

    tmi: float


Step = Matched | RampCut | PassedOver | Withdrawn | Exchanged | Valid
