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


def clock_hours(day: dt.date) -> Ints:
    """Return the hour of the clock, from 0, at which each of a day's hours begins."""
    times = np.ones(24, dtype=np.int64)
    times[2] += hours_in_day(day) - 24
    return np.repeat(np.arange(24), times)


def history_faults(table: Table) -> Iterator[Fault]:
    seen = set()
    for row in np.flatnonzero(table.is_filled("date") & table.is_filled("hour")):
        cell, hour = table["date"][row], table["hour"][row]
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
        self._study, table = study, study.history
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
        return day.weekday() < 5 or self._study.chosen.weekdays_only == "no"

    def days_from(self, first: dt.date, last: dt.date) -> list[dt.date]:
        return list(filter(self.counts, (first + n * ONE_DAY for n in range((last - first).days + 1))))

    def day_to_bid_for(self) -> dt.date:
        last = max(self.prices)
        day = self._study.chosen.day or self.days_from(last + ONE_DAY, last + 3 * ONE_DAY)[0]
        if not self.counts(day):
            raise self.refusal(
                tr("{day} is at a weekend. Choose another Day, or turn Weekdays only off.", day=day)
            )
        return day

    def known_before(self, day: dt.date) -> Past:
        days = self.days_from(min(self.prices), day - ONE_DAY)[-self._study.chosen.history_days :]
        if len(days) < FEWEST_DAYS:
            raise self.refusal(
                tr(
                    "The history is too short: a fit needs {needed} days before {day}, and it has {count}.",
                    needed=FEWEST_DAYS,
                    day=day,
                    count=len(days),
                )
            )
        remarks = [
            warning(
                self.place,
                tr("The clocks changed on {day}. Its {hours} hours are fitted as 24.", day=odd, hours=hours),
            )
            for odd in days
            if (hours := hours_in_day(odd)) != 24
        ]
        known = np.hstack([self.by_the_clock(past) for past in days])
        missing, series = missing_series(self._study, self._study.history), {}
        for index, column in enumerate(SERIES):
            if index not in missing:
                # Day-ahead and AGC prices are published a day ahead. Balancing prices may come later.
                is_cut = column in (INTERCEPT, SLOPE) and days[-1] == day - ONE_DAY
                values = known[index, : GATE_CLOSURE - 24] if is_cut else known[index]
                series[index] = self._bridged(values, column.label, days, remarks)
        return Past(days, series, remarks)

    def by_the_clock(self, day: dt.date) -> Floats:
        """Return a day as 24 hours: a repeated hour is averaged, a skipped one is its neighbours' mean."""
        prices = np.full((len(SERIES), 24), np.nan)
        with suppress(KeyError):
            own = self.prices[day]
            prices[:, clock_hours(day)] = own
            if own.shape[1] != 24:
                prices[:, 2] = own[:, 1:3].mean(axis=1) if own.shape[1] == 23 else own[:, 2:4].mean(axis=1)
        return prices

    def _bridged(self, values: Floats, title: str, days: list[dt.date], remarks: list[Fault]) -> Floats:
        is_gap = np.isnan(values)
        for start, end in np.flatnonzero(np.diff(is_gap, prepend=False, append=False)).reshape(-1, 2):
            day, hour, length = days[start // 24], start % 24, end - start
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
