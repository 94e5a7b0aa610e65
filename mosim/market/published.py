"""What the operator published for a real day. It is only compared with, never cleared or saved."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from .arrays import Floats


@dataclass(frozen=True, eq=False)
class Published:
    prices: Mapping[str, Floats]
    """By zone."""
    programme: Callable[[], Mapping[str, Floats]] | None = None
    """Reads each unit's MWh by period, with sales positive."""
