"""Two results side by side: how prices moved, and who gains and loses."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, objects, ratio
from ..language import N_, tr
from ..market.setting_words import choice_title
from ..market.what_if import NOTE_OPENINGS
from ..result import Result
from .companies import company_title
from .gains import gain_table, units_with_other_bids
from .summary import summary
from .tables import Field, period_field, price
from .unfinished import is_finished


def describe(result: Result) -> str:
    """Return what sets a result apart, in one line: its book, its rules and its last what-if."""
    settings = result.settings
    choices = (settings.rules, settings.price_rule, settings.settlement)
    what_ifs = [note.rstrip(".") for note in settings.notes if note.startswith(NOTE_OPENINGS)]
    parts = [result.book.title, *map(choice_title, choices), *what_ifs[-1:]]
    if not is_finished(result):
        parts.append(tr("not proved the best"))
    return "; ".join(parts)


def _day_figures(result: Result) -> dict[tuple[str, str], float]:
    """Return the summary's amounts, prices and energies, by title and measure."""
    return {
        (figure.title, figure.measure): figure.value
        for figure in summary(result)
        if not isinstance(figure.value, str) and figure.measure.startswith(("EUR", "MWh"))
    }


@dataclass(frozen=True)
class Comparison:
    """Zones, units and agents are paired by name. One that a result lacks has nothing there."""

    base: Result
    present: Result

    @property
    def results(self) -> tuple[Result, Result]:
        """The base, and then the present one."""
        return self.base, self.present

    @property
    def zones(self) -> list[str]:
        return sorted({*self.base.auction.zones, *self.present.auction.zones})

    def prices(self, result: Result, zone: str) -> Floats:
        """Return one result's prices in the present one's periods, over the longer of the two days.

        An hour's price holds in each of its quarters, and quarters give their hour their mean.
        It is NaN where the result has none.
        """
        length = self.present.settings.period_minutes
        longest = max(own.auction.periods * own.settings.period_minutes for own in self.results)
        by_minute = np.full(math.ceil(longest / length) * length, np.nan)
        if zone in result.auction.zones:
            own = result.outcome.prices[result.auction.zones.index(zone)]
            own = np.repeat(own, result.settings.period_minutes)
            by_minute[: len(own)] = own
        by_period = by_minute.reshape(-1, length)
        priced_minutes = np.count_nonzero(~np.isnan(by_period), axis=1)
        return ratio(np.nansum(by_period, axis=1), priced_minutes).round(9)

    def price_table(self) -> list[Field]:
        fields = []
        for zone in self.zones:
            before = self.prices(self.base, zone)
            after = self.prices(self.present, zone)
            fields += [
                price(tr("{zone} base", zone=zone), before),
                price(tr("{zone} present", zone=zone), after),
                price(tr("{zone} change", zone=zone), after - before),
            ]
        return [period_field(self.present, np.arange(len(fields[0].values))), *fields]

    def day_table(self) -> list[Field]:
        base = _day_figures(self.base)
        present = _day_figures(self.present)
        keys = list(base | present)
        before = np.array([base.get(key, np.nan) for key in keys], dtype=float)
        after = np.array([present.get(key, np.nan) for key in keys], dtype=float)
        rebid = self._measured_by_other_bids()
        notes = [tr("Measured against different bids") if title in rebid else "" for title, _ in keys]
        return [
            Field(N_("The day"), objects(f"{title} ({measure})" for title, measure in keys)),
            Field(N_("Base"), before, decimals=2),
            Field(N_("Present"), after, decimals=2),
            Field(N_("Change"), after - before, decimals=2),
            *([Field(N_("Note"), objects(notes))] if any(notes) else []),
        ]

    def _measured_by_other_bids(self) -> set[str]:
        """Return the titles of the day's figures that change with the bids that they are measured against."""
        rebid = units_with_other_bids(self.base, self.present)
        titles = set()
        for result in self.results:
            units = result.auction.units
            for name, sells in zip(units.name, units.sells, strict=True):
                if name in rebid:
                    titles |= {tr("Producer surplus" if sells else "Consumer surplus"), tr("Welfare")}
        return titles

    def company_gains(self) -> list[Field]:
        """Return the gains by company group, or by agent if the present book has no groups."""
        return self.gain_table(company_title(self.present.auction))

    def gain_table(self, by: str) -> list[Field]:
        return gain_table(self.base, self.present, by)
