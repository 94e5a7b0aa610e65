"""The links between an auction's zones, and its borders with other markets."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import UNLIMITED, Bools, Floats, Ints, ReadOnly, positions, to_wh
from ..sheets.table import Table

FRANCE = "FR"
"""Its name in a real day's Borders."""


@dataclass(frozen=True, eq=False)
class Network(ReadOnly):
    """Energies are in Wh over one period."""

    links: tuple[tuple[int, int], ...]
    """Both directions of every pair of zones that has a row in Links."""
    capacity: Ints
    """By period, sending zone and receiving zone."""
    neighbours: tuple[str, ...]
    """One entry a border, like `border_zone`. The arrays after it are by border and period."""
    border_zone: Ints
    border_price: Floats
    """NaN where not given."""
    is_fixed: Bools
    """Where the exchange is given. The limit in its direction is then that exchange, and the other is 0."""
    import_limit: Ints
    export_limit: Ints


def build_network(
    links: Table, borders: Table, zones: tuple[str, ...], periods: int, hours: float
) -> Network:
    link_ends, capacity = _read_links(links, zones, periods, hours)
    border_ends, border_of_row = _number_borders(borders, zones)
    is_fixed = borders.is_filled("exchange")
    is_usable = (border_of_row >= 0) & (is_fixed | borders.is_filled("price"))
    row, period = borders.by_period(is_usable, periods)

    def by_border_and_period(by_row: NDArray[Any], blank: float) -> NDArray[Any]:
        spread = np.full((len(border_ends), periods), blank, dtype=by_row.dtype)
        spread[border_of_row[row], period] = by_row[row]
        return spread

    exchange = to_wh(borders.energy("exchange", hours))
    import_capacity = to_wh(borders.energy("imports", hours), UNLIMITED)
    export_capacity = to_wh(borders.energy("exports", hours), UNLIMITED)
    return Network(
        links=link_ends,
        capacity=capacity,
        neighbours=tuple(neighbour for _, neighbour in border_ends),
        border_zone=np.array([zone for zone, _ in border_ends], dtype=np.int64),
        border_price=by_border_and_period(borders.measured("price"), np.nan),
        is_fixed=by_border_and_period(is_fixed, False),
        import_limit=by_border_and_period(np.where(is_fixed, np.maximum(-exchange, 0), import_capacity), 0),
        export_limit=by_border_and_period(np.where(is_fixed, np.maximum(exchange, 0), export_capacity), 0),
    )


def _read_links(
    links: Table, zones: tuple[str, ...], periods: int, hours: float
) -> tuple[tuple[tuple[int, int], ...], Ints]:
    """Return `Network.links` and `Network.capacity`. A direction without a row carries nothing."""
    source = positions(links["source"], zones)
    target = positions(links["target"], zones)
    row, period = links.by_period((source >= 0) & (target >= 0) & (source != target), periods)
    capacity = np.zeros((periods, len(zones), len(zones)), dtype=np.int64)
    capacity[period, source[row], target[row]] = to_wh(links.energy("capacity", hours), UNLIMITED)[row]
    stated = set(zip(source[row].tolist(), target[row].tolist(), strict=True))
    reverse = {(receiver, sender) for sender, receiver in stated}
    return tuple(sorted(stated | reverse)), capacity


def _number_borders(borders: Table, zones: tuple[str, ...]) -> tuple[list[tuple[int, str]], Ints]:
    """Return the zone and the neighbour of each border, and the border of each row, or -1."""
    row_ends = list(zip(positions(borders["zone"], zones).tolist(), borders["neighbour"], strict=True))
    ends = sorted({(zone, neighbour) for zone, neighbour in row_ends if zone >= 0 and neighbour})
    number = {end: border for border, end in enumerate(ends)}
    return ends, np.array([number.get(end, -1) for end in row_ends], dtype=np.int64)
