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
from .forecast import Forecast
from .history import History, clock_hours
from .methods import linearise
from .problem import Problem
from .run import as_certain, best_plan, build_problem, gap_warnings, solve_or_refuse
from .study import Study
from .tree import certain


class BackTestDay(NamedTuple):
    """A day's profits in EUR, and mean absolute errors of its day-ahead price in EUR/MWh.

    `back_test` explains the three ways to bid. The fields are the keys of the JSON.
    """

    date: dt.date
    eem: float
    dem: float
    deu: float
    forecast_error: float
    yesterday_error: float


@dataclass(frozen=True, eq=False)
class BackTest:
    days: tuple[BackTestDay, ...]
    warnings: tuple[Fault, ...]

    def table(self) -> list[Field]:
        """Return a row for each day, and a last one with the total profits and the mean errors."""
        profits = np.array([(day.eem, day.dem, day.deu) for day in self.days])
        profits = np.vstack([profits, profits.sum(axis=0)])
        errors = np.array([(day.forecast_error, day.yesterday_error) for day in self.days])
        errors = np.vstack([errors, errors.mean(axis=0)])
        return [
            Field(N_("Day"), objects([*(str(day.date) for day in self.days), tr("All days")])),
            *map(euros, ("EEM", "DEM", "DEU"), profits.T),
            *map(price, (N_("Forecast error"), N_("Same as yesterday")), errors.T),
        ]

    def as_dict(self) -> dict[str, Any]:
        return {"days": [day._asdict() | {"date": day.date.isoformat()} for day in self.days]}


def back_test(study: Study, first: dt.date, last: dt.date, *, progress: Progress = unwatched) -> BackTest:
    """Compare three ways to bid on each day from `first` to `last` of the study's history.

    EEM offers the stochastic curves, DEM the quantities for the mean prices of all three markets, and DEU
    those for the mean day-ahead price alone. All then trade AGC and balancing knowing their actual prices.
    """
    # Given scenarios would be used in place of the history, so they are left out.
    study = replace(study, scenarios=Study().scenarios)
    warnings = study_faults(study)
    refuse_errors(warnings)
    history = History(study)
    dates = history.days_from(first, last)
    if not dates:
        raise history.refusal(tr("There is no day to test from {first} to {last}.", first=first, last=last))
    # A day that lacks prices is refused now, and not after the days before it have been optimised.
    actual = [_actual_prices(study, history, date) for date in dates]
    days = []
    for index, (date, prices) in enumerate(zip(dates, actual, strict=True)):
        day, own_warnings = _test_day(study, date, prices, _dated(progress, date, index / len(dates)))
        days.append(day)
        warnings += own_warnings
    return BackTest(tuple(days), tuple(dict.fromkeys(warnings)))


def _dated(progress: Progress, date: dt.date, share: float) -> Progress:
    """Return the progress of one day, which names it and stays at this share of the whole."""
    return lambda doing, _: progress(f"{date}: {doing}", share)


def _test_day(
    study: Study, date: dt.date, actual: Floats, progress: Progress
) -> tuple[BackTestDay, list[Fault]]:
    problem, forecast, warnings = build_problem(study.with_setting("day", date), progress)
    assert forecast
    stochastic = best_plan(problem, tr("Optimising the offers"), progress)
    warnings += [replace(fault, message=f"{date}: {fault.message}") for fault in gap_warnings(stochastic)]
    mean = as_certain(problem, problem.tree.mean())
    deterministic = best_plan(mean, tr("Optimising for the mean prices"), progress)
    day_ahead_alone = _day_ahead_alone(mean, progress)
    day = BackTestDay(
        date,
        eem=_settled(problem, offer_curves(stochastic.plan), actual, progress),
        dem=_settled(problem, offer_curves(deterministic.plan), actual, progress),
        deu=_settled(problem, day_ahead_alone, actual, progress),
        forecast_error=_mean_error(forecast.quantile(0)[0], actual[0]),
        yesterday_error=_mean_error(_last_known_prices(forecast), actual[0]),
    )
    return day, warnings


def _last_known_prices(forecast: Forecast) -> Floats:
    """Return the day-ahead prices of the history's last day, over the hours of the day to bid for."""
    last_day = forecast.past.series[0][-24:]
    return last_day[clock_hours(forecast.day)]


def _mean_error(guess: Floats, actual: Floats) -> float:
    return float(np.abs(guess - actual).mean())


def _actual_prices(study: Study, history: History, date: dt.date) -> Floats:
    known = history.prices.get(date)
    if known is None or np.isnan(prices := with_constants(study, study.history, known)).any():
        raise history.refusal(
            tr("{day} cannot be tested, since the history lacks some or all of its prices.", day=date)
        )
    return prices


def _day_ahead_alone(mean: Problem, progress: Progress) -> tuple[OfferCurves, ...]:
    """Return the best offers of a company that neither regulates nor trades in balancing."""
    linear = linearise(_with_free_balancing(mean), progress)
    linear.hold(np.concatenate([linear.regulates.ravel(), linear.balancing]), 0)
    doing = tr("Optimising for the day-ahead market alone")
    return offer_curves(solve_or_refuse(linear, mean.chosen.time_limit, doing, progress).plan)


def _settled(problem: Problem, curves: tuple[OfferCurves, ...], actual: Floats, progress: Progress) -> float:
    """Return what these curves earn at the actual prices, if the later markets are then traded at best."""
    known = as_certain(problem, certain(actual))
    linear = linearise(_with_free_balancing(known), progress)
    sold = np.column_stack([hour.at(cleared) for hour, cleared in zip(curves, actual[0], strict=True)])
    linear.hold(linear.offer, sold[:, None, :])
    doing = tr("Settling at the actual prices")
    return solve_or_refuse(linear, problem.chosen.time_limit, doing, progress).plan.expected_profit


def _with_free_balancing(problem: Problem) -> Problem:
    """Actual prices may take a sale that no power path of the listing can deliver."""
    return replace(problem, chosen=replace(problem.chosen, formulation="slides"))
