"""The four price series of the day to bid for, forecast from what is known at gate closure."""

import datetime as dt
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats
from ..faults import Fault, warning
from ..language import tr
from ..progress import Progress, unwatched
from . import arima
from .constants import with_constants
from .history import History, Past, clock_hours
from .sheets import INTERCEPT, SERIES, SLOPE
from .study import Study

_STEEPEST = np.log(1e3)
"""The logarithm of the largest size that a drawn slope may have."""


@dataclass(frozen=True, eq=False)
class Forecast:
    study: Study
    day: dt.date
    past: Past
    fits: tuple[arima.Fit, ...]
    """Of the day-ahead price, the AGC price, the intercept's premium, and the log of the slope's size."""
    remarks: tuple[Fault, ...]

    def prices(self, modelled: Floats) -> Floats:
        """Turn the four modelled series into prices, over the hours that the day really has."""
        day_ahead, agc, premium, log_steepness = modelled[..., clock_hours(self.day)]
        day_ahead = day_ahead.round(2)
        agc = np.maximum(agc, 0).round(2)
        intercept = (day_ahead + premium).round(2)
        slope = -np.exp(np.minimum(log_steepness, _STEEPEST))
        prices = np.array([day_ahead, agc, intercept, slope])
        return with_constants(self.study, self.study.history, prices)

    def quantile(self, deviations: float) -> Floats:
        """Return each series, by hour, so many standard deviations from its median."""
        spread = np.array([fit.deviation for fit in self.fits])
        # The intercept is the day-ahead price plus an independent premium, so their variances add up.
        # `prices` adds the day-ahead price's own move, which leaves this much for the premium.
        spread[2] = np.hypot(spread[0], spread[2]) - spread[0]
        return self.prices(np.array([fit.mean for fit in self.fits]) + deviations * spread)


def forecast(study: Study, progress: Progress = unwatched) -> Forecast:
    """Fit a model to each series of a study's history. The study must have passed its checks."""
    history = History(study)
    day = history.day_to_bid_for()
    past = history.known_before(day)
    remarks = list(past.remarks)
    if (hours := len(clock_hours(day))) != 24:
        message = tr("The clocks change on {day}, so it has {hours} hours of offers.", day=day, hours=hours)
        remarks.append(warning(history.place, message))
    fits = []
    for index, column in enumerate(SERIES):
        if index not in past.series:
            # `Forecast.prices` puts the user's constant in its place.
            fits.append(arima.constant(0))
            continue
        orders = getattr(study.chosen, f"{column.key}_model")
        doing = tr("Fitting the model of {series}", series=column.label)
        on_step = partial(progress, doing, index / len(SERIES))
        on_step()
        try:
            fit = arima.fit(_to_model(past, index), orders, study.chosen.fit_iterations, on_step)
        except arima.NoFit:
            message = tr(
                "The model {orders} of {series} cannot be fitted to the days before {day}. "
                "Choose lower orders or more days in Settings.",
                orders=orders,
                series=column.label,
                day=day,
            )
            raise history.refusal(message) from None
        if not fit.converged:
            message = tr(
                "The fit of {series} before {day} did not converge, so its forecast is doubtful. "
                "Choose lower orders, more days or more Fit iterations in Settings.",
                series=column.label,
                day=day,
            )
            remarks.append(warning(history.place, message))
        fits.append(fit)
    return Forecast(study, day, past, tuple(fits), tuple(remarks))


def _to_model(past: Past, series: int) -> Floats:
    """Return a series in the form that is modelled, which `Forecast.prices` undoes.

    The intercept follows the day-ahead price, so only its premium is modelled. The logarithm of the slope's
    size keeps every drawn slope negative.
    """
    values = past.series[series]
    if SERIES[series] is INTERCEPT:
        return values - past.series[0][: len(values)]
    if SERIES[series] is SLOPE:
        return np.log(-values)
    return values
