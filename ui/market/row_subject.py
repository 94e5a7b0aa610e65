"""What the rows of a result's table stand for, so that a click on one can choose it."""

from collections.abc import Sequence
from enum import Enum, auto

from mosim.analysis.companies import AGENT, GROUP
from mosim.analysis.tables import Field


class RowSubject(Enum):
    AGENT = auto()
    GROUP = auto()
    UNIT = auto()
    PERIOD = auto()


_BY_TITLE = {
    AGENT: RowSubject.AGENT,
    GROUP: RowSubject.GROUP,
    "Unit": RowSubject.UNIT,
    "Hour": RowSubject.PERIOD,
    "Period": RowSubject.PERIOD,
}


def row_subject(fields: Sequence[Field]) -> RowSubject | None:
    """The first column says it, by its untranslated title. Return None for rows that cannot be chosen."""
    return _BY_TITLE.get(fields[0].title) if fields else None
