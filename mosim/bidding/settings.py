"""A study's settings, read from the Settings sheet."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import NamedTuple

from ..faults import Fault
from ..language import N_, tr
from ..sheets import cells
from ..sheets.cells import CellError
from ..sheets.settings import Setting, choice_setting, number_between, read_date, read_values
from ..sheets.table import Table


class ArimaOrders(NamedTuple):
    """ARIMA (p,d,q)(P,D,Q), with a season of 24 hours.

    The model uses the last p values and the last q shocks, of a series that is differenced d times. P, D and
    Q say the same in steps of a day.
    """

    hourly: tuple[int, ...]
    daily: tuple[int, ...]

    @property
    def has_differences(self) -> bool:
        return self.hourly[1] > 0 or self.daily[1] > 0

    def __str__(self) -> str:
        return f"{self.hourly}{self.daily}".replace(" ", "")


@dataclass(frozen=True)
class StudySettings:
    """What the Settings sheet chooses. `SETTINGS` says what each one means."""

    name: str = ""
    day: dt.date | None = None
    weekdays_only: str = "no"
    history_days: int = 28
    day_ahead_model: ArimaOrders = ArimaOrders((1, 0, 1), (2, 0, 1))  # noqa: RUF009
    agc_model: ArimaOrders = ArimaOrders((5, 0, 1), (1, 0, 1))  # noqa: RUF009
    intercept_model: ArimaOrders = ArimaOrders((1, 0, 2), (1, 0, 1))  # noqa: RUF009
    slope_model: ArimaOrders = ArimaOrders((2, 0, 1), (1, 0, 1))  # noqa: RUF009
    fit_iterations: int = 200
    agc_constant: float | None = None
    intercept_constant: float | None = None
    slope_constant: float | None = None
    seed: int = 1
    samples: int = 200
    day_ahead_kept: int = 10
    agc_kept: int = 3
    balancing_kept: int = 3
    formulation: str = "slides"
    method: str = "direct"
    gap: float | None = None
    """In per cent. None for the exact optimum of a small programme, and 1 % of any other."""
    time_limit: float = 60.0
    risk_weight: float = 0.0
    confidence: float = 90.0
    notes: tuple[str, ...] = ()


def _orders(cell: object) -> ArimaOrders:
    text = cells.as_text(cell)
    found = re.fullmatch(r"\((\d),([0-2]),(\d)\)\(([0-3]),([01]),([0-3])\)(?:24)?", "".join(text.split()))
    if not found:
        raise CellError(
            tr("'{text}' is not a model such as (1,0,1)(2,0,1). The largest is (9,2,9)(3,1,3).", text=text)
        )
    orders = tuple(map(int, found.groups()))
    return ArimaOrders(orders[:3], orders[3:])


def _yes_or_no(cell: object) -> str:
    return "yes" if cells.as_flag(cell) else "no"


def _count(key: str, title: str, least: int, most: int, help: str) -> Setting:
    return Setting(key, title, number_between(least, most, whole=True), help)


SETTINGS = (
    Setting("name", "Name", cells.as_text, N_("The company. It is the agent of the submitted bids.")),
    Setting("day", "Day", read_date, N_("The day to bid for. If blank, the one after the history.")),
    Setting("weekdays_only", N_("Weekdays only"), _yes_or_no, N_("Leave the weekends out."), ("yes", "no")),
    _count(
        "history_days",
        N_("Days to fit"),
        7,
        366,
        N_("How many of the latest days the models are fitted to."),
    ),
    Setting(
        "day_ahead_model",
        N_("Day-ahead model"),
        _orders,
        N_("ARIMA (p,d,q)(P,D,Q) with a season of 24 hours."),
    ),
    Setting("agc_model", N_("AGC model"), _orders, N_("The same for the AGC price.")),
    Setting(
        "intercept_model",
        N_("Intercept model"),
        _orders,
        N_("For the intercept less the day-ahead price."),
    ),
    Setting("slope_model", N_("Slope model"), _orders, N_("For the logarithm of the slope's size.")),
    _count(
        "fit_iterations",
        N_("Fit iterations"),
        1,
        10_000,
        N_("A fit that needs more has not converged."),
    ),
    Setting(
        "agc_constant",
        N_("AGC price (EUR/MW)"),
        number_between(0, 1e6),
        N_("Used if that column is empty."),
    ),
    Setting(
        "intercept_constant",
        N_("Balancing premium (EUR/MWh)"),
        number_between(-1e6, 1e6),
        N_("Added to the day-ahead price if the intercept's column is empty."),
    ),
    Setting(
        "slope_constant",
        N_("Balancing slope (EUR/MWh2)"),
        number_between(-1e3, 0),
        N_("Used if that column is empty."),
    ),
    _count("seed", N_("Seed"), 0, 10**9, N_("The same seed gives the same scenarios.")),
    _count(
        "samples",
        N_("Paths sampled"),
        1,
        2000,
        N_("At each branching of the tree, before the reduction."),
    ),
    _count("day_ahead_kept", N_("Day-ahead scenarios"), 1, 100, N_("How many day-ahead paths are kept.")),
    _count("agc_kept", N_("AGC scenarios"), 1, 20, N_("How many are kept for each day-ahead path.")),
    _count("balancing_kept", N_("Balancing scenarios"), 1, 20, N_("How many are kept for each AGC path.")),
    choice_setting(
        "formulation",
        N_("Formulation"),
        N_("In listing, no market's power is negative."),
        N_("slides"),
        N_("listing"),
    ),
    choice_setting(
        "method",
        N_("Method"),
        N_("All units at once, or one unit at a time."),
        N_("direct"),
        N_("descent"),
    ),
    Setting(
        "gap",
        N_("Gap (%)"),
        number_between(0, 100),
        N_("If blank, 0 for a small study and 1 for any other."),
    ),
    Setting(
        "time_limit",
        N_("Time limit (s)"),
        number_between(0.01, 1e6),
        N_("For the solver, in each optimisation."),
    ),
    Setting(
        "risk_weight",
        N_("Risk weight"),
        number_between(0, 0.99),
        N_("The weight of CVaR against expected profit."),
    ),
    Setting(
        "confidence",
        N_("Confidence (%)"),
        number_between(1, 99.9),
        N_("At 90, CVaR is the mean of the worst 10 %."),
    ),
)
SETTING = {setting.key: setting for setting in SETTINGS}


def read_settings(table: Table) -> tuple[StudySettings, list[Fault]]:
    """Return the settings, with the default for any that is faulty, and the faults."""
    values, faults = read_values(table, SETTINGS, unknown=N_("A study has no setting '{title}'."))
    return StudySettings(**values), faults
