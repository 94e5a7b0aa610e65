"""A period in words. One of 60 minutes is called an hour. Periods count from 0 here, and from 1 in text."""

import datetime as dt
from zoneinfo import ZoneInfo

from ..arrays import Index
from ..language import N_, tr
from .settings import Settings


def period_title(settings: Settings) -> str:
    """Return the English title of a column or an axis."""
    return N_("Hour") if settings.period_minutes == 60 else N_("Period")


def period_label(settings: Settings, period: Index) -> str:
    """Return "Hour 7", to stand alone."""
    return f"{tr(period_title(settings))} {period + 1}"


def in_period(settings: Settings, period: Index) -> str:
    """Return "hour 7", to follow "in" in a sentence. In Spanish it has its article."""
    return tr("hour {number}" if settings.period_minutes == 60 else "period {number}", number=period + 1)


def clock_time(settings: Settings, period: Index) -> str:
    """Return the time at which a period starts, on a Spanish clock.

    >>> clock_time(Settings(), 19), clock_time(Settings(period_minutes=15), 5)
    ('19:00', '01:15')

    A dated book follows the change of the clocks, so this day's third hour starts at three:

    >>> clock_time(Settings(date=dt.date(2025, 3, 30)), 2)
    '03:00'
    """
    minutes = int(period) * settings.period_minutes
    if settings.date is None:
        return f"{minutes // 60 % 24:02}:{minutes % 60:02}"
    spain = ZoneInfo("Europe/Madrid")
    midnight = dt.datetime.combine(settings.date, dt.time(), spain)
    # Time is added in UTC, which has no hour that is skipped or repeated.
    start = midnight.astimezone(dt.UTC) + dt.timedelta(minutes=minutes)
    return f"{start.astimezone(spain):%H:%M}"


def timed_label(settings: Settings, period: Index) -> str:
    """Return "Hour 20 (19:00)"."""
    return f"{period_label(settings, period)} ({clock_time(settings, period)})"
