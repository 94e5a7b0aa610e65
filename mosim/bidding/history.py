"""The History sheet by day, and the part of it that is known at a day's gate closure."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..faults import Fault, InputError, warning
from ..language import tr
from ..market.settings import hours_in_day
from ..sheets.cells import CellError, Unreadable
from ..sheets.settings import read_date
from ..sheets.table import Table
from .constants import missing_series
from .sheets import INTERCEPT, SERIES, SLOPE
from .study import Study

ONE_DAY = dt.timedelta(days=1)
GATE_CLOSURE = 12
"""The hour of the day before at which offers are due."""
FEWEST_DAYS = 7
_LONGEST_GAP = 3
"""Hours. A longer gap is refused, and not interpolated."""
_CLOCK_CHANGE = 2
"""The hour of the clock that is skipped in spring, and repeated in autumn."""


def clock_hours(day: dt.date) -> Ints:
    """Return the hour of the clock, from 0, at which each of a day's hours begins.

    >>> clock_hours(dt.date(2025, 3, 30))[:4].tolist(), clock_hours(dt.date(2025, 10, 26))[:4].tolist()
    ([0, 1, 3, 4], [0, 1, 2, 2])
    """
    repeats = np.ones(24, dtype=np.int64)
    repeats[_CLOCK_CHANGE] += hours_in_day(day) - 24
    return np.repeat(np.arange(24), repeats)


def history_faults(table: Table) -> Iterator[Fault]:
    seen = set()
    for row in np.flatnonzero(table.is_filled("date") & table.is_filled("hour")):
        cell = table["date"][row]
        hour = table["hour"][row]
        try:
            if isinstance(cell, Unreadable):
                raise CellError(cell.cause)
            day = read_date(cell)
        except CellError as error:
            yield Fault(table.place(row, "date"), tr("Date: {error}", error=error))
            continue
        hours = hours_in_day(day)
        if hours == 23 and hour == 24:
            message = tr("The clocks went forward on {day}, so its hours are numbered from 1 to 23.", day=day)
            yield Fault(table.place(row, "hour"), message)
        elif hour % 1 or not 1 <= hour <= hours:
            yield Fault(
                table.place(row, "hour"),
                tr("{day} has hours 1 to {hours}, and no hour {hour:g}.", day=day, hours=hours, hour=hour),
            )
        elif (day, hour) in seen:
            message = tr(
                "Hour {hour:g} of {day} is given twice. Number that day's hours from 1 to {hours}.",
                hour=hour,
                day=day,
                hours=hours,
            )
            yield Fault(table.place(row, "hour"), message)
        seen.add((day, hour))


def last_days(table: Table, count: int) -> list[dt.date]:
    """Return the latest dates that can be read."""
    days = set()
    for cell in set(table["date"]):
        with suppress(CellError):
            days.add(read_date(cell))
    return sorted(days)[-count:]


@dataclass(frozen=True, eq=False)
class Past:
    """What is known at gate closure, on days of 24 hours."""

    days: list[dt.date]
    series: dict[int, Floats]
    """The hourly values of each series that has a column. Balancing stops at gate closure."""
    remarks: list[Fault]


class History:
    """The history of a study that has passed its checks."""

    def __init__(self, study: Study) -> None:
        self._study = study
        table = study.history
        self.place = study.place_of(table)
        self.prices: dict[dt.date, Floats] = {}
        """For each day, by series and hour. NaN is a gap."""
        values = np.array([table.measured(column.key) for column in SERIES])
        for row in np.flatnonzero(~table.is_blank()):
            day = read_date(table["date"][row])
            if day not in self.prices:
                self.prices[day] = np.full((len(SERIES), hours_in_day(day)), np.nan)
            self.prices[day][:, int(table["hour"][row]) - 1] = values[:, row]

    def refusal(self, message: str) -> InputError:
        return InputError([Fault(self.place, message)])

    def counts(self, day: dt.date) -> bool:
        """Return whether a day is used: any day, unless the study leaves the weekends out."""
        return day.weekday() < 5 or self._study.chosen.weekdays_only == "no"

    def days_from(self, first: dt.date, last: dt.date) -> list[dt.date]:
        """Return the days that count, from `first` to `last` inclusive."""
        days = [first + offset * ONE_DAY for offset in range((last - first).days + 1)]
        return [day for day in days if self.counts(day)]

    def day_to_bid_for(self) -> dt.date:
        last = max(self.prices)
        # Three days reach from a Friday to the Monday.
        day = self._study.chosen.day or self.days_from(last + ONE_DAY, last + 3 * ONE_DAY)[0]
        if not self.counts(day):
            raise self.refusal(
                tr("{day} is at a weekend. Choose another Day, or turn Weekdays only off.", day=day)
            )
        return day

    def known_before(self, day: dt.date) -> Past:
        """Return the latest days of the history, as far as they are known when this day's offers are due."""
        earlier = self.days_from(min(self.prices), day - ONE_DAY)
        days = earlier[-self._study.chosen.history_days :]
        if len(days) < FEWEST_DAYS:
            message = tr(
                "The history is too short: a fit needs {needed} days before {day}, and it has {count}.",
                needed=FEWEST_DAYS,
                day=day,
                count=len(days),
            )
            raise self.refusal(message)
        remarks = []
        for past in days:
            if (hours := hours_in_day(past)) != 24:
                message = tr(
                    "The clocks changed on {day}. Its {hours} hours are fitted as 24.", day=past, hours=hours
                )
                remarks.append(warning(self.place, message))
        known = np.hstack([self.by_the_clock(past) for past in days])
        missing = missing_series(self._study, self._study.history)
        series = {}
        for index, column in enumerate(SERIES):
            if index in missing:
                continue
            values = known[index]
            # Day-ahead and AGC prices are published a day ahead, but balancing prices only as the hours pass.
            if column in (INTERCEPT, SLOPE) and days[-1] == day - ONE_DAY:
                hours_still_to_come = 24 - GATE_CLOSURE
                values = values[:-hours_still_to_come]
            series[index] = self._with_gaps_filled(values, column.label, days, remarks)
        return Past(days, series, remarks)

    def by_the_clock(self, day: dt.date) -> Floats:
        """Return a day as 24 hours: a repeated hour is averaged, a skipped one is its neighbours' mean."""
        prices = np.full((len(SERIES), 24), np.nan)
        if day not in self.prices:
            return prices
        own = self.prices[day]
        prices[:, clock_hours(day)] = own
        if hours_in_day(day) == 23:
            prices[:, _CLOCK_CHANGE] = own[:, [_CLOCK_CHANGE - 1, _CLOCK_CHANGE]].mean(axis=1)
        elif hours_in_day(day) == 25:
            prices[:, _CLOCK_CHANGE] = own[:, [_CLOCK_CHANGE, _CLOCK_CHANGE + 1]].mean(axis=1)
        return prices

    def _with_gaps_filled(
        self, values: Floats, title: str, days: list[dt.date], remarks: list[Fault]
    ) -> Floats:
        """Interpolate over short gaps, adding a warning for each to `remarks`. Refuse a long one."""
        is_gap = np.isnan(values)
        starts_and_ends = np.flatnonzero(np.diff(is_gap, prepend=False, append=False))
        for start, end in starts_and_ends.reshape(-1, 2):
            day = days[start // 24]
            hour = start % 24
            length = end - start
            if length > _LONGEST_GAP:
                raise self.refusal(
                    tr(
                        "{series} has a gap of {length} hours from {hour:02}:00 on {day}. "
                        "Fill it in, or change Day or Days to fit so that the fit leaves it out.",
                        series=title,
                        length=length,
                        hour=hour,
                        day=day,
                    )
                )
            message = tr(
                "{series} has a gap of {length} h from {hour:02}:00 on {day}, which is interpolated.",
                series=title,
                length=length,
                hour=hour,
                day=day,
            )
            remarks.append(warning(self.place, message))
        return np.asarray(np.interp(np.arange(len(values)), np.flatnonzero(~is_gap), values[~is_gap]))
