"""Where the room that is left on the links leads, and how much it can carry."""

import math
from itertools import pairwise

import numpy as np

from ..arrays import Bools, Floats

_NOTHING = 1e-9
"""In MWh."""


def reach_of(is_open: Bools) -> Bools:
    """Return, by period, from which zone these open links lead to which. Each zone reaches itself."""
    zones = is_open.shape[1]
    reach = is_open | np.eye(zones, dtype=bool)
    for via in range(zones):
        reach |= reach[:, :, via, None] & reach[:, None, via, :]
    return reach


class Outflow:
    """Energy that leaves one zone in one period, and uses up the links' room as it goes."""

    def __init__(self, room: Floats, source: int) -> None:
        self.room: list[list[float]] = room.tolist()
        """By sending and receiving zone."""
        self._source = source

    def send(self, target: int, energy: float) -> float:
        """Send a finite amount along one path with room after another, and return how much arrived."""
        left = energy
        while left > _NOTHING and (path := self._path(target)):
            hops = list(pairwise(path))
            amount = min(left, min((self.room[a][b] for a, b in hops), default=math.inf))
            for a, b in hops:
                self.room[a][b] -= amount
                self.room[b][a] += amount
            left -= amount
        return energy - left

    def _path(self, target: int) -> list[int]:
        paths = [[self._source]]
        seen = {self._source}
        for path in paths:
            if path[-1] == target:
                return path
            for zone, room in enumerate(self.room[path[-1]]):
                if room > _NOTHING and zone not in seen:
                    seen.add(zone)
                    paths.append([*path, zone])
        return []
