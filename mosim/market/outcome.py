"""What every rule set returns: quantities and prices, before any money is counted."""

from dataclasses import dataclass

from ..arrays import Bools, Floats, Ints, ReadOnly
from .steps import Step


@dataclass(frozen=True)
class SearchEnding:
    """How the search among the units with a minimum income ended."""

    combinations: int
    tmi: float
    ended: str
    """"zero", "exhausted", "iterations" or "time"."""


@dataclass(frozen=True, eq=False)
class Optimum(ReadOnly):
    """What an optimising rule set proved, and its duals with the on/off choices fixed. Money is in EUR."""

    gap: float
    """How much more welfare some valid solution may have."""
    is_proved: bool
    primal: float
    dual: float
    balance_prices: Floats
    """By zone and period, before rounding to the tick."""
    benefit: Floats
    """By block: what one more MWh of it would add. Negative where it would take away."""
    ramp_prices: Floats
    """By unit and period: what one more MWh of rise into it would add, or minus that for a fall."""
    is_hurried: bool = False
    """Whether no time was left to choose among equally good quantities and prices."""
    is_undecided: bool = False
    """Whether the search ended, and the gap is that of choices that it could not judge."""


@dataclass(frozen=True, eq=False)
class Outcome(ReadOnly):
    """Energies are in Wh. Prices are by zone and period, NaN where nothing traded."""

    accepted: Ints
    """By block."""
    available: Ints
    """By block: what the conditions left of it in the last matching."""
    least: Ints
    """By block: what the conditions force on it."""
    prices: Floats
    lowest: Floats
    """With `highest`, the range of prices that fit the accepted quantities."""
    highest: Floats
    flows: Ints
    """By period, sending zone and receiving zone."""
    exchange: Ints
    """By border and period. Export is positive."""
    order_ratio: Floats
    order_energy: Ints
    """By block order and period."""
    withdrawn: Bools
    """By unit."""
    margin: Floats
    """By unit: what a withdrawn one would earn at these prices above what it asks, in EUR. Else NaN."""
    steps: tuple[Step, ...]
    search: SearchEnding | None = None
    optimum: Optimum | None = None
