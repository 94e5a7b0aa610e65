"""A real day under the Spanish rules."""

import statistics
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import mosim
from mosim.market.edits import adjusted

from .measuring import MOSIM, france, median_seconds, process, real_day, report, seconds


def run(data):
    book = mosim.load(real_day(data), neighbour_prices=france(data))
    # A fresh copy has nothing prepared, so the time includes validation, settlement and the audit.
    report(
        "clear 18 March 2025",
        median_seconds(lambda: mosim.clear(replace(book), price_rule="midpoint")),
        "s",
        most=0.2,
    )

    command = (
        *MOSIM,
        "clear",
        real_day(data),
        "--price-rule",
        "midpoint",
        "--neighbour-prices",
        france(data),
    )
    runs = [process(*command) for _ in range(5)]
    report("the whole command", statistics.median(run.seconds for run in runs), "s", most=2)
    report("its peak memory", max(run.megabytes for run in runs), "MB", most=400)
    with TemporaryDirectory() as folder:
        exported = process(*command, "-o", Path(folder) / "results.xlsx")
    report("the same with -o results.xlsx", exported.seconds, "s")
    report("its peak memory", exported.megabytes, "MB")

    # Real days so far need no search. With lower income terms, an invented variant of one does.
    cheaper = book.with_table(adjusted(book, book.units, "variable", np.arange(len(book.units)), 0.5))
    found = []
    taken = seconds(lambda: found.append(mosim.clear(cheaper).outcome.search))
    report(f"the day with its variable terms halved: {found[0].combinations} combinations", taken, "s")
