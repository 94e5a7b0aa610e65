"""A study's settings, read from the Settings sheet."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..language import later, tr
from ..market import cells
from ..market.cells import CellError
from ..market.faults import Fault, warning
from ..market.settings import NOTE, Setting, choice_setting, number_between, read_date
from ..market.table import Table


class Orders(NamedTuple):
    """ARIMA (p,d,q)(P,D,Q), with a season of 24 hours."""

    hourly: tuple[int, ...]
    daily: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.hourly}{self.daily}".replace(" ", "")


@dataclass(frozen=True)
class Settings:
    name: str = ""
    day: dt.date | None = None
    weekdays_only: str = "no"
    history_days: int = 28
    day_ahead_model: Orders = Orders((1, 0, 1), (2, 0, 1))  # noqa: RUF009
    agc_model: Orders = Orders((5, 0, 1), (1, 0, 1))  # noqa: RUF009
    intercept_model: Orders = Orders((1, 0, 2), (1, 0, 1))  # noqa: RUF009
    slope_model: Orders = Orders((2, 0, 1), (1, 0, 1))  # noqa: RUF009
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


def _orders(cell: object) -> Orders:
    text = cells.as_text(cell)
    found = re.fullmatch(r"\((\d),([0-2]),(\d)\)\(([0-3]),([01]),([0-3])\)(?:24)?", "".join(text.split()))
    if not found:
        raise CellError(
            tr("'{text}' is not a model such as (1,0,1)(2,0,1). The largest is (9,2,9)(3,1,3).", text=text)
        )
    orders = tuple(map(int, found.groups()))
    return Orders(orders[:3], orders[3:])


def _yes_or_no(cell: object) -> str:
    return "yes" if cells.as_flag(cell) else "no"


def _count(key: str, title: str, least: int, most: int, help: str) -> Setting:
    return Setting(key, title, number_between(least, most, whole=True), help)


_MONEY = number_between(-1e6, 1e6)

SETTINGS = (
    Setting("name", "Name", cells.as_text, later("The company. It is the agent of the submitted bids.")),
    Setting("day", "Day", read_date, later("The day to bid for. If blank, the one after the history.")),
    Setting(
        "weekdays_only", later("Weekdays only"), _yes_or_no, later("Leave the weekends out."), ("yes", "no")
    ),
    _count(
        "history_days",
        later("Days to fit"),
        7,
        366,
        later("How many of the latest days the models are fitted to."),
    ),
    Setting(
        "day_ahead_model",
        later("Day-ahead model"),
        _orders,
        later("ARIMA (p,d,q)(P,D,Q) with a season of 24 hours."),
    ),
    Setting("agc_model", later("AGC model"), _orders, later("The same for the AGC price.")),
    Setting(
        "intercept_model",
        later("Intercept model"),
        _orders,
        later("For the intercept less the day-ahead price."),
    ),
    Setting("slope_model", later("Slope model"), _orders, later("For the logarithm of the slope's size.")),
    _count(
        "fit_iterations",
        later("Fit iterations"),
        1,
        10_000,
        later("A fit that needs more has not converged."),
    ),
    Setting(
        "agc_constant",
        later("AGC price (EUR/MW)"),
        number_between(0, 1e6),
        later("Used if that column is empty."),
    ),
    Setting(
        "intercept_constant",
        later("Balancing premium (EUR/MWh)"),
        _MONEY,
        later("Added to the day-ahead price if the intercept's column is empty."),
    ),
    Setting(
        "slope_constant",
        later("Balancing slope (EUR/MWh2)"),
        number_between(-1e3, 0),
        later("Used if that column is empty."),
    ),
    _count("seed", later("Seed"), 0, 10**9, later("The same seed gives the same scenarios.")),
    _count(
        "samples",
        later("Paths sampled"),
        1,
        2000,
        later("At each branching of the tree, before the reduction."),
    ),
    _count(
        "day_ahead_kept", later("Day-ahead scenarios"), 1, 100, later("How many day-ahead paths are kept.")
    ),
    _count("agc_kept", later("AGC scenarios"), 1, 20, later("How many are kept for each day-ahead path.")),
    _count(
        "balancing_kept", later("Balancing scenarios"), 1, 20, later("How many are kept for each AGC path.")
    ),
    choice_setting(
        "formulation",
        later("Formulation"),
        later("In listing, no market's power is negative."),
        later("slides"),
        later("listing"),
    ),
    choice_setting(
        "method",
        later("Method"),
        later("All units at once, or one unit at a time."),
        later("direct"),
        later("descent"),
    ),
    Setting(
        "gap",
        later("Gap (%)"),
        number_between(0, 100),
        later("If blank, 0 for a small study and 1 for any other."),
    ),
    Setting(
        "time_limit",
        later("Time limit (s)"),
        number_between(0.01, 1e6),
        later("For the solver, in each optimisation."),
    ),
    Setting(
        "risk_weight",
        later("Risk weight"),
        number_between(0, 0.99),
        later("The weight of CVaR against expected profit."),
    ),
    Setting(
        "confidence",
        later("Confidence (%)"),
        number_between(1, 99.9),
        later("At 90, CVaR is the mean of the worst 10 %."),
    ),
)
SETTING = {setting.key: setting for setting in SETTINGS}

_BY_TITLE = {cells.folded(title): own for own in SETTINGS for title in (own.title, own.title.split("(")[0])}


def setting_named(title: str) -> Setting | None:
    return _BY_TITLE.get(cells.folded(title.replace("€", "EUR")))


def setting_row(table: Table, key: str) -> int | None:
    named = [setting_named(title) for title in table["setting"]]
    return named.index(SETTING[key]) if SETTING[key] in named else None


def read_settings(table: Table) -> tuple[Settings, list[Fault]]:
    """Return the settings, with the default for any that is faulty, and the faults."""
    values: dict[str, Any] = {"notes": ()}
    faults = []
    for row in (table.is_filled("setting") & table.is_filled("value")).nonzero()[0]:
        title, cell = table["setting"][row], table["value"][row]
        if cells.folded(title) == cells.folded(NOTE):
            values["notes"] += (cells.as_text(cell),)
        elif not (setting := setting_named(title)):
            faults.append(
                warning(table.place(row, "setting"), tr("A study has no setting '{title}'.", title=title))
            )
        elif setting_row(table, setting.key) != row:
            faults.append(
                Fault(table.place(row, "setting"), tr("{setting} is given twice.", setting=tr(setting.title)))
            )
        else:
            try:
                if isinstance(cell, cells.Unreadable):
                    raise CellError(cell.cause)
                values[setting.key] = setting.read(cell)
            except CellError as error:
                faults.append(Fault(table.place(row, "value"), f"{tr(setting.title)}: {error}"))
    return Settings(**values), faults
