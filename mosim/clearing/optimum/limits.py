"""What a rule set's on/off choices leave for the linear programme to decide."""

from dataclasses import dataclass

from ...arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class DispatchLimits:
    """The limits on blocks, ramps and block orders once every choice is made. Energies are in Wh."""

    least: Ints
    """By block, like `available`: the least and the most that it is accepted for."""
    available: Ints
    rise: Ints
    """By unit and period: how far it may be above the period before, or the initial output. Like `fall`."""
    fall: Ints
    let_off: Ints
    """By unit: how much further it may fall from its initial output, because it is rejected."""
    least_ratio: Floats
    """By block order, like `most_ratio`."""
    most_ratio: Floats
