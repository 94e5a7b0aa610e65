"""Where the room that is left on the links leads, and how much it can carry.

An array over the links is by period, sending zone and receiving zone. `at_sender` and `at_receiver` turn a
figure by zone and period, such as a price, so that it can be compared with one.
"""

import math
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats
from .tolerances import ENERGY_RESIDUE

_Value = TypeVar("_Value", bound=np.generic)


def at_sender(by_zone: NDArray[_Value]) -> NDArray[_Value]:
    return by_zone.T[:, :, None]


def at_receiver(by_zone: NDArray[_Value]) -> NDArray[_Value]:
    return by_zone.T[:, None, :]


def reversed_links(by_link: NDArray[_Value]) -> NDArray[_Value]:
    """Return, for each link, the figure of the link the other way."""
    return by_link.transpose(0, 2, 1)


def reach_of(is_open: Bools) -> Bools:
    """Return, by period, from which zone these open links lead to which. Each zone reaches itself.

    With links from zone 0 to 1 and from 1 to 2, zone 0 reaches all three:

    >>> is_open = np.array([[[0, 1, 0], [0, 0, 1], [0, 0, 0]]], dtype=bool)
    >>> reach_of(is_open).astype(int).tolist()
    [[[1, 1, 1], [0, 1, 1], [0, 0, 1]]]
    """
    zones = is_open.shape[1]
    reach = is_open | np.eye(zones, dtype=bool)
    # Warshall's algorithm: whoever reaches `via` reaches all that `via` does.
    for via in range(zones):
        reach |= reach[:, :, via, None] & reach[:, None, via, :]
    return reach


class Outflow:
    """Energy that leaves one zone in one period, and uses up the links' room as it goes.

    With room for 30 from zone 0 to 1, and for 20 from 1 to 2:

    >>> links = Outflow(np.array([[0.0, 30, 0], [0, 0, 20], [0, 0, 0]]), source=0)
    >>> links.send(target=2, energy=25.0), links.send(target=1, energy=25.0)
    (20.0, 10.0)
    """

    def __init__(self, room: Floats, source: int) -> None:
        self.room: list[list[float]] = room.tolist()
        """By sending and receiving zone."""
        self._source = source

    def send(self, target: int, energy: float) -> float:
        """Send a finite amount along one path with room after another, and return how much arrived."""
        left = energy
        while left > ENERGY_RESIDUE and (path := self._shortest_path(target)):
            links = list(pairwise(path))
            narrowest = min((self.room[sender][receiver] for sender, receiver in links), default=math.inf)
            amount = min(left, narrowest)
            for sender, receiver in links:
                self.room[sender][receiver] -= amount
                self.room[receiver][sender] += amount
            left -= amount
        return energy - left

    def _shortest_path(self, target: int) -> list[int]:
        """Return the zones on the way to the target over links with room, or none if there is no way."""
        paths = [[self._source]]
        seen = {self._source}
        # The list grows as it is read, which makes the search breadth first.
        for path in paths:
            if path[-1] == target:
                return path
            for zone, room in enumerate(self.room[path[-1]]):
                if room > ENERGY_RESIDUE and zone not in seen:
                    seen.add(zone)
                    paths.append([*path, zone])
        return []
