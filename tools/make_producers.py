"""Write the producer's sample workbooks: python tools/make_producers.py"""

import datetime as dt
from pathlib import Path

import numpy as np

from mosim import bidding
from mosim.bidding import sheets
from mosim.bidding.workbook import save_study
from mosim.market.edits import with_rows_added
from mosim.sheets.table import Table
from mosim_samples import PRODUCERS

EXAMPLE = Path(__file__).parents[1] / "tests" / "cases" / "producer_example.xlsx"

_KEYS = "unit fixed_cost cost max_power min_power agc_power ramp_up ramp_down initial_power"
_COMPANY = (
    ("Coal 1", 126.0, 19.81, 140, 75, 20, 65, 65, 130),
    ("Coal 2", 708.8, 23.40, 350, 150, 30, 200, 200, 335),
    ("CCGT 1", 1097.2, 25.17, 380, 160, 50, 220, 220, 185),
    ("CCGT 2", 992.8, 25.51, 390, 180, 50, 210, 210, 205),
    ("Coal 3", 575.0, 29.37, 500, 250, 40, 250, 250, 270),
    ("Oil 1", 1800, 33.91, 300, 200, 20, 100, 100, 220),
    ("Oil 2", 91.5, 37.91, 50, 25, 0, 25, 25, 25),
)


def company():
    """The seven plants of Conejo's case study."""
    return Table.from_rows(sheets.PLANTS, [dict(zip(_KEYS.split(), row, strict=True)) for row in _COMPANY])


def invented_history(first=dt.date(2025, 4, 7), days=56, seed=2008):
    """Prices around the plants' costs, with a night valley, two peaks, cheaper weekends and lasting noise."""
    random = np.random.default_rng(seed)
    hour = np.arange(days * 24) % 24
    dates = [first + dt.timedelta(days=count // 24) for count in range(days * 24)]

    def noise(deviation, memory):
        """Return noise of this standard deviation, in which each hour keeps a share of the last."""
        values = random.normal(0, deviation * np.sqrt(1 - memory**2), len(hour))
        for now in range(1, len(values)):
            values[now] += memory * values[now - 1]
        return values

    def bump(centre, width):
        return np.exp(-(((hour - centre) / width) ** 2))

    weekend = np.array([date.weekday() >= 5 for date in dates])
    day_ahead = 29 - 8 * bump(4, 3) + 12 * bump(12, 3.5) + 11 * bump(20.5, 2) - 6 * weekend + noise(4, 0.93)
    series = {
        "day_ahead": day_ahead.round(2),
        "agc": np.maximum(10 + 5 * bump(7, 2) + 4 * bump(22, 2) + noise(3, 0.8), 0).round(2),
        "intercept": (day_ahead - 0.5 + noise(2.5, 0.8)).round(2),
        "slope": -(0.012 * np.exp(0.3 * bump(13, 5) + noise(0.3, 0.7))).round(4),
    }
    cells = {"date": dates, "hour": (hour + 1).tolist()} | {key: row.tolist() for key, row in series.items()}
    return Table.from_cells(
        sheets.HISTORY, [(column, cells[column.key]) for column in sheets.HISTORY.columns]
    )


def sample_study(sample):
    if sample.stem == "producer_two_units":
        study = bidding.load(EXAMPLE).with_setting("name", "Two-unit company")
        note = "The plants and prices are those of the example in Conejo's lecture on multi-market bidding."
    else:
        study = bidding.Study(company(), history=invented_history()).overridden(
            name="Seven-unit company (invented prices)", weekdays_only="yes", history_days=20
        )
        note = "The price history is invented. The plants are those of the case study in Conejo's lecture."
    return study.with_table(with_rows_added(study.settings, [{"setting": "Note", "value": note}]))


if __name__ == "__main__":
    for sample in PRODUCERS:
        save_study(sample_study(sample), sample.path)
