"""Two results side by side: how prices moved, and who gains and loses."""

from dataclasses import dataclass

import numpy as np

from ..language import later, tr
from ..market.arrays import Floats, objects, positions
from ..market.what_if import NOTE_OPENINGS
from .result import Result
from .summary import summary
from .tables import Field, energy, euros, period_field, price, sum_by


def describe(result: Result) -> str:
    settings = result.settings
    what_ifs = [note.rstrip(".") for note in settings.notes if note.startswith(NOTE_OPENINGS)]
    return "; ".join(
        [
            result.book.title,
            ", ".join(map(tr, (settings.rules, settings.price_rule, settings.settlement))),
            *what_ifs[-1:],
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
        """Return one result's prices over the longer of the two days, with NaN where it has none."""
        prices = np.full(max(self.pinned.auction.periods, self.present.auction.periods), np.nan)
        if zone in result.auction.zones:
            prices[: result.auction.periods] = result.outcome.prices[result.auction.zones.index(zone)]
        return prices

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
        return [
            Field(later("The day"), objects(f"{title} ({measure})" for title, measure in keys)),
            Field(later("Pinned"), before, decimals=2),
            Field(later("Present"), after, decimals=2),
            Field(later("Change"), after - before, decimals=2),
        ]

    def gain_table(self, by: str) -> list[Field]:
        """One row for each "Agent" or "Unit", from the largest gain to the largest loss.

        A unit's gain is the change in its profit if it has a cost in both results, and else in its surplus.
        """
        results = (self.pinned, self.present)
        labels = [r.auction.units.agent if by == "Agent" else r.auction.units.name for r in results]
        names = sorted({*labels[0].tolist(), *labels[1].tolist()})
        uncosted = {name for r in results for name in r.auction.units.name[np.isnan(r.auction.units.cost)]}
        sums = []
        for result, label in zip(results, labels, strict=True):
            accounts, units = result.accounts, result.auction.units
            costed = np.array([name not in uncosted for name in units.name], dtype=bool)[:, None]
            figures = (accounts.energy, accounts.amount, np.where(costed, accounts.profit, accounts.surplus))
            sums.append(sum_by(positions(label, names), len(names), np.stack(figures, axis=1).sum(axis=2)))
        order = np.argsort((sums[0] - sums[1])[:, 2].round(6), kind="stable")
        before, after = sums[0][order].T, sums[1][order].T
        return [
            Field(by, objects(names)[order]),
            euros(later("Gain"), after[2] - before[2]),
            energy(self.present, later("Energy change"), after[0] - before[0]),
            euros(later("Amount change"), after[1] - before[1]),
            energy(self.pinned, later("Energy pinned"), before[0]),
            energy(self.present, later("Energy present"), after[0]),
            euros(later("Amount pinned"), before[1]),
            euros(later("Amount present"), after[1]),
        ]
