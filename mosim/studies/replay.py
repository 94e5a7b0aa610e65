"""Replay real days, on all cores. A bad day is reported, and the others go on."""

import multiprocessing
import os
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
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

_MOST_PROCESSES = 16
_MOST_FAULTS = 10
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class ReplayedDay:
    """How near a day came to its published results, or else why it could not be replayed."""

    path: Path
    accuracy: Accuracy | None = None
    error: str = ""
    neighbour_file: Path | None = None
    """Where France's prices came from."""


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
) -> ReplayedDay:
    try:
        book = replay_book(path, neighbour_prices, rules, progress, preferred_prices)
        result = clear(book, progress=progress)
        return ReplayedDay(path, accuracy(result), neighbour_file=book.neighbour_file)
    except InputError as error:
        return ReplayedDay(path, error="\n".join(map(str, error.faults[:_MOST_FAULTS])))
    # Not every exception, since `progress` cancels by raising one of its own.
    except (ArithmeticError, AssertionError, LookupError, MemoryError, ValueError) as error:
        return ReplayedDay(path, error=tr("mosim met an unexpected error: {error}", error=repr(error)))


def replay(
    paths: Iterable[Path],
    neighbour_prices: Path | None = None,
    rules: str = EUROPEAN.name,
    progress: Progress = unwatched,
    preferred_prices: Path | None = None,
) -> list[ReplayedDay]:
    """Replay each day that the paths stand for, in their order. A folder may hold several."""
    days = [day for path in paths for day in days_in(path)]
    replay_day = partial(
        _replay_day, neighbour_prices=neighbour_prices, rules=rules, preferred_prices=preferred_prices
    )
    if len(days) == 1:  # Starting a process would take longer than the day.
        return [replay_day(days[0], progress=progress)]

    processes = min(len(days), os.cpu_count() or 1, _MOST_PROCESSES)
    # Forking is unsafe beside the window's threads. A spawned process must be told the language.
    context = multiprocessing.get_context("spawn")
    # Leaving the pool, also by an exception that cancels, ends its processes.
    with context.Pool(processes, initializer=set_language, initargs=(language(),)) as pool:
        jobs = [pool.apply_async(replay_day, (day,)) for day in days]
        while (done := sum(job.ready() for job in jobs)) < len(jobs):
            progress(tr("Replayed {done} of {count} days", done=done, count=len(jobs)), done / len(jobs))
            time.sleep(_POLL_SECONDS)
        return [job.get() for job in jobs]
