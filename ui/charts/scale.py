"""Hold a chart's axes still, so that a change of the data is seen as a movement."""

from .pens import PaddedSpan, Span


def held(before: Span, wanted: Span) -> Span:
    """Return the range that an axis had, widened only at an end that the data has passed.

    >>> held((0, 100), (20, 60))
    (0, 100)
    >>> held((0, 100), (20, 130))
    (0, 130)
    """
    least, most = wanted.data if isinstance(wanted, PaddedSpan) else wanted
    low = wanted[0] if least < before[0] else before[0]
    high = wanted[1] if most > before[1] else before[1]
    return low, high


def is_lost_in(data: Span, axis: Span) -> bool:
    """Return whether data takes so little of an axis that it can hardly be read."""
    return data[1] - data[0] < (axis[1] - axis[0]) / 4
