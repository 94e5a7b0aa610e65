"""A period in words. One of 60 minutes is called an hour. Periods count from 0 here, and from 1 in text."""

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
