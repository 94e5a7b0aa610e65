"""Fit a seasonal ARIMA model to one hourly series, and draw its next day."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .settings import ArimaOrders


class NoFit(ArithmeticError):
    """The likelihood has no usable maximum."""


@dataclass(frozen=True, eq=False)
class Fit:
    """The next day's 24 hours are normal: the mean, plus the response to independent shocks."""

    mean: Floats
    response: Floats
    """By hour, and by the standard shock of each hour since the last one known."""
    converged: bool = True

    @property
    def deviation(self) -> Floats:
        return np.asarray(np.sqrt((self.response**2).sum(axis=1)))

    def sample(self, random: np.random.Generator, count: int) -> Floats:
        return self.mean + random.standard_normal((count, self.response.shape[1])) @ self.response.T


def constant(value: float) -> Fit:
    return Fit(np.full(24, value), np.zeros((24, 1)))


def fit(values: Floats, orders: ArimaOrders, iterations: int, on_step: Callable[[], None]) -> Fit:
    """Fit by maximum likelihood. `values` begin at a midnight, and may end within the day before."""
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    level, spread = values.mean(), values.std()
    if spread < 1e-9:
        return constant(level)
    ahead = 24 + -len(values) % 24
    model = SARIMAX(
        (values - level) / spread,
        order=orders.hourly,
        seasonal_order=(*orders.daily, 24),
        concentrate_scale=True,
    )
    # These recursions are several times faster on a long seasonal state, but need a stationary one.
    model.ssm.filter_chandrasekhar = not (orders.hourly[1] or orders.daily[1])
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            found, converged = model.start_params, True
            if len(found):
                best = model.fit(
                    disp=False,
                    maxiter=iterations,
                    low_memory=True,
                    cov_type="none",
                    factr=1e10,
                    callback=lambda _: on_step(),
                )
                found, converged = best.params, bool(best.mle_retvals["converged"])
            model.ssm.filter_chandrasekhar = False
            fitted = model.filter(found, cov_type="none")
            mean, weights = fitted.forecast(ahead), fitted.impulse_responses(ahead - 1)
            weights = weights * np.sqrt(fitted.scale)
        except (np.linalg.LinAlgError, ValueError) as error:
            raise NoFit from error
    if not (np.abs(np.concatenate([mean, weights])) < 100).all():
        raise NoFit
    lag = np.arange(ahead - 24, ahead)[:, None] - np.arange(ahead)
    return Fit(level + spread * mean[-24:], spread * np.where(lag >= 0, weights[lag], 0), converged)
