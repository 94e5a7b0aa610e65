"""Draw a three-stage tree from a forecast: day-ahead paths, then AGC paths, then balancing paths."""

import numpy as np

from ..arrays import Floats
from ..language import tr
from ..progress import Progress, unwatched
from .forecast import Forecast
from .reduction import fast_forward
from .settings import StudySettings
from .tree import Tree


def sample_tree(
    forecast: Forecast, chosen: StudySettings, progress: Progress = unwatched
) -> tuple[Tree, float]:
    """Return the reduced tree, and the distance of its day-ahead paths from those sampled, in EUR/MWh."""

    def branches(series: slice, count: int, *node: int) -> tuple[list[tuple[Floats, float]], float]:
        # Each node has its own stream, so that keeping more paths leaves the earlier branches as they were.
        random, fits = np.random.default_rng([chosen.seed, len(node), *node]), forecast.fits[series]
        paths = np.stack([fit.sample(random, chosen.samples) for fit in fits], axis=1)
        # Balancing has two series in different measures, and each counts by its own spread.
        scale = np.array([[fit.deviation.mean() or 1] for fit in fits]) if len(fits) > 1 else 1
        kept, shares, distance = fast_forward(
            (paths / scale).reshape(len(paths), -1), np.full(len(paths), 1 / len(paths)), count
        )
        return list(zip(paths[kept], shares.tolist(), strict=True)), distance

    names, probability, modelled = [], [], []
    first_stage, distance = branches(slice(0, 1), chosen.day_ahead_kept)
    for a, (day_ahead, first) in enumerate(first_stage, start=1):
        for b, (agc, second) in enumerate(branches(slice(1, 2), chosen.agc_kept, a)[0], start=1):
            progress(tr("Drawing and reducing the scenarios"), a / len(first_stage))
            for c, (balancing, third) in enumerate(branches(slice(2, 4), chosen.balancing_kept, a, b)[0], 1):
                names.append(f"D{a} G{b} B{c}")
                probability.append(first * second * third)
                modelled.append(np.vstack([day_ahead, agc, balancing]))
    return Tree(tuple(names), np.array(probability), forecast.prices(np.stack(modelled, axis=1))), distance
