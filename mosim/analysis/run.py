"""The one way from a book to a result: validate, clear, settle, audit."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..clearing.effort import SEARCH_ITERATIONS, Effort
from ..clearing.simple import clear_simple
from ..clearing.spanish import clear_spanish
from ..market.arrays import WH
from ..market.book import Book
from ..market.cells import CellError
from ..market.faults import Fault, Place, refusal, refuse_errors, warning
from ..market.outcome import Outcome
from ..market.progress import Progress, unwatched
from ..market.settings import SETTING, Settings
from ..market.validation import validate
from .audit import audit
from .result import Result
from .settlement import settle

_RULE_SETS = {"simple": clear_simple, "spanish": clear_spanish}


def clear(
    book: Book,
    rules: str | None = None,
    *,
    price_rule: str | None = None,
    settlement: str | None = None,
    search_iterations: int = SEARCH_ITERATIONS,
    time_limit: float | None = None,
    progress: Progress = unwatched,
) -> Result:
    """Clear a book. `rules`, `price_rule` and `settlement` replace the book's own settings.

    The search for a lower TMI stops after `search_iterations` combinations or `time_limit` seconds.
    `progress` is called with a text and the share done; an exception that it raises cancels the clearing.
    A book with errors raises `InputError`.
    """
    if not (search_iterations >= 0 and (time_limit is None or time_limit >= 0)):
        raise refusal("", "The search iterations and the time limit must be 0 or more.")
    effort = Effort(search_iterations, time_limit, progress)
    settings = _chosen(book.settings, rules=rules, price_rule=price_rule, settlement=settlement)
    progress("Checking the bids", 0)
    faults = validate(book, settings)
    refuse_errors(faults)
    outcome = _RULE_SETS[settings.rules](book.auction, settings, effort)
    progress("Auditing the result", 1)
    warnings = (*faults, *_shortcomings(book, outcome))
    result = Result(
        book, settings, outcome, settle(book.auction, outcome), warnings, search_iterations, time_limit
    )
    return replace(result, findings=tuple(audit(result)))


def clear_like(result: Result, book: Book, progress: Progress = unwatched) -> Result:
    """Clear another book with the options that gave a result."""
    return clear(
        book,
        result.settings.rules,
        price_rule=result.settings.price_rule,
        settlement=result.settings.settlement,
        search_iterations=result.search_iterations,
        time_limit=result.time_limit,
        progress=progress,
    )


def _chosen(settings: Settings, **choices: str | None) -> Settings:
    read: dict[str, Any] = {}
    for key, choice in choices.items():
        try:
            if choice:
                read[key] = SETTING[key].read(choice)
        except CellError as error:
            raise refusal("", f"{SETTING[key].title}: {error}") from None
    settings = replace(settings, **read)
    return replace(settings, price_rule=settings.price_rule or "last-sell")


def _shortcomings(book: Book, outcome: Outcome) -> Iterator[Fault]:
    network = book.auction.network
    asked = network.export_limit - network.import_limit
    for border, period in np.argwhere(network.is_fixed & (outcome.exchange != asked)):
        yield warning(
            Place(sheet="Borders"),
            f"In {book.settings.period_word} {period + 1} the bids allow only "
            f"{abs(outcome.exchange[border, period]) / WH:g} MWh of "
            f"the {abs(asked[border, period]) / WH:g} MWh "
            f"fixed with {network.neighbours[border]}.",
        )
    if outcome.search and outcome.search.ended == "time":
        yield warning(
            Place(), "The search stopped at the time limit. The result is valid, but may not be the best."
        )
