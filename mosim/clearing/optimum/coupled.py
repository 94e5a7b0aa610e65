"""Which things are coupled, directly or through others."""

import numpy as np

from ...arrays import Ints


def coupled_labels(count: int, pairs: list[tuple[Ints, Ints]]) -> Ints:
    """Return, for each of `count` things, the lowest number that these pairs join it to."""
    ends = np.hstack([np.reshape(np.broadcast_arrays(*pair), (2, -1)) for pair in pairs])
    label = np.arange(count)
    while (label[ends[0]] != label[ends[1]]).any():
        lower = label[ends].min(axis=0)
        np.minimum.at(label, ends[0], lower)
        np.minimum.at(label, ends[1], lower)
    return label
