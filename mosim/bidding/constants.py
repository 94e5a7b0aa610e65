"""The user's constants, which stand in for price series that are missing."""

from collections.abc import Iterator

from ..arrays import Floats
from ..faults import Fault, warning
from ..language import tr
from ..sheets.table import Table
from .settings import SETTING
from .sheets import INTERCEPT, SERIES
from .study import Study


def missing_series(study: Study, table: Table) -> dict[int, float | None]:
    """Return the constant for each of the later markets' series whose column is empty."""
    return {
        index: getattr(study.chosen, f"{column.key}_constant")
        for index, column in enumerate(SERIES)
        if index and not (table.is_filled(column.key) | table.is_unread(column.key)).any()
    }


def with_constants(study: Study, table: Table, prices: Floats) -> Floats:
    """Fill in the missing series of prices whose first axis is the series."""
    prices = prices.copy()
    for index, constant in missing_series(study, table).items():
        prices[index] = constant
        if SERIES[index] is INTERCEPT:
            prices[index] += prices[0]
    return prices


def constant_faults(study: Study, table: Table) -> Iterator[Fault]:
    place = study.place_of(table)
    for index, constant in missing_series(study, table).items():
        title, setting = SERIES[index].label, tr(SETTING[f"{SERIES[index].key}_constant"].title)
        if constant is None:
            yield Fault(
                place,
                tr(
                    "{series} is missing. Fill in its column, or the setting {setting}.",
                    series=title,
                    setting=setting,
                ),
            )
        else:
            yield warning(
                place,
                tr(
                    "{series} is missing, so the constant {constant:g} of {setting} is used.",
                    series=title,
                    constant=constant,
                    setting=setting,
                ),
            )
