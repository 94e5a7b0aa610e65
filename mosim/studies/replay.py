"""Replay real days, on all cores. A bad day is reported, and the others go on."""

import multiprocessing
import os
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..analysis.accuracy import Accuracy, accuracy
from ..clearing.run import clear
from ..faults import InputError, refusal
from ..files.loading import read_book
from ..files.omie.day_files import days_in
from ..language import language, set_language, tr
from ..market.book import Book
from ..market.rule_sets import EUROPEAN
from ..progress import Progress, unwatched


@dataclass(frozen=True)
class Replayed:
    path: Path
    accuracy: Accuracy | None = None
    error: str = ""
    neighbour_file: Path | None = None


def replay_book(
    path: Path,
    neighbour_prices: Path | None,
    rules: str,
    progress: Progress = unwatched,
    preferred_prices: Path | None = None,
) -> Book:
    """Return a real day, set to clear under a rule set. The price files are those of `read_book`."""
    book = read_book(path, neighbour_prices, progress, preferred_prices=preferred_prices)
    if book.published is None:
        raise refusal(path.name, tr("This is not an OMIE day, so there are no published results to replay."))
    return book.with_setting("rules", rules)


def _replay_day(
    path: Path,
    neighbour_prices: Path | None,
    rules: str,
    preferred_prices: Path | None,
    progress: Progress = unwatched,
) -> Replayed:
    try:
        book = replay_book(path, neighbour_prices, rules, progress, preferred_prices)
        return Replayed(path, accuracy(clear(book, progress=progress)), neighbour_file=book.neighbour_file)
    except InputError as error:
        return Replayed(path, error="\n".join(map(str, error.faults[:10])))
    except (ArithmeticError, AssertionError, LookupError, MemoryError, ValueError) as error:
        return Replayed(path, error=tr("mosim met an unexpected error: {error}", error=repr(error)))


def replay(
    paths: Iterable[Path],
    neighbour_prices: Path | None = None,
    rules: str = EUROPEAN.name,
    progress: Progress = unwatched,
    preferred_prices: Path | None = None,
) -> list[Replayed]:
    days = [day for path in paths for day in days_in(path)]
    if len(days) == 1:
        return [_replay_day(days[0], neighbour_prices, rules, preferred_prices, progress)]
    # Leaving the pool, also by an exception that cancels, ends its processes.
    with multiprocessing.get_context("spawn").Pool(
        min(len(days), os.cpu_count() or 1, 16), set_language, (language(),)
    ) as pool:
        jobs = [
            pool.apply_async(_replay_day, (day, neighbour_prices, rules, preferred_prices)) for day in days
        ]
        while (done := sum(job.ready() for job in jobs)) < len(jobs):
            progress(tr("Replayed {done} of {count} days", done=done, count=len(jobs)), done / len(jobs))
            time.sleep(0.05)
        return [job.get() for job in jobs]
