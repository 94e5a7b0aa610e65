"""The back-test: make each past day's offers as of its gate closure, and settle them at its actual prices."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..analysis.tables import Field, euros, price
from ..arrays import Floats, objects
from ..faults import Fault, refuse_errors
from ..language import N_, tr
from ..progress import Progress, unwatched
from .checks import study_faults
from .constants import with_constants
from .curves import OfferCurves, offer_curves
from .history import History, clock_hours
from .methods import linearise
from .problem import Problem
from .run import as_certain, best_plan, pose, shortcomings, solve_or_refuse
from .study import Study
from .tree import certain


class Day(NamedTuple):
    """Profits in EUR, and mean absolute errors of the day-ahead price in EUR/MWh."""

    date: dt.date
    eem: float
    dem: float
    deu: float
    forecast_error: float
    yesterday_error: float


@dataclass(frozen=True, eq=False)
class BackTest:
    days: tuple[Day, ...]
    warnings: tuple[Fault, ...]

    def table(self) -> list[Field]:
        """Return a row for each day, and a last one with the total profits and the mean errors."""
        figures = np.array([day[1:] for day in self.days])
        figures = np.vstack([figures, [*figures[:, :3].sum(axis=0), *figures[:, 3:].mean(axis=0)]])
        return [
            Field(N_("Day"), objects([*(str(day.date) for day in self.days), tr("All days")])),
            *map(euros, ("EEM", "DEM", "DEU"), figures.T[:3]),
            *map(price, (N_("Forecast error"), N_("Same as yesterday")), figures.T[3:]),
        ]

    def as_dict(self) -> dict[str, Any]:
        return {"days": [day._asdict() | {"date": day.date.isoformat()} for day in self.days]}


def back_test(study: Study, first: dt.date, last: dt.date, *, progress: Progress = unwatched) -> BackTest:
    """Compare three ways to bid on each day from `first` to `last` of the study's history.

    EEM offers the stochastic curves, DEM the quantities for the mean prices of all three markets, and DEU
    those for the mean day-ahead price alone. All then trade AGC and balancing knowing their actual prices.
    """
    study = replace(study, scenarios=Study().scenarios)
    refuse_errors(warnings := study_faults(study))
    history = History(study)
    dates = history.days_from(first, last)
    if not dates:
        raise history.refusal(tr("There is no day to test from {first} to {last}.", first=first, last=last))
    actual = [_actual_prices(study, history, date) for date in dates]
    days = []
    for index, (date, prices) in enumerate(zip(dates, actual, strict=True)):

        def report(doing: str, _: float, index: int = index) -> None:
            progress(f"{dates[index]}: {doing}", index / len(dates))

        problem, foreseen, remarks = pose(study.with_setting("day", date), report)
        assert foreseen
        stochastic = best_plan(problem, tr("Optimising the offers"), report)
        warnings += remarks + [replace(f, message=f"{date}: {f.message}") for f in shortcomings(stochastic)]
        mean = as_certain(replace(problem, tree=problem.tree.mean()))
        rivals = offer_curves(best_plan(mean, tr("Optimising for the mean prices"), report).plan)
        offered = offer_curves(stochastic.plan), rivals, _day_ahead_alone(mean, report)
        eem, dem, deu = (_settled(problem, curves, prices, report) for curves in offered)
        guesses = foreseen.quantile(0)[0], foreseen.past.series[0][-24:][clock_hours(date)]
        errors = [float(np.abs(guess - prices[0]).mean()) for guess in guesses]
        days.append(Day(date, eem, dem, deu, *errors))
    return BackTest(tuple(days), tuple(dict.fromkeys(warnings)))


def _actual_prices(study: Study, history: History, date: dt.date) -> Floats:
    known = history.prices.get(date)
    if known is None or np.isnan(prices := with_constants(study, study.history, known)).any():
        raise history.refusal(
            tr("{day} cannot be tested, since the history lacks some or all of its prices.", day=date)
        )
    return prices


def _day_ahead_alone(mean: Problem, progress: Progress) -> tuple[OfferCurves, ...]:
    linear = linearise(_with_free_balancing(mean), progress)
    linear.hold(np.concatenate([linear.regulates.ravel(), linear.balancing]), 0)
    doing = tr("Optimising for the day-ahead market alone")
    return offer_curves(solve_or_refuse(linear, mean.chosen.time_limit, doing, progress).plan)


def _settled(problem: Problem, curves: tuple[OfferCurves, ...], actual: Floats, progress: Progress) -> float:
    linear = linearise(_with_free_balancing(as_certain(replace(problem, tree=certain(actual)))), progress)
    sold = np.column_stack([hour.at(cleared) for hour, cleared in zip(curves, actual[0], strict=True)])
    linear.hold(linear.offer, sold[:, None, :])
    doing = tr("Settling at the actual prices")
    return solve_or_refuse(linear, problem.chosen.time_limit, doing, progress).plan.expected_profit


def _with_free_balancing(problem: Problem) -> Problem:
    """Actual prices may take a sale that no power path of the listing can deliver."""
    return replace(problem, chosen=replace(problem.chosen, formulation="slides"))
