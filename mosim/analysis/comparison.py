"""Two results side by side: how prices moved, and who gains and loses."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, objects, ratio
from ..language import N_, tr
from ..market.what_if import NOTE_OPENINGS
from ..result import Result
from .gains import gain_table, units_with_other_bids
from .summary import summary
from .tables import Field, period_field, price
from .unfinished import is_finished


def describe(result: Result) -> str:
    settings = result.settings
    what_ifs = [note.rstrip(".") for note in settings.notes if note.startswith(NOTE_OPENINGS)]
    return "; ".join(
        [
            result.book.title,
            ", ".join(map(tr, (settings.rules, settings.price_rule, settings.settlement))),
            *what_ifs[-1:],
            *([tr("not proved the best")] if not is_finished(result) else []),
        ]
    )


@dataclass(frozen=True)
class Comparison:
    """Zones, units and agents are paired by name. One that a result lacks has nothing there."""

    pinned: Result
    present: Result

    @property
    def zones(self) -> list[str]:
        return sorted({*self.pinned.auction.zones, *self.present.auction.zones})

    def prices(self, result: Result, zone: str) -> Floats:
        """Return one result's prices in the present one's periods, over the longer of the two days.

        An hour's price holds in each of its quarters, and quarters give their hour their mean.
        It is NaN where the result has none.
        """
        length = self.present.settings.period_minutes
        longest = max(
            own.auction.periods * own.settings.period_minutes for own in (self.pinned, self.present)
        )
        by_minute = np.full(math.ceil(longest / length) * length, np.nan)
        if zone in result.auction.zones:
            own = result.outcome.prices[result.auction.zones.index(zone)]
            own = np.repeat(own, result.settings.period_minutes)
            by_minute[: len(own)] = own
        by_period = by_minute.reshape(-1, length)
        return ratio(np.nansum(by_period, axis=1), (~np.isnan(by_period)).sum(axis=1)).round(9)

    def price_table(self) -> list[Field]:
        fields = []
        for zone in self.zones:
            before, after = self.prices(self.pinned, zone), self.prices(self.present, zone)
            fields += [
                price(tr("{zone} pinned", zone=zone), before),
                price(tr("{zone} present", zone=zone), after),
                price(tr("{zone} change", zone=zone), after - before),
            ]
        return [period_field(self.present, np.arange(len(fields[0].values))), *fields]

    def day_table(self) -> list[Field]:
        sides = [
            {
                (f.title, f.measure): f.value
                for f in summary(result)
                if not isinstance(f.value, str) and f.measure[:3] in ("EUR", "MWh")
            }
            for result in (self.pinned, self.present)
        ]
        keys = list(sides[0] | sides[1])
        before, after = (np.array([side.get(key, np.nan) for key in keys], dtype=float) for side in sides)
        rebid = self._measured_by_other_bids()
        notes = [tr("Measured against different bids") if title in rebid else "" for title, _ in keys]
        return [
            Field(N_("The day"), objects(f"{title} ({measure})" for title, measure in keys)),
            Field(N_("Pinned"), before, decimals=2),
            Field(N_("Present"), after, decimals=2),
            Field(N_("Change"), after - before, decimals=2),
            Field(N_("Note"), objects(notes)),
        ]

    def _measured_by_other_bids(self) -> set[str]:
        """Return the titles of the day's figures that change with the bids that they are measured against."""
        rebid = units_with_other_bids(self.pinned, self.present)
        titles = set()
        for result in (self.pinned, self.present):
            units = result.auction.units
            for name, sells in zip(units.name, units.sells, strict=True):
                if name in rebid:
                    titles |= {tr("Producer surplus" if sells else "Consumer surplus"), tr("Welfare")}
        return titles

    def gain_table(self, by: str) -> list[Field]:
        return gain_table(self.pinned, self.present, by)
