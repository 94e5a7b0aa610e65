"""The colours of a book's technologies, agents and groups, which stay while the book is open."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES, customary_colours
from mosim.analysis.tables import grouped, sum_by, technology_labels
from mosim.arrays import Objects
from mosim.result import Result


class BookColours:
    """The largest sellers get a colour each, and the rest are grey."""

    def __init__(self) -> None:
        self._labels: dict[str, Objects] = {}
        """Each unit's label when the colours were last handed out."""
        self._colours: dict[str, dict[str, str]] = {}

    def of(self, result: Result, by: str) -> dict[str, str]:
        """Return a colour for each "technology", "agent" or "group"."""
        units = result.auction.units
        labels = technology_labels(result) if by == "technology" else getattr(units, by)
        if by not in self._labels or not np.array_equal(labels, self._labels[by]):
            names, label_of_unit = grouped(labels)
            sold = sum_by(label_of_unit, len(names), result.accounts.energy.sum(axis=1) * units.sells)
            largest_first = [names[index] for index in (-sold).argsort(kind="stable")]
            known = self._colours.get(by, {})
            fixed = customary_colours(largest_first) if by == "technology" else {}
            self._colours[by] = _handed_out(largest_first, known, fixed)
            self._labels[by] = labels
        return self._colours[by]


def _handed_out(largest_first: list[str], known: dict[str, str], fixed: dict[str, str]) -> dict[str, str]:
    """Return the known colours, and one for each of the largest names that lacks it.

    Once the colours run out, they are taken from the names that are gone, and then from the smallest.
    """
    colours = {
        name: colour for name, colour in known.items() if colour not in (NEUTRAL, *fixed.values())
    } | fixed
    free = [colour for colour in SERIES if colour not in colours.values()]
    others = [name for name in largest_first if name not in fixed]
    room = len(set(SERIES) - set(fixed.values()))
    gone = [name for name in colours if name not in largest_first]
    givers = [name for name in (*gone, *reversed(others[room:])) if name in colours]
    for name in others[:room]:
        if name not in colours:
            colours[name] = free.pop(0) if free else colours.pop(givers.pop(0))
    return dict.fromkeys(largest_first, NEUTRAL) | colours
