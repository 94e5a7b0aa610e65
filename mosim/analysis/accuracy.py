"""A real day's result beside what the operator published."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, objects
from ..language import N_, tr
from ..result import Result
from .summary import audit_verdict
from .tables import Field, price

A_CENT = 0.005
_A_LOT = 0.1 + 1e-6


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
        return (
            np.nan
            if self.differences is None
            else 100 - 100 * len(self.differences[0].values) / max(self.unit_periods, 1)
        )

    def as_dict(self) -> dict[str, Any]:
        def by_zone(prices: Floats) -> dict[str, list[float | None]]:
            return {
                zone: [None if np.isnan(p) else p for p in own.tolist()]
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
    auction, published = result.auction, result.book.published
    official = np.full(result.outcome.prices.shape, np.nan)
    for zone, prices in published.prices.items() if published else ():
        if zone in auction.zones and len(prices) == auction.periods:
            official[auction.zones.index(zone)] = prices
    return official


def is_exact(prices: Floats, official: Floats) -> Bools:
    """By period: whether it has the official price to the cent in every zone that has one."""
    known = ~np.isnan(official)
    agrees = np.abs(prices - official) < A_CENT
    return np.asarray(known.any(axis=0) & (agrees | ~known).all(axis=0))


def accuracy(result: Result, with_units: bool = True) -> Accuracy:
    auction, published, optimum = result.auction, result.book.published, result.outcome.optimum
    official = official_prices(result)
    notes = list(result.settings.notes)
    if np.isnan(official).all():
        notes.append(tr("No official prices were found, so there is nothing to compare with."))
    notes += [
        warning.message for warning in result.warnings if warning.is_prominent or not warning.place.cell
    ]
    differences, unit_periods = (
        _differences(result) if with_units and published and published.programme else (None, 0)
    )
    verdict = tr("Audit {verdict}", verdict=audit_verdict(result)) + (
        tr("; not proved, gap {gap:,.0f} EUR", gap=optimum.gap) if optimum and not optimum.is_proved else ""
    )
    return Accuracy(
        result.settings.date,
        result.settings.rules,
        auction.zones,
        result.outcome.prices,
        official,
        differences,
        unit_periods,
        verdict,
        result.passed_audit,
        tuple(notes),
    )


def _differences(result: Result) -> tuple[list[Field], int]:
    assert result.book.published and result.book.published.programme
    auction, units, programme = result.auction, result.auction.units, result.book.published.programme()
    simulated, official = result.accounts.energy, np.zeros_like(result.accounts.energy)
    for name, energies in programme.items():
        if name in units.index and len(energies) == auction.periods:
            official[units.index[name]] = np.abs(energies)
    counted = (official > 0) | (simulated > 0)
    counted[auction.blocks.unit, auction.blocks.period] = True
    unit, period = (np.abs(simulated - official) > _A_LOT).nonzero()
    order = np.argsort(-np.abs(simulated - official)[unit, period], kind="stable")
    at = unit[order], period[order]
    figures = (
        (N_("Simulated"), simulated[at]),
        (N_("Official"), official[at]),
        (N_("Difference"), (simulated - official)[at]),
    )
    fields = [
        Field(N_("Unit"), units.name[at[0]]),
        Field(N_("Period"), at[1] + 1, decimals=0),
        *(Field(title, values, "MWh", 1) for title, values in figures),
    ]
    return fields, int(counted.sum())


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
