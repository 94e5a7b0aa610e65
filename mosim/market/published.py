"""What is known of a real day besides its bids. It is only compared with, never cleared or saved."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from .arrays import Floats

if TYPE_CHECKING:
    from .book import Book

FRANCE = "FR"
"""Its name in a real day's Borders."""


@dataclass(frozen=True, eq=False)
class Published:
    prices: Mapping[str, Floats]
    """The official ones, by zone."""
    original: "Book"
    """The day as it was read, with the neighbour's prices and without any edit."""
    programme: Callable[[], Mapping[str, Floats]] | None = None
    """Reads each unit's MWh by period, with sales positive."""
    has_conditions: bool = True
    """False for aggregate curves."""
    is_intraday: bool = False
    """The curves of an intraday session, which the day-ahead prices say nothing about."""
    neighbour_file: Path | None = None
    """The file that gave the neighbour's prices."""
