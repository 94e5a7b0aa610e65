"""The steps by which the Spanish rules repair a simple matching.

Units and periods are indices into the auction, and energies are in Wh. Played in order, the steps give the
state of the market at every moment: `Matched` starts afresh, each cut lowers one ceiling, and `Lifted` takes
one away. When a repair ends, the cut behind each ceiling has the figures of that end (but for a `RampCut`'s
`had`), unless a `Kept` step names it.
"""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Matched:
    """Every period was matched on its own, without the withdrawn units and with no ceiling."""

    withdrawn: frozenset[int]


@dataclass(frozen=True, slots=True)
class Cut:
    """A condition gave a unit a ceiling in one period. The kinds below have more to say of their cause."""

    unit: int
    period: int
    had: int
    """The unit's energy before the cut."""
    ceiling: int
    cause: str
    """The English name of the limit, as it follows "is cut by its"."""


@dataclass(frozen=True, slots=True)
class RampCut(Cut):
    """The cause is the unit's energy in the period beside, and one of its four ramps."""

    against: int
    """The other period, or -1 for the initial power."""
    beside: int
    """The energy of the other period, or on a power line, the power where the two meet."""


@dataclass(frozen=True, slots=True)
class PassedOver(Cut):
    """An indivisible block did not fit whole, so its unit left that period: the ceiling is zero."""

    size: int


@dataclass(frozen=True, slots=True)
class Lifted:
    """The market had changed since a cut, so the unit got all its blocks back in that period.

    A new cut follows at once if the unit still needs one.
    """

    unit: int
    period: int
    cut: Cut


@dataclass(frozen=True, slots=True)
class Kept:
    """A ceiling stays although its cause has gone, so that the repair ends. This step changes nothing."""

    unit: int
    period: int
    cut: Cut
    came_round: bool
    """Whether lifting led back to the same state. If not, the unit had used up its lifts."""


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


Step = Matched | Cut | Lifted | Kept | Withdrawn | Exchanged | Valid


def cuts_in_force(steps: Sequence[Step]) -> list[Cut]:
    """Return the cuts since the last fresh start that were not lifted. A ceiling's last cut sets it."""
    cuts = []
    lifted = set()
    for step in reversed(_last_repair(steps)):
        if isinstance(step, Lifted):
            lifted.add((step.unit, step.period))
        elif isinstance(step, Cut) and (step.unit, step.period) not in lifted:
            cuts.append(step)
    return cuts[::-1]


def kept_ceilings(steps: Sequence[Step]) -> dict[tuple[int, int], Kept]:
    """Return, by unit and period, the ceilings that the last repair left without a present cause."""
    return {(step.unit, step.period): step for step in _last_repair(steps) if isinstance(step, Kept)}


def _last_repair(steps: Sequence[Step]) -> Sequence[Step]:
    start = next((at for at in reversed(range(len(steps))) if isinstance(steps[at], Matched)), 0)
    return steps[start:]
