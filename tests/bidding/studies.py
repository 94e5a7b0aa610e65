"""Studies for tests: the lecture's example, and small invented ones."""

import datetime as dt
import random

import numpy as np
import pytest

import mosim
from mosim import bidding
from mosim.bidding import sheets
from mosim.market.settings import hours_in_day
from mosim.sheets.table import Table
from tests.books import CASES

EXAMPLE = CASES / "producer_example.xlsx"
PLANT = {"unit": "A", "cost": 30, "max_power": 100, "min_power": 40, "agc_power": 20, "initial_power": 60}
PLANT |= {"ramp_up": 30, "ramp_down": 30}
QUICK = {
    "history_days": 7,
    "samples": 30,
    "day_ahead_kept": 3,
    "agc_kept": 2,
    "balancing_kept": 2,
    **{f"{column.key}_model": "(1,0,0)(0,0,0)" for column in sheets.SERIES},
}


def edited(study, sheet, row, **cells):
    table = study.table(sheet)
    for key, cell in cells.items():
        rows = range(len(table)) if row is None else np.atleast_1d(row)
        table = table.with_cells(key, rows, [cell] * len(rows))
    return study.with_table(table)


def refusal_of(study, **options):
    with pytest.raises(mosim.InputError) as raised:
        bidding.optimise(study, **options)
    return str(raised.value)


def random_study(seed, plants=2, hours=3, scenarios=4, regulating=2):
    """Prices come from a short list, so that scenarios often tie."""
    rng, rows, prices = random.Random(seed), [], []
    for plant in range(plants):
        least, span = rng.choice([0, 20, 50]), rng.choice([30, 60, 100])
        rows.append(
            {
                "unit": f"P{plant}",
                "cost": rng.randint(10, 40),
                "fixed_cost": rng.choice([0, 50]),
                "min_power": least,
                "max_power": least + span,
                "agc_power": rng.choice([10, 30]) * (plant < regulating),
                "ramp_up": rng.choice([10, 40, 200]),
                "ramp_down": rng.choice([10, 40, 200]),
                "initial_power": least + rng.choice([0, 0.3, 1]) * span,
            }
        )
    paths = [[rng.choice([-5, 20, 35, 50]) for _ in range(hours)] for _ in range(max(scenarios - 1, 2))]
    for scenario in range(scenarios):
        weight, path = rng.randint(1, 4), rng.choice(paths)
        prices += [
            {
                "scenario": f"S{scenario}",
                "weight": weight,
                "period": hour + 1,
                "day_ahead": path[hour],
                "agc": rng.choice([5, 30]),
                "intercept": rng.randint(5, 55),
                "slope": rng.choice([-0.05, -0.2, -0.8]),
            }
            for hour in range(hours)
        ]
    return bidding.Study(Table.from_rows(sheets.PLANTS, rows), Table.from_rows(sheets.SCENARIOS, prices))


def with_history(first=dt.date(2025, 5, 5), days=10, **settings):
    """One plant, and prices that remember 0.8 of their last hour."""
    rng, rows, noise = np.random.default_rng(3), [], np.zeros(4)
    for day in (first + dt.timedelta(days=count) for count in range(days)):
        for hour in range(1, hours_in_day(day) + 1):
            noise = 0.8 * noise + rng.standard_normal(4)
            prices = [30 + 3 * noise[0], max(3 + 2 * noise[1], 0), 30 + 3 * noise[0] + noise[2]]
            values = np.round([*prices, -0.1 * np.exp(noise[3])], 6).tolist()
            rows.append(
                {"date": day, "hour": hour} | {c.key: v for c, v in zip(sheets.SERIES, values, strict=True)}
            )
    study = bidding.Study(
        Table.from_rows(sheets.PLANTS, [PLANT]), history=Table.from_rows(sheets.HISTORY, rows)
    )
    return study.overridden(**QUICK | settings)
