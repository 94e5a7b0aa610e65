"""Fit a seasonal ARIMA model to one hourly series, and draw its next day.

An ARIMA (autoregressive integrated moving average) model explains each hour by the hours before it, by the
same hours of the days before, and by a new random shock. However many terms it has, its forecast comes to

    value[t] = mean[t] + response[0] * shock[t] + response[1] * shock[t - 1] + ...

back to the first hour that is not yet known, where the shocks are independent and standard normal. A `Fit`
keeps just that, so drawing a day is one product of matrices.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Floats
from .settings import ArimaOrders

_DAY = 24
_FLAT = 1e-9
"""A series with a lower standard deviation is a constant."""
_ABSURD = 100
"""Standard deviations of the series. A forecast that goes this far comes from a fit that has failed."""


class NoFit(ArithmeticError):
    """The likelihood has no usable maximum."""


@dataclass(frozen=True, eq=False)
class Fit:
    """The next day's hours, as their means plus the response to independent shocks.

    Over two hours, a shock moves its own hour by 4 and the next by 3. So the second hour is less sure:

    >>> two_hours = Fit(mean=np.array([50.0, 60.0]), response=np.array([[4.0, 0.0], [3.0, 4.0]]))
    >>> two_hours.deviation.tolist()
    [4.0, 5.0]
    """

    mean: Floats
    response: Floats
    """By hour, and by the standard shock of each hour since the last one known."""
    converged: bool = True

    @property
    def deviation(self) -> Floats:
        """The standard deviation of each hour."""
        return np.asarray(np.sqrt((self.response**2).sum(axis=1)))

    def sample(self, random: np.random.Generator, count: int) -> Floats:
        """Return so many possible days, one in each row."""
        shocks = random.standard_normal((count, self.response.shape[1]))
        return self.mean + shocks @ self.response.T


def constant(value: float) -> Fit:
    return Fit(np.full(_DAY, value), np.zeros((_DAY, 1)))


def fit(values: Floats, orders: ArimaOrders, iterations: int, on_step: Callable[[], None]) -> Fit:
    """Fit by maximum likelihood. `values` begin at a midnight, and may end within the day before."""
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    level = values.mean()
    spread = values.std()
    if spread < _FLAT:
        return constant(level)
    hours_to_midnight = -len(values) % _DAY
    ahead = hours_to_midnight + _DAY
    model = SARIMAX(
        (values - level) / spread,
        order=orders.hourly,
        seasonal_order=(*orders.daily, _DAY),
        concentrate_scale=True,
    )
    # The search tries wild parameters, of which statsmodels and numpy warn. Only its result matters.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            parameters, converged = _most_likely(model, orders, iterations, on_step)
            fitted = model.filter(parameters, cov_type="none")
            mean = fitted.forecast(ahead)
            response_by_lag = fitted.impulse_responses(ahead - 1) * np.sqrt(fitted.scale)
        except (np.linalg.LinAlgError, ValueError) as error:
            raise NoFit from error
    if not (np.abs(np.concatenate([mean, response_by_lag])) < _ABSURD).all():
        raise NoFit
    # How long before each hour of the day each shock comes. One that comes later does not move it.
    lag = np.arange(hours_to_midnight, ahead)[:, None] - np.arange(ahead)
    response = np.where(lag >= 0, response_by_lag[lag], 0)
    return Fit(level + spread * mean[-_DAY:], spread * response, converged)


def _most_likely(
    model: Any, orders: ArimaOrders, iterations: int, on_step: Callable[[], None]
) -> tuple[Floats, bool]:
    """Return the model's best parameters, and whether the search for them converged."""
    start = model.start_params
    if not len(start):
        return start, True
    # These recursions are several times faster on a long seasonal state, but need a stationary one.
    model.ssm.filter_chandrasekhar = not orders.has_differences
    best = model.fit(
        disp=False,
        maxiter=iterations,
        low_memory=True,
        cov_type="none",
        factr=1e10,
        callback=lambda _: on_step(),
    )
    model.ssm.filter_chandrasekhar = False
    return best.params, bool(best.mle_retvals["converged"])
