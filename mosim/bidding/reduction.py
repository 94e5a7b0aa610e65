"""Scenario reduction: keep the few price paths that best stand for many.

Each path that is dropped is stood for by the nearest one that is kept, and gives it its probability. What
that loses is the Kantorovich distance:

    distance = the sum over all paths of probability * how far it is from the nearest path that is kept

Two paths are as far apart as the root mean square of their hourly differences.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .tree import Tree


class KeptPaths(NamedTuple):
    kept: Ints
    """The paths' positions, in the order in which they were chosen."""
    probability: Floats
    """Of each, with that of the paths that it stands for."""
    distance: float


def fast_forward(paths: Floats, probability: Floats, count: int) -> KeptPaths:
    """Fast forward selection: keep, one at a time, the path that most lowers the distance.

    Equal paths are kept once, so there may be fewer than `count`. Of these three of one hour, 12 is the best
    alone and 30 the best to add. Then 12 also stands for 10, which is 2 away with a probability of 0.25:

    >>> found = fast_forward(np.array([[10.0], [12.0], [30.0]]), np.array([0.25, 0.5, 0.25]), count=2)
    >>> found.kept.tolist(), found.probability.tolist(), found.distance
    ([1, 2], [0.75, 0.25], 0.5)
    """
    from scipy.spatial.distance import cdist

    apart = cdist(paths, paths) / np.sqrt(paths.shape[1])
    to_nearest_kept = np.full(len(paths), np.inf)
    kept = list[int]()
    while len(kept) < count and to_nearest_kept.any():
        distance_if_added = probability @ np.minimum(apart, to_nearest_kept[:, None])
        best = int(distance_if_added.argmin())
        kept.append(best)
        to_nearest_kept = np.minimum(to_nearest_kept, apart[:, best])
    nearest_kept = apart[:, kept].argmin(axis=1)
    shares = np.bincount(nearest_kept, weights=probability, minlength=len(kept))
    return KeptPaths(np.array(kept), shares.astype(float), float(probability @ to_nearest_kept))


def reduced(tree: Tree, count: int) -> tuple[Tree, float]:
    """Return a tree with fewer day-ahead paths, each with all of its branches, and its distance."""
    path_probability = np.bincount(tree.path, weights=tree.probability).astype(float)
    _, first_scenario = np.unique(tree.path, return_index=True)
    found = fast_forward(tree.day_ahead[first_scenario], path_probability, count)
    # The branches of a path that is kept share its new probability as they shared its old one.
    growth = np.zeros(len(path_probability))
    growth[found.kept] = found.probability / path_probability[found.kept]
    probability = tree.probability * growth[tree.path]
    scenarios = np.flatnonzero(probability)
    names = tuple(tree.names[scenario] for scenario in scenarios)
    return Tree(names, probability[scenarios], tree.prices[:, scenarios]), found.distance
