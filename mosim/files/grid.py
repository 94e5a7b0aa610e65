"""A sheet's cells as rows, whatever kind of file held them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Grid:
    file: str
    sheet: str
    """Blank for a CSV file."""
    rows: list[list[object]]
    """From the sheet's first row and column. All have the same length, and a blank cell is ""."""
    point_if_unsure: bool = False
    """Whether 1.234 has decimals when its column does not say, as in a file separated by commas."""
