"""The market's settings, read from the Market sheet."""

import datetime as dt
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from ..language import later, tr
from . import cells
from .arrays import WH
from .cells import CellError, Unreadable
from .faults import Fault, warning
from .table import Table

FORMAT_VERSION = 1
VERSION_SETTING = later("Format version")
NOTE = later("Note")


@dataclass(frozen=True)
class Settings:
    name: str = ""
    date: dt.date | None = None
    period_minutes: int = 60
    rules: str = "spanish"
    price_rule: str = ""
    """Blank for the rule set's own."""
    settlement: str = "uniform"
    ramp_rule: str = "step"
    indivisibility: str = "whole"
    max_blocks: int = 25
    energy_lot: float | None = None
    """In MWh. None for 0.1 MW over the period."""
    price_tick: float = 0.01
    price_floor: float = -500.0
    price_cap: float = 4000.0
    notes: tuple[str, ...] = ()

    @property
    def hours(self) -> float:
        """The length of a period."""
        return self.period_minutes / 60

    @property
    def lot(self) -> int:
        """The energy lot, in Wh."""
        return round((self.energy_lot or 0.1 * self.hours) * WH)

    @property
    def optimises(self) -> bool:
        return self.rules in ("welfare", "european")

    @property
    def price_rule_in_force(self) -> str:
        return "midpoint" if self.optimises else self.price_rule or "last-sell"

    @property
    def period_word(self) -> str:
        return tr("hour") if self.period_minutes == 60 else tr("period")


def hours_in_day(day: dt.date) -> int:
    """Return 23, 24 or 25: the length of a day in Spanish local time."""
    start = dt.datetime.combine(day, dt.time(), ZoneInfo("Europe/Madrid"))
    return round(((start + dt.timedelta(days=1)).timestamp() - start.timestamp()) / 3600)


@dataclass(frozen=True)
class Setting:
    """A row that the Market sheet may have."""

    key: str
    title: str
    read: Callable[[object], object]
    help: str
    choices: tuple[str, ...] = ()


def choice_setting(key: str, title: str, help: str, *choices: str) -> Setting:
    return Setting(key, title, lambda cell: cells.as_choice(cell, choices), help, choices)


def number_between(least: float, most: float, whole: bool = False) -> Callable[[object], float]:
    def read(cell: object) -> float:
        number = cells.as_number(cell)
        if not least <= number <= most or (whole and number % 1):
            raise CellError(
                tr(
                    "{number:.15g} is not a whole number from {least:.15g} to {most:.15g}."
                    if whole
                    else "{number:.15g} is not a number from {least:.15g} to {most:.15g}.",
                    number=number,
                    least=least,
                    most=most,
                )
            )
        return int(number) if whole else number

    return read


def _minutes(cell: object) -> int:
    return int(cells.as_choice(cell, ("60", "30", "15")))


def read_date(cell: object) -> dt.date:
    day = cells.as_datetime(cell).date()
    if not 1971 <= day.year <= 2999:
        raise CellError(tr("{day} is not between the years 1971 and 2999.", day=day))
    return day


SETTINGS = (
    Setting("name", later("Name"), cells.as_text, later("Shown in the window and in reports.")),
    Setting("date", later("Date"), read_date, later("Gives the day its 23, 24 or 25 hours.")),
    Setting(
        "period_minutes",
        later("Period minutes"),
        _minutes,
        later("15 for quarter hours."),
        ("60", "30", "15"),
    ),
    choice_setting(
        "rules",
        later("Rules"),
        later("Simple ignores every condition."),
        later("simple"),
        later("spanish"),
        later("welfare"),
        later("european"),
    ),
    choice_setting(
        "price_rule",
        later("Price rule"),
        later("If blank, that of the rule set."),
        later("last-sell"),
        later("midpoint"),
    ),
    choice_setting(
        "settlement",
        later("Settlement"),
        later("Who is paid what."),
        later("uniform"),
        later("pay-as-bid"),
        later("national-price"),
    ),
    choice_setting(
        "ramp_rule",
        later("Ramp rule"),
        later("How a ramp limits energy."),
        later("step"),
        later("power line"),
    ),
    choice_setting(
        "indivisibility",
        later("Indivisibility"),
        later("What the flag means."),
        later("whole"),
        later("priority at zero"),
    ),
    Setting(
        "max_blocks",
        later("Max blocks"),
        number_between(1, 1e6, whole=True),
        later("For one unit in one period."),
    ),
    Setting(
        "energy_lot",
        later("Energy lot (MWh)"),
        number_between(1e-6, 1e4),
        later("If blank, 0.1 MW over the period."),
    ),
    Setting(
        "price_tick",
        later("Price tick (EUR/MWh)"),
        number_between(1e-9, 1e3),
        later("A midpoint price is rounded to it."),
    ),
    Setting(
        "price_floor",
        later("Price floor (EUR/MWh)"),
        number_between(-1e7, 1e7),
        later("The lowest price allowed."),
    ),
    Setting(
        "price_cap",
        later("Price cap (EUR/MWh)"),
        number_between(-1e7, 1e7),
        later("The highest price allowed."),
    ),
)
SETTING = {setting.key: setting for setting in SETTINGS}

PRESETS = {
    later("Spain, 1998"): {
        "rules": "spanish",
        "price_rule": "last-sell",
        "settlement": "uniform",
        "max_blocks": 25,
    },
    later("Iberia today"): {
        "rules": "european",
        "price_rule": "midpoint",
        "settlement": "uniform",
        "max_blocks": 25,
    },
    later("Italy"): {
        "rules": "welfare",
        "price_rule": "midpoint",
        "settlement": "national-price",
        "max_blocks": 4,
    },
}


@cache
def _by_title(known: tuple[Setting, ...]) -> dict[str, Setting]:
    return {
        cells.folded(form): setting
        for setting in known
        for title in cells.translations(setting.title)
        for form in (title, title.split("(")[0])
    }


def setting_named(title: str, known: tuple[Setting, ...] = SETTINGS) -> Setting | None:
    """Return the setting that a title names in any language."""
    return _by_title(known).get(cells.folded(title.replace("€", "EUR")))


def in_english(table: Table, known: tuple[Setting, ...] = SETTINGS) -> Table:
    """Return a sheet of settings with its names and choices as mosim spells them, whatever the language."""
    names, values = table["setting"].tolist(), table["value"].tolist()
    for row, name in enumerate(names):
        if setting := setting_named(name, known):
            names[row] = setting.title
            if setting.choices and isinstance(values[row], str):
                with suppress(CellError):
                    values[row] = cells.as_choice(values[row], setting.choices)
        else:
            spelt = cells.folded(name)
            names[row] = next((own for own in (NOTE, VERSION_SETTING) if spelt in cells.spellings(own)), name)
    rows = [row for row, name in enumerate(names) if name]
    table = table.with_cells("setting", rows, [names[row] for row in rows])
    return table.with_cells("value", range(len(values)), values)


def setting_row(market: Table, key: str) -> int | None:
    """Return the row of the Market sheet that holds a setting."""
    return next(
        (row for row, name in enumerate(market["setting"]) if setting_named(name) is SETTING[key]), None
    )


def read_settings(market: Table) -> tuple[Settings, list[Fault]]:
    """Return the settings, with the default for any that is faulty, and the faults."""
    found: dict[str, Any] = {}
    notes, faults = [], []
    for row, (title, cell) in enumerate(zip(market["setting"], market["value"], strict=True)):
        setting = setting_named(title)
        if not title or cell is None:
            continue
        if cells.folded(title) in cells.spellings(NOTE):
            notes.append(cells.as_text(cell))
        elif setting is None:
            message = tr("mosim has no setting '{title}'. The row is kept, and has no effect.", title=title)
            faults.append(warning(market.place(row, "setting"), message))
        elif setting.key in found:
            faults.append(
                Fault(
                    market.place(row, "setting"), tr("{setting} is given twice.", setting=tr(setting.title))
                )
            )
        elif isinstance(cell, Unreadable):
            faults.append(Fault(market.place(row, "value"), f"{tr(setting.title)}: {cell.cause}"))
        else:
            try:
                found[setting.key] = setting.read(cell)
            except CellError as error:
                faults.append(Fault(market.place(row, "value"), f"{tr(setting.title)}: {error}"))
    limits = Settings(**found)
    if limits.price_floor >= limits.price_cap:
        place = market.place(
            setting_row(market, "price_cap" if "price_cap" in found else "price_floor") or 0, "value"
        )
        faults.append(Fault(place, tr("The price cap must be above the price floor.")))
        found = {key: value for key, value in found.items() if key not in ("price_floor", "price_cap")}
    return Settings(**found, notes=tuple(notes)), faults
