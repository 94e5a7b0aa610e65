"""The market's settings, read from the Market sheet."""

import datetime as dt
from dataclasses import dataclass, replace
from zoneinfo import ZoneInfo

from ..arrays import WH
from ..faults import Fault
from ..language import N_, tr
from ..sheets import cells
from ..sheets.settings import Setting, choice_setting, number_between, read_date, read_values, setting_row
from ..sheets.table import Table
from .rule_sets import EUROPEAN, RULE_SETS, SPANISH, WELFARE, RuleSet


@dataclass(frozen=True)
class Settings:
    name: str = ""
    date: dt.date | None = None
    period_minutes: int = 60
    rules: str = SPANISH.name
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
    def rule_set(self) -> RuleSet:
        return RULE_SETS[self.rules]

    @property
    def price_rule_in_force(self) -> str:
        if self.price_rule and not self.rule_set.optimises:
            return self.price_rule
        return self.rule_set.price_rule

    @property
    def uses_power_line(self) -> bool:
        """Whether ramps are read as a power line, which only a repair can do."""
        return self.rule_set.repairs and self.ramp_rule == "power line"

    @property
    def gives_priority_at_zero(self) -> bool:
        """Whether the Indivisible flag only gives priority at a price of zero, which only a repair can do."""
        return self.rule_set.repairs and self.indivisibility == "priority at zero"

    @property
    def period_word(self) -> str:
        return tr("hour") if self.period_minutes == 60 else tr("period")


def hours_in_day(day: dt.date) -> int:
    """Return 23, 24 or 25: the length of a day in Spanish local time."""
    start = dt.datetime.combine(day, dt.time(), ZoneInfo("Europe/Madrid"))
    return round(((start + dt.timedelta(days=1)).timestamp() - start.timestamp()) / 3600)


def _minutes(cell: object) -> int:
    return int(cells.as_choice(cell, ("60", "30", "15")))


SETTINGS = (
    Setting("name", N_("Name"), cells.as_text, N_("Shown in the window and in reports.")),
    Setting("date", N_("Date"), read_date, N_("Gives the day its 23, 24 or 25 hours.")),
    Setting(
        "period_minutes",
        N_("Period minutes"),
        _minutes,
        N_("15 for quarter hours."),
        ("60", "30", "15"),
    ),
    choice_setting(
        "rules",
        N_("Rules"),
        N_("Simple ignores every condition."),
        *RULE_SETS,
    ),
    choice_setting(
        "price_rule",
        N_("Price rule"),
        N_("If blank, that of the rule set."),
        N_("last-sell"),
        N_("midpoint"),
    ),
    choice_setting(
        "settlement",
        N_("Settlement"),
        N_("Who is paid what."),
        N_("uniform"),
        N_("pay-as-bid"),
        N_("national-price"),
    ),
    choice_setting(
        "ramp_rule",
        N_("Ramp rule"),
        N_("How a ramp limits energy."),
        N_("step"),
        N_("power line"),
    ),
    choice_setting(
        "indivisibility",
        N_("Indivisibility"),
        N_("Whether an indivisible block is all or nothing, or only goes first at a price of zero."),
        N_("whole"),
        N_("priority at zero"),
    ),
    Setting(
        "max_blocks",
        N_("Max blocks"),
        number_between(1, 1e6, whole=True),
        N_("For one unit in one period."),
    ),
    Setting(
        "energy_lot",
        N_("Energy lot (MWh)"),
        number_between(1e-6, 1e4),
        N_("If blank, 0.1 MW over the period."),
    ),
    Setting(
        "price_tick",
        N_("Price tick (EUR/MWh)"),
        number_between(1e-9, 1e3),
        N_("A midpoint price is rounded to it."),
    ),
    Setting(
        "price_floor",
        N_("Price floor (EUR/MWh)"),
        number_between(-1e7, 1e7),
        N_("The lowest price allowed."),
    ),
    Setting(
        "price_cap",
        N_("Price cap (EUR/MWh)"),
        number_between(-1e7, 1e7),
        N_("The highest price allowed."),
    ),
)
SETTING = {setting.key: setting for setting in SETTINGS}

PRESETS = {
    N_("Spain, 1998"): {
        "rules": SPANISH.name,
        "price_rule": "last-sell",
        "settlement": "uniform",
        "max_blocks": 25,
    },
    N_("Iberia today"): {
        "rules": EUROPEAN.name,
        "price_rule": "midpoint",
        "settlement": "uniform",
        "max_blocks": 25,
    },
    N_("Italy"): {
        "rules": WELFARE.name,
        "price_rule": "midpoint",
        "settlement": "national-price",
        "max_blocks": 4,
    },
}


def read_settings(market: Table) -> tuple[Settings, list[Fault]]:
    """Return the settings, with the default for any that is faulty, and the faults."""
    unknown = N_("mosim has no setting '{title}'. The row is kept, and has no effect.")
    values, faults = read_values(market, SETTINGS, unknown)
    settings = Settings(**values)
    if settings.price_floor < settings.price_cap:
        return settings, faults
    stated = "price_cap" if "price_cap" in values else "price_floor"
    place = market.place(setting_row(market, stated, SETTINGS) or 0, "value")
    faults.append(Fault(place, tr("The price cap must be above the price floor.")))
    return replace(settings, price_floor=Settings.price_floor, price_cap=Settings.price_cap), faults
