"""The optimising rule sets on real days, and beside their peers.

The peers run in environments of their own. Name their Pythons in MOSIM_PYPSA and MOSIM_IBERIAN.
"""

import json
import os
import re
import statistics
import sys
import zipfile
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import mosim

from .measuring import MOSIM, france, median_seconds, process, real_day, report

_IBERIAN = """
import sys
from pathlib import Path
import pandas as pd
from iberian_day_ahead_market_simulator.clearing_process import run_iberian_day_ahead_market_simulator as run
folder, prices = Path(sys.argv[1]), pd.read_csv(sys.argv[2], parse_dates=["Date"])
prices.columns = ["date_sesion", "int_period", "float_price_fr"]
files = {name: str(next(folder.glob(f"{name}_*"))) for name in ("DET", "CAB", "capacidad_inter_pbc")}
run(
    det=files["DET"], cab=files["CAB"], capacidad_inter_pbc=files["capacidad_inter_pbc"],
    france_day_ahead_prices=prices[prices.date_sesion == "2025-06-21"],
    iterations_count=100, n_jobs=1, solver_factory_type="highs", spain_as_default_bidding_zone=True,
)
"""


def clearing_time(book, rules):
    """Return the median seconds after a run to warm up. A fresh copy of a book has nothing prepared."""
    mosim.clear(replace(book), rules)
    return median_seconds(lambda: mosim.clear(replace(book), rules), times=3)


def in_quarter_hours(book):
    """Return a real day as 96 periods. Each quarter's energies differ a little, which is invented."""
    rng = np.random.default_rng(1)
    for table in (book.bids, book.block_orders, book.links, book.borders):
        rows = np.repeat(np.arange(len(table)), 4)
        table = table.take(rows)
        first_of_hour = 4 * table["period"] - 3
        quarter = np.tile(np.arange(4), len(rows) // 4)[:, None]
        values = dict(table.values, period=first_of_hour + quarter)
        for key in {"energy", "minimum"} & set(values):
            values[key] = values[key] / 4
        if table.sheet.key == "bids":
            varies = np.isnan(values["minimum"]) * rng.uniform(0, 0.05, len(rows))
            values["energy"] = (values["energy"] * (1 - varies) * 40).round() / 40
        book = book.with_table(replace(table, values=values))
    return book.with_setting("period_minutes", 15)


def beside_pypsa(peers, folder):
    process(sys.executable, peers / "make_book.py", "60000", folder / "book.csv")
    ours = clearing_time(mosim.load(folder / "book.csv"), "welfare")
    report("60,000 simple blocks under welfare", ours, "s")
    if python := os.environ.get("MOSIM_PYPSA"):
        for presolve in ("choose", "off"):
            outputs = [
                process(python, peers / "run_pypsa.py", folder / "book.csv", presolve).output
                for _ in range(3)
            ]
            theirs = statistics.median(float(re.search(r"clear_s=([\d.]+)", output)[1]) for output in outputs)
            report(
                f"PyPSA with presolve {presolve}, {theirs:.2f} s, over mosim", theirs / ours, "times", least=3
            )


def beside_the_iberian_simulator(data, folder):
    day = real_day(data, "20250621")
    runs = [process(*MOSIM, "replay", day, "--neighbour-prices", france(data), "--json") for _ in range(3)]
    _, ours, _ = sorted(runs, key=lambda run: run.seconds)
    report(
        f"replay 21 June, whole process, {json.loads(ours.output)['days'][0]['exact_periods']} hours exact",
        ours.seconds,
        "s",
    )
    report("its peak memory", ours.megabytes, "MB")
    if python := os.environ.get("MOSIM_IBERIAN"):
        with zipfile.ZipFile(day) as archive:
            archive.extractall(folder)
        theirs = process(python, "-c", _IBERIAN, folder, france(data))
        report(
            f"iberian-day-ahead-market-simulator, {theirs.seconds:.1f} s, over mosim",
            theirs.seconds / ours.seconds,
            "times",
            least=20,
        )
        report(
            f"mosim's memory over its {theirs.megabytes:.0f} MB",
            ours.megabytes / theirs.megabytes,
            "",
            most=0.5,
        )


def run(data):
    books = {
        path.stem[-8:]: mosim.load(path, neighbour_prices=france(data))
        for path in sorted((data / "omie" / "days").glob("*.zip"))
    }
    times = {stamp: clearing_time(book, "european") for stamp, book in books.items()}
    report(f"european on {len(times)} real days, median", statistics.median(times.values()), "s", most=1)
    report("slowest", max(times.values()), "s", most=5)
    report(
        "21 June in 96 periods, over its hourly time",
        clearing_time(in_quarter_hours(books["20250621"]), "european") / times["20250621"],
        "times",
        most=5,
    )
    with TemporaryDirectory() as folder:
        beside_pypsa(data.parent / "peers", Path(folder))
        beside_the_iberian_simulator(data, Path(folder))
