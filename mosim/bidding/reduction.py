"""Scenario reduction by fast forward selection."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .tree import Tree


class Selection(NamedTuple):
    kept: Ints
    probability: Floats
    """Each path that is dropped gives its probability to the nearest one that is kept."""
    distance: float
    """The Kantorovich distance from all the paths, with the root mean square between two paths."""


def fast_forward(paths: Floats, probability: Floats, count: int) -> Selection:
    """Keep, one at a time, the path that most lowers the distance. Equal paths are kept once."""
    from scipy.spatial.distance import cdist

    apart = cdist(paths, paths) / np.sqrt(paths.shape[1])
    nearest, kept = np.full(len(paths), np.inf), list[int]()
    while len(kept) < count and nearest.any():
        kept.append(int((probability @ np.minimum(apart, nearest[:, None])).argmin()))
        nearest = np.minimum(nearest, apart[:, kept[-1]])
    shares = np.bincount(apart[:, kept].argmin(axis=1), probability, len(kept))
    return Selection(np.array(kept), shares.astype(float), float(probability @ nearest))


def reduced(tree: Tree, count: int) -> tuple[Tree, float]:
    """Return a tree with fewer day-ahead paths, each with all of its branches, and its distance."""
    weights = np.bincount(tree.path, tree.probability).astype(float)
    selection = fast_forward(tree.prices[0, np.unique(tree.path, return_index=True)[1]], weights, count)
    factor = np.zeros(len(weights))
    factor[selection.kept] = selection.probability / weights[selection.kept]
    probability = tree.probability * factor[tree.path]
    kept = np.flatnonzero(probability)
    names = tuple(tree.names[index] for index in kept)
    return Tree(names, probability[kept], tree.prices[:, kept]), selection.distance
