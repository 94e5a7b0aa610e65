"""The links between an auction's zones, and its borders with other markets."""

from dataclasses import dataclass

import numpy as np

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
    source, target = positions(links["source"], zones), positions(links["target"], zones)
    row, period = links.by_period((source >= 0) & (target >= 0) & (source != target), periods)
    capacity = np.zeros((periods, len(zones), len(zones)), dtype=np.int64)
    capacity[period, source[row], target[row]] = to_wh(links.energy("capacity", hours), UNLIMITED)[row]
    pairs = set(zip(source[row].tolist(), target[row].tolist(), strict=True))

    ends = list(zip(positions(borders["zone"], zones).tolist(), borders["neighbour"], strict=True))
    named = sorted({(zone, neighbour) for zone, neighbour in ends if zone >= 0 and neighbour})
    number = {end: index for index, end in enumerate(named)}
    border = np.array([number.get(end, -1) for end in ends], dtype=np.int64)
    fixed = borders.is_filled("exchange")
    row, period = borders.by_period((border >= 0) & (fixed | borders.is_filled("price")), periods)
    exchange = to_wh(borders.energy("exchange", hours))

    shape, where = (len(named), periods), (border[row], period)
    price, is_fixed = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    price[where], is_fixed[where] = borders.measured("price")[row], fixed[row]

    def limit(key: str, fixed_energy: Ints) -> Ints:
        limits = np.zeros(shape, dtype=np.int64)
        free = to_wh(borders.energy(key, hours), UNLIMITED)
        limits[where] = np.where(fixed, np.maximum(fixed_energy, 0), free)[row]
        return limits

    return Network(
        links=tuple(sorted(pairs | {pair[::-1] for pair in pairs})),
        capacity=capacity,
        neighbours=tuple(neighbour for _, neighbour in named),
        border_zone=np.array([zone for zone, _ in named], dtype=np.int64),
        border_price=price,
        is_fixed=is_fixed,
        import_limit=limit("imports", -exchange),
        export_limit=limit("exports", exchange),
    )
