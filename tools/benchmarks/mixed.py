"""The European rules on invented days of 8 to 15 units with ramps, incomes and indivisible blocks."""

import statistics
import time

import mosim

from .measuring import report
from .mixed_books import mixed_book

LIMIT = 10
SEEDS = range(100, 130)


def run(data):
    times = []
    gaps = []
    for seed in SEEDS:
        book = mixed_book(seed)
        start = time.perf_counter()
        result = mosim.clear(book, time_limit=LIMIT)
        optimum = result.outcome.optimum
        assert result.passed_audit, seed
        if optimum.is_proved:
            times.append(time.perf_counter() - start)
        else:
            gaps.append(100 * optimum.gap / result.accounts.day_welfare)
    report(f"proved within {LIMIT} s, of {len(SEEDS)} books", len(times), "")
    if times:
        report("their median time", statistics.median(times), "s")
    if gaps:
        report("the largest gap of the others", max(gaps), "%")
