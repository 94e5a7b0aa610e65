"""Draw a three-stage tree from a forecast: day-ahead paths, then AGC paths, then balancing paths."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..language import tr
from ..progress import Progress, unwatched
from .arima import Fit
from .forecast import Forecast
from .reduction import fast_forward
from .settings import StudySettings
from .tree import Tree

_DAY_AHEAD = slice(0, 1)
_AGC = slice(1, 2)
_BALANCING = slice(2, 4)
"""Like the two above, which of the forecast's series a stage draws."""


class _Branching(NamedTuple):
    branches: list[tuple[Floats, float]]
    """The paths that are kept, by series and hour, each with its probability."""
    distance: float


def sample_tree(
    forecast: Forecast, chosen: StudySettings, progress: Progress = unwatched
) -> tuple[Tree, float]:
    """Return the reduced tree, and the distance of its day-ahead paths from those sampled, in EUR/MWh.

    The scenario "D2 G1 B3" takes day-ahead path 2, then AGC path 1 of that, then balancing path 3 of that.
    """
    names = []
    probability = []
    modelled = []
    root = _draw(forecast.fits[_DAY_AHEAD], chosen, chosen.day_ahead_kept, node=())
    for d, (day_ahead, day_ahead_chance) in enumerate(root.branches, 1):
        after_day_ahead = _draw(forecast.fits[_AGC], chosen, chosen.agc_kept, node=(d,))
        for g, (agc, agc_chance) in enumerate(after_day_ahead.branches, 1):
            progress(tr("Drawing and reducing the scenarios"), d / len(root.branches))
            after_agc = _draw(forecast.fits[_BALANCING], chosen, chosen.balancing_kept, node=(d, g))
            for b, (balancing, balancing_chance) in enumerate(after_agc.branches, 1):
                names.append(f"D{d} G{g} B{b}")
                probability.append(day_ahead_chance * agc_chance * balancing_chance)
                modelled.append(np.vstack([day_ahead, agc, balancing]))
    prices = forecast.prices(np.stack(modelled, axis=1))
    return Tree(tuple(names), np.array(probability), prices), root.distance


def _draw(fits: Sequence[Fit], chosen: StudySettings, count: int, node: tuple[int, ...]) -> _Branching:
    """Draw many paths of a stage's series, and keep `count`. `node` numbers the branches that lead here."""
    # Each node has its own stream, so that keeping more paths leaves the earlier branches as they were.
    random = np.random.default_rng([chosen.seed, len(node), *node])
    paths = np.stack([fit.sample(random, chosen.samples) for fit in fits], axis=1)
    # Balancing has two series in different measures, and each counts by its own spread.
    scale = np.array([[fit.deviation.mean() or 1] for fit in fits]) if len(fits) > 1 else 1
    rows = (paths / scale).reshape(chosen.samples, -1)
    equal_chances = np.full(chosen.samples, 1 / chosen.samples)
    kept, shares, distance = fast_forward(rows, equal_chances, count)
    return _Branching(list(zip(paths[kept], shares.tolist(), strict=True)), distance)
