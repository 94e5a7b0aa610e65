"""The European rules on twenty hard books, each with about 90 conditioned units."""

import json
import time

import mosim

from .measuring import report

LIMIT = 30


def run(data):
    folder = data / "hard_instances"
    for name, known in json.loads((folder / "expected.json").read_text(encoding="utf-8")).items():
        book = mosim.load(folder / name)
        start = time.perf_counter()
        result = mosim.clear(book, time_limit=LIMIT)
        optimum = result.outcome.optimum
        above = result.accounts.day_welfare - known["welfare"]
        standing = "proved" if optimum.is_proved else f"gap {optimum.gap:,.0f}"
        audit = "" if result.passed_audit else ", AUDIT FAILED"
        report(f"{name}: {above:+z,.2f} EUR, {standing}{audit}", time.perf_counter() - start, "s", most=LIMIT)
