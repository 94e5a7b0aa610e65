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
from .constants import missing_series, with_constants
from .history import History, Past, clock_hours
from .sheets import INTERCEPT, SERIES, SLOPE
from .study import Study

_STEEPEST = np.log(1e3)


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
        day_ahead, agc, premium, size = modelled[..., clock_hours(self.day)]
        day_ahead = day_ahead.round(2)
        slope = -np.exp(np.minimum(size, _STEEPEST))
        prices = np.array([day_ahead, np.maximum(agc, 0).round(2), (day_ahead + premium).round(2), slope])
        return with_constants(self.study, self.study.history, prices)

    def quantile(self, deviations: float) -> Floats:
        """Return each series, by hour, so many standard deviations from its median."""
        spread = np.array([fit.deviation for fit in self.fits])
        # The intercept is the sum of two independent series.
        spread[2] = np.hypot(spread[0], spread[2]) - spread[0]
        return self.prices(np.array([fit.mean for fit in self.fits]) + deviations * spread)


def forecast(study: Study, progress: Progress = unwatched) -> Forecast:
    history, chosen = History(study), study.chosen
    day = history.day_to_bid_for()
    past, fits = history.known_before(day), []
    remarks = list(past.remarks)
    if (hours := len(clock_hours(day))) != 24:
        remarks.append(
            warning(
                history.place,
                tr("The clocks change on {day}, so it has {hours} hours of offers.", day=day, hours=hours),
            )
        )
    for index, column in enumerate(SERIES):
        if index in missing_series(study, study.history):
            fits.append(arima.constant(0))
            continue
        values, orders = past.series[index], getattr(chosen, f"{column.key}_model")
        if column is INTERCEPT:
            values = values - past.series[0][: len(values)]
        elif column is SLOPE:
            values = np.log(-values)
        on_step = partial(
            progress, tr("Fitting the model of {series}", series=column.label), index / len(SERIES)
        )
        on_step()
        try:
            fits.append(arima.fit(values, orders, chosen.fit_iterations, on_step))
        except arima.NoFit:
            raise history.refusal(
                tr(
                    "The model {orders} of {series} cannot be fitted to the days before {day}. "
                    "Choose lower orders or more days in Settings.",
                    orders=orders,
                    series=column.label,
                    day=day,
                )
            ) from None
        if not fits[-1].converged:
            message = tr(
                "The fit of {series} before {day} did not converge, so its forecast is doubtful. "
                "Choose lower orders, more days or more Fit iterations in Settings.",
                series=column.label,
                day=day,
            )
            remarks.append(warning(history.place, message))
    return Forecast(study, day, past, tuple(fits), tuple(remarks))
