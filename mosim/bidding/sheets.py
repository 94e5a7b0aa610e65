"""The sheets of a producer's workbook and their columns."""

from collections.abc import Mapping
from dataclasses import replace

from ..language import later
from ..market.schema import MARKET, POWER, PRICE, RAMP, Column, Kind, Sheet


def _number(key: str, title: str, measures: Mapping[str, float], help: str, signed: bool = False) -> Column:
    return Column(key, title, Kind.NUMBER, help, False, next(iter(measures), ""), measures, signed=signed)


def _needed(column: Column) -> Column:
    return replace(column, required=True)


def _ramp(key: str, title: str, help: str) -> Column:
    return replace(_number(key, title, RAMP, help), measure="MW/h")


PLANTS = Sheet(
    "plants",
    later("Plants"),
    (
        Column("unit", "Unit", Kind.NAME, later("A plant that runs all day."), required=True),
        _needed(_number("cost", "Cost", PRICE, later("The cost of each MWh produced."), signed=True)),
        _number(
            "fixed_cost",
            later("Fixed cost"),
            {"EUR/h": 1.0},
            later("The cost of each hour, whatever the output."),
        ),
        _needed(_number("max_power", "Max power", POWER, later("The most that the plant produces."))),
        _number("min_power", "Min power", POWER, later("The least that the plant produces. If blank, 0.")),
        _number(
            "agc_power",
            later("AGC power"),
            POWER,
            later("The widest band that it can regulate. If blank, none."),
        ),
        _ramp("ramp_up", "Ramp up", later("How fast output may rise. If blank, no limit.")),
        _ramp("ramp_down", "Ramp down", later("How fast output may fall. If blank, no limit.")),
        _number(
            "initial_power", "Initial power", POWER, later("Output as the day begins. If blank, it is free.")
        ),
    ),
)

DAY_AHEAD = _number(
    "day_ahead", later("Day-ahead price"), PRICE, later("The price of the day-ahead market."), signed=True
)
AGC = _number(
    "agc", later("AGC price"), {"EUR/MW": 1.0}, later("Paid for each MW of regulating band, each hour.")
)
INTERCEPT = _number(
    "intercept",
    later("Balancing intercept"),
    PRICE,
    later("The balancing price if the company stays out."),
    signed=True,
)
SLOPE = _number(
    "slope",
    later("Balancing slope"),
    {"EUR/MWh2": 1.0, "EUR/MWh²": 1.0},
    later("How the balancing price moves with each MWh that the company sells there. It is negative."),
    signed=True,
)
SERIES = (DAY_AHEAD, AGC, INTERCEPT, SLOPE)

SCENARIOS = Sheet(
    "scenarios",
    later("Scenarios"),
    (
        Column(
            "scenario",
            later("Scenario"),
            Kind.NAME,
            later("Rows with the same name are one scenario."),
            required=True,
        ),
        _number(
            "weight",
            later("Weight"),
            {},
            later("How likely the scenario is beside the others. Any scale serves."),
        ),
        Column(
            "period", "Period", Kind.PERIODS, later("An hour, a range such as 8-20, or all."), required=True
        ),
        _needed(DAY_AHEAD),
        *SERIES[1:],
    ),
)

HISTORY = Sheet(
    "history",
    later("History"),
    (
        Column("date", "Date", Kind.AS_TYPED, later("The day of delivery."), required=True),
        _needed(_number("hour", "Hour", {}, later("From 1 to 24, or to 23 or 25 when the clocks change."))),
        *SERIES,
    ),
)

SETTINGS_SHEET = Sheet("settings", "Settings", MARKET.columns)

SHEETS = (PLANTS, SCENARIOS, HISTORY, SETTINGS_SHEET)
