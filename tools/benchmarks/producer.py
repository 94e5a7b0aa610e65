"""The producer's optimiser: seven plants under 90 scenarios, and a back-test on real prices."""

import csv
import datetime as dt
import gzip
import json
import os
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from make_producers import company

from mosim import bidding
from mosim.bidding.sheets import HISTORY
from mosim.bidding.workbook import save_study
from mosim.market.edits import with_numbers
from mosim.sheets.table import Table
from mosim_samples import PRODUCERS

from .measuring import MOSIM, process, report

TESTED = (dt.date(2019, 6, 3), dt.date(2019, 6, 28))


def _by_day(lines, column):
    days = defaultdict(list)
    for row in csv.DictReader(lines, delimiter=";"):
        days[dt.date.fromisoformat(row["datetime"][:10])].append(float(row[column]))
    return days


def real_study(data):
    """The seven plants, on Spain's day-ahead and first intraday prices. The two constants are invented."""
    folder = data / "price_history"
    with (folder / "esios600_dayahead_ES_2016_2020.csv").open(encoding="utf-8-sig") as lines:
        day_ahead = _by_day(lines, "Price")
    with gzip.open(folder / "esios_intraday_session1_ES_2016_2020.csv.gz", "rt", encoding="utf-8") as lines:
        intraday = _by_day(lines, "value")
    rows = [
        {"date": day, "hour": hour, "day_ahead": first, "intercept": second}
        for day in day_ahead
        if TESTED[0] - dt.timedelta(days=60) <= day <= TESTED[1]
        for hour, (first, second) in enumerate(zip(day_ahead[day], intraday[day], strict=True), start=1)
    ]
    study = bidding.Study(company(), history=Table.from_rows(HISTORY, rows))
    return study.overridden(weekdays_only="yes", agc_constant=10, slope_constant=-0.01, gap=0.1)


def _cheaper(study, by):
    history = study.history
    rows = np.arange(len(study.history))
    for key in ("day_ahead", "intercept"):
        history = with_numbers(history, key, rows, history[key] - by)
    return study.with_table(history)


def _bid(what, *arguments, seconds=None, megabytes=None):
    def cpu_seconds():
        return os.times().children_user + os.times().children_system

    before = cpu_seconds()
    done = process(*MOSIM, "bid", *arguments, "--json")
    report(what, done.seconds, "s", most=seconds)
    report("  CPU time", cpu_seconds() - before, "s")
    report("  peak memory", done.megabytes, "MB", most=megabytes)
    return json.loads(done.output)


def _optimise(what, *arguments, gap=None, **targets):
    found = _bid(what, *arguments, **targets)
    report(f"  proved gap, with {found['scenarios']} scenarios", found["gap"] * 100, "%", most=gap)
    report("  RP", found["expected_profit"], "EUR")
    report("  VSS", found["vss"] or np.nan, "EUR")


def run(data):
    sample = PRODUCERS[1].path
    for method in ("direct", "descent"):
        _optimise(f"seven plants, {method}", sample, "--method", method, seconds=60, megabytes=2000, gap=1)
        _optimise("the same, asking for a gap of 0.1 %", sample, "--method", method, "--gap", "0.1")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "producer.xlsx"
        save_study(_cheaper(bidding.load(sample), 8), path)
        _optimise("the same at 1 %, with prices 8 EUR/MWh lower", path)
        save_study(real_study(data), path)
        days = _bid("back-test on real prices", path, "--back-test", *map(str, TESTED))["days"]
    for key in ("eem", "dem", "deu"):
        report(f"  {key.upper()} over {len(days)} weekdays", sum(day[key] for day in days), "EUR")
    for key in ("dem", "deu"):
        report(f"  days on which EEM beat {key.upper()}", sum(day["eem"] > day[key] for day in days), "")
    for key in ("forecast_error", "yesterday_error"):
        report(f"  mean {key.replace('_', ' ')}", np.mean([day[key] for day in days]), "EUR/MWh")
