"""A real day's result beside what the operator published."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, objects
from ..language import N_, tr
from ..market.groups import is_guess_note
from ..result import Result
from .summary import audit_verdict
from .tables import Field, price
from .tolerances import HALF_A_CENT

_A_LOT = 0.1 + 1e-6
"""In MWh: the operator publishes its programme to a tenth."""


@dataclass(frozen=True, eq=False)
class Accuracy:
    """Small enough to pass between processes. Prices are by zone and period, NaN where there is none."""

    date: dt.date | None
    rules: str
    zones: tuple[str, ...]
    prices: Floats
    official: Floats
    differences: list[Field] | None
    """The unit-periods that are off by more than 0.1 MWh. None without the official programme."""
    unit_periods: int
    """In which a unit bid, or is in the official programme."""
    verdict: str
    passed_audit: bool
    notes: tuple[str, ...]

    @property
    def errors(self) -> Floats:
        return self.prices - self.official

    @property
    def exact_periods(self) -> int:
        """How many have the official price to the cent in every zone that has one."""
        return int(is_exact(self.prices, self.official).sum())

    @property
    def mean_error(self) -> float:
        """The mean absolute error, in EUR/MWh."""
        errors = np.abs(self.errors[~np.isnan(self.errors)])
        return round(float(errors.mean()), 6) if len(errors) else np.nan

    @property
    def share_within(self) -> float:
        """The per cent of unit-periods within 0.1 MWh of the official programme."""
        if self.differences is None:
            return np.nan
        off = len(self.differences[0].values)
        return 100 - 100 * off / max(self.unit_periods, 1)

    def as_dict(self) -> dict[str, Any]:
        def by_zone(prices: Floats) -> dict[str, list[float | None]]:
            return {
                zone: [None if np.isnan(value) else value for value in own.tolist()]
                for zone, own in zip(self.zones, prices, strict=True)
                if not np.isnan(own).all()
            }

        return {
            "date": str(self.date),
            "prices": by_zone(self.prices),
            "official": by_zone(self.official),
            "exact_periods": self.exact_periods,
            "mean_error": None if np.isnan(self.mean_error) else self.mean_error,
            "notes": list(self.notes),
        }

    def price_table(self) -> list[Field]:
        fields = [Field(N_("Period"), np.arange(self.prices.shape[1]) + 1, decimals=0)]
        for zone, simulated, official in zip(self.zones, self.prices, self.official, strict=True):
            fields += [
                price(tr("{zone} simulated", zone=zone), simulated),
                price(tr("{zone} official", zone=zone), official),
                price(tr("{zone} error", zone=zone), simulated - official),
            ]
        return fields


def official_prices(result: Result) -> Floats:
    """Return them by the result's zones and periods, with NaN where there is none."""
    auction = result.auction
    published = result.book.published
    official = np.full(result.outcome.prices.shape, np.nan)
    if not published:
        return official
    for zone, prices in published.prices.items():
        if zone in auction.zones and len(prices) == auction.periods:
            official[auction.zones.index(zone)] = prices
    return official


def is_exact(prices: Floats, official: Floats) -> Bools:
    """By period: whether it has the official price to the cent in every zone that has one."""
    known = ~np.isnan(official)
    agrees = np.abs(prices - official) < HALF_A_CENT
    return np.asarray(known.any(axis=0) & (agrees | ~known).all(axis=0))


def accuracy(result: Result, with_units: bool = True) -> Accuracy:
    published = result.book.published
    official = official_prices(result)
    differences = None
    unit_periods = 0
    if with_units and published and published.programme:
        official_energy = _official_energy(result, published.programme())
        differences = _difference_table(result, official_energy)
        unit_periods = _count_unit_periods(result, official_energy)
    return Accuracy(
        date=result.settings.date,
        rules=result.settings.rules,
        zones=result.auction.zones,
        prices=result.outcome.prices,
        official=official,
        differences=differences,
        unit_periods=unit_periods,
        verdict=_verdict(result),
        passed_audit=result.passed_audit,
        notes=_notes(result, official),
    )


def _verdict(result: Result) -> str:
    verdict = tr("Audit {verdict}", verdict=audit_verdict(result))
    optimum = result.outcome.optimum
    if optimum and not optimum.is_proved:
        verdict += tr("; not proved, gap {gap:,.0f} EUR", gap=optimum.gap)
    return verdict


def _notes(result: Result, official: Floats) -> tuple[str, ...]:
    # A replay shows no groups.
    notes = [note for note in result.settings.notes if not is_guess_note(note)]
    if np.isnan(official).all():
        notes.append(tr("No official prices were found, so there is nothing to compare with."))
    for warning in result.warnings:
        if warning.is_prominent or not warning.place.cell:
            notes.append(warning.message)
    return tuple(notes)


def _official_energy(result: Result, programme: Mapping[str, Floats]) -> Floats:
    """Return the official programme in MWh, by the result's units and periods. Purchases are positive too."""
    units = result.auction.units
    official = np.zeros_like(result.accounts.energy)
    for name, energies in programme.items():
        if name in units.index and len(energies) == result.auction.periods:
            official[units.index[name]] = np.abs(energies)
    return official


def _count_unit_periods(result: Result, official: Floats) -> int:
    blocks = result.auction.blocks
    is_counted = (official > 0) | (result.accounts.energy > 0)
    is_counted[blocks.unit, blocks.period] = True
    return int(is_counted.sum())


def _difference_table(result: Result, official: Floats) -> list[Field]:
    """One row for each unit and period that is off by more than a lot, the largest difference first."""
    simulated = result.accounts.energy
    difference = simulated - official
    unit, period = np.nonzero(np.abs(difference) > _A_LOT)
    fields = [
        Field(N_("Unit"), result.auction.units.name[unit]),
        Field(N_("Period"), period + 1, decimals=0),
        Field(N_("Simulated"), simulated[unit, period], "MWh", 1),
        Field(N_("Official"), official[unit, period], "MWh", 1),
        Field(N_("Difference"), difference[unit, period], "MWh", 1),
    ]
    order = np.argsort(-np.abs(difference[unit, period]), kind="stable")
    return [field.take(order) for field in fields]


def day_table(days: list[Accuracy]) -> list[Field]:
    return [
        Field(N_("Day"), objects(str(day.date) for day in days)),
        Field(N_("Periods"), np.array([day.prices.shape[1] for day in days], dtype=np.int64), decimals=0),
        Field(
            N_("Exact to the cent"),
            np.array([day.exact_periods for day in days], dtype=np.int64),
            decimals=0,
        ),
        Field(N_("Mean error"), np.array([day.mean_error for day in days], dtype=float), "EUR/MWh", 3),
        Field(N_("Units within 0.1 MWh"), np.array([day.share_within for day in days], dtype=float), "%", 2),
        Field(N_("Verdict"), objects(day.verdict for day in days)),
    ]
