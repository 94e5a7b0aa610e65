"""The user's constants, which stand in for price series that are missing."""

from collections.abc import Iterator

from ..arrays import Floats
from ..faults import Fault, warning
from ..language import tr
from ..sheets.table import Table
from .settings import SETTING
from .sheets import DAY_AHEAD, INTERCEPT, SERIES
from .study import Study


def missing_series(study: Study, table: Table) -> dict[int, float | None]:
    """Return the constant, if one is set, for each series whose column is empty, by its place in `SERIES`.

    No constant stands in for the day-ahead price.
    """
    constants = {}
    for index, column in enumerate(SERIES):
        is_typed = table.is_filled(column.key) | table.is_unread(column.key)
        if column is not DAY_AHEAD and not is_typed.any():
            constants[index] = getattr(study.chosen, f"{column.key}_constant")
    return constants


def with_constants(study: Study, table: Table, prices: Floats) -> Floats:
    """Fill in the missing series of prices whose first axis is the series."""
    prices = prices.copy()
    for index, constant in missing_series(study, table).items():
        prices[index] = constant
        if SERIES[index] is INTERCEPT:
            # Its constant is a premium over the day-ahead price.
            prices[index] += prices[0]
    return prices


def constant_faults(study: Study, table: Table) -> Iterator[Fault]:
    place = study.place_of(table)
    for index, constant in missing_series(study, table).items():
        column = SERIES[index]
        setting = tr(SETTING[f"{column.key}_constant"].title)
        if constant is None:
            message = tr(
                "{series} is missing. Fill in its column, or the setting {setting}.",
                series=column.label,
                setting=setting,
            )
            yield Fault(place, message)
        else:
            message = tr(
                "{series} is missing, so the constant {constant:g} of {setting} is used.",
                series=column.label,
                constant=constant,
                setting=setting,
            )
            yield warning(place, message)
