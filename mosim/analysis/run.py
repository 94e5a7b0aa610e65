"""The one way from a book to a result: validate, clear, settle, audit."""

import importlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..clearing.effort import SEARCH_ITERATIONS, Effort
from ..language import tr
from ..market.arrays import WH
from ..market.book import Book
from ..market.cells import CellError
from ..market.faults import Fault, Place, listed, refusal, refuse_errors, warning
from ..market.outcome import Outcome
from ..market.period_words import in_period
from ..market.progress import Progress, unwatched
from ..market.settings import SETTING, Settings
from ..market.validation import validate
from .audit import audit
from .result import Result
from .settlement import settle

_RULE_SETS = {"simple": "simple", "spanish": "spanish", "welfare": "welfare.run", "european": "european.run"}
"""The module of each. It is imported when needed, because two of them load a solver."""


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
        raise refusal("", tr("The search iterations and the time limit must be 0 or more."))
    settings = _chosen(book.settings, rules=rules, price_rule=price_rule, settlement=settlement)
    progress(tr("Checking the bids"), 0)
    faults = validate(book, settings)
    refuse_errors(faults)
    module = importlib.import_module(f"..clearing.{_RULE_SETS[settings.rules]}", __package__)
    outcome: Outcome = getattr(module, f"clear_{settings.rules}")(
        book.auction, settings, Effort(search_iterations, time_limit, progress)
    )
    progress(tr("Auditing the result"), 1)
    result = Result(
        book, settings, outcome, settle(book.auction, outcome, settings), (), search_iterations, time_limit
    )
    if settings.optimises and (price_rule or book.settings.price_rule) == "last-sell":
        faults.append(
            warning(
                Place(),
                tr(
                    "The {rules} rules take their prices from the duals. "
                    "The last-sell price is only reported.",
                    rules=tr(settings.rules),
                ),
            )
        )
    result = replace(
        result, warnings=(*faults, *_cut_exchanges(result), *_stopped_early(outcome), *_overpaying(result))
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
            raise refusal("", f"{tr(SETTING[key].title)}: {error}") from None
    settings = replace(settings, **read)
    return replace(settings, price_rule=settings.price_rule_in_force)


def _cut_exchanges(result: Result) -> Iterator[Fault]:
    book, outcome, network = result.book, result.outcome, result.auction.network
    asked = network.export_limit - network.import_limit
    for border, period in np.argwhere(network.is_fixed & (outcome.exchange != asked)):
        yield warning(
            Place(sheet=tr("Borders")),
            tr(
                "In {when} the bids allow only {energy:g} MWh of the {fixed:g} MWh fixed with {neighbour}.",
                when=in_period(book.settings, period),
                energy=abs(outcome.exchange[border, period]) / WH,
                fixed=abs(asked[border, period]) / WH,
                neighbour=network.neighbours[border],
            ),
        )


def _stopped_early(outcome: Outcome) -> Iterator[Fault]:
    if outcome.search and outcome.search.ended == "time":
        yield warning(
            Place(),
            tr(
                "The search was stopped by the time limit or by Cancel. "
                "The result is valid, but may not be the best."
            ),
        )
    if outcome.optimum and not outcome.optimum.is_proved:
        yield warning(
            Place(),
            tr(
                "Not proved: the search was stopped by the time limit or by Cancel. "
                "The result is valid, and the best may have up to {gap:,.2f} EUR more welfare.",
                gap=outcome.optimum.gap,
            ),
        )


def _overpaying(result: Result) -> Iterator[Fault]:
    if result.settings.settlement != "uniform":
        blocks, units = result.auction.blocks, result.auction.units
        pays = result.accounts.buyer_prices[units.zone[blocks.unit], blocks.period]
        over = (
            ~units.sells[blocks.unit]
            & (result.outcome.accepted > 0)
            & (pays > blocks.price + result.settings.price_tick / 2)
        )
        if over.any():
            yield warning(
                Place(),
                tr(
                    "Under this settlement some buyers pay more than they bid: {units}.",
                    units=listed(units.name[np.unique(blocks.unit[over])]),
                ),
            )
