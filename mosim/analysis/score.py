"""How many of a real day's official prices a result has, and why it misses the others.

A cause is found by trial. The day is cleared as it was published, then under the result's rule set, then
under its price rule too, and the result itself adds the edits and the what-if. A step is a cause if it
loses a period that the result misses. What no trial can show is called a possible cause.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Bools
from ..clearing.run import clear
from ..faults import InputError
from ..language import tr, trn
from ..market.book import Book, Published
from ..market.network import FRANCE
from ..market.settings import Settings
from ..progress import Enough, Progress, unwatched
from ..result import Result
from .accuracy import is_exact, official_prices
from .tolerances import HALF_A_CENT
from .unfinished import is_finished

TRIAL_SECONDS = 5.0
"""For all the trials together."""


class Remedy(Enum):
    """What the user can do about a cause."""

    RULES = auto()
    PRICE_RULE = auto()
    UNDO_EDITS = auto()
    END_WHAT_IF = auto()
    NEIGHBOUR_PRICES = auto()
    SEARCH_ON = auto()


@dataclass(frozen=True)
class Cause:
    """A reason why a result misses official prices."""

    text: str
    """A phrase, to stand in a list."""
    remedies: tuple[Remedy, ...] = ()
    is_established: bool = True


@dataclass(frozen=True)
class Score:
    exact_periods: int
    periods: int
    """0 if there are no official prices for the book's periods."""
    is_hourly: bool
    official: Settings
    """Those under which the day was published."""
    causes: tuple[Cause, ...] = ()

    @property
    def misses(self) -> bool:
        return self.exact_periods < self.periods

    @property
    def remedies(self) -> list[Remedy]:
        return list(dict.fromkeys(remedy for cause in self.causes for remedy in cause.remedies))

    def __str__(self) -> str:
        if not self.periods:
            return tr("Official prices: no score, since {reason}.", reason=self.causes[0].text)
        sentences = [
            tr(
                "Official prices: {exact} of {count} hours to the cent."
                if self.is_hourly
                else "Official prices: {exact} of {count} periods to the cent.",
                exact=self.exact_periods,
                count=self.periods,
            )
        ]
        if sure := [cause.text for cause in self.causes if cause.is_established]:
            sentences.append(trn(len(sure), "Cause: {causes}.", "Causes: {causes}.", causes="; ".join(sure)))
        if unsure := [cause.text for cause in self.causes if not cause.is_established]:
            causes = "; ".join(unsure)
            sentences.append(
                trn(len(unsure), "Possible cause: {causes}.", "Possible causes: {causes}.", causes=causes)
            )
        if self.misses and not self.causes:
            sentences.append(tr("mosim knows no cause for the others."))
        return " ".join(sentences)


@dataclass(frozen=True)
class _Marks:
    """How one clearing compares with the official prices, by period."""

    exact: Bools
    hangs_on_france: Bools
    """Where another price for France could give the official one."""
    lacks_french_price: Bools


_Rules = tuple[str, str]
"""A rule set and its price rule."""

_trials: WeakKeyDictionary[Published, dict[_Rules, _Marks]] = WeakKeyDictionary()
"""Those of each unedited day, so that an edit in the window costs no further clearing."""


def score(
    result: Result,
    typed: Book | None = None,
    seconds: float = TRIAL_SECONDS,
    progress: Progress = unwatched,
) -> Score | None:
    """Return a real day's score, or None for any other book.

    `typed` is the book under the what-if, if one is on. The trials end after `seconds`.
    """
    published = result.book.published
    if published is None or published.is_intraday:
        return None
    official = published.original.settings
    is_hourly = official.period_minutes == 60
    change = _change(result, typed or result.book, published.original)
    if not published.prices:
        missing = Cause(tr("the day's file of prices, marginalpdbc, was not found"))
        return Score(0, 0, is_hourly, official, (missing,))
    if np.isnan(official_prices(result)).all():
        unlike = Cause(tr("the book no longer has the day's periods or zones"), (Remedy.UNDO_EDITS,))
        return Score(0, 0, is_hourly, official, (unlike,))

    own = _judged(result)
    if change is None and is_finished(result):
        _trials.setdefault(published, {})[_rules(result.settings)] = own
    causes = () if own.exact.all() else tuple(_causes(result, own, change, seconds, progress))
    return Score(int(own.exact.sum()), len(own.exact), is_hourly, official, causes)


def _causes(
    result: Result, own: _Marks, change: Cause | None, seconds: float, progress: Progress
) -> Iterator[Cause]:
    published = result.book.published
    assert published
    steps = list(_steps(published.original.settings, result.settings))
    departures = [cause for _, cause in steps if cause]
    if change:
        departures.append(change)
    trials = None
    if is_finished(result):
        trials = _run_trials(published, [rules for rules, _ in steps], seconds, progress)
    else:
        yield Cause(tr("the search was not finished"), (Remedy.SEARCH_ON,), is_established=False)
    if trials is None:
        suspects = [*departures, *_missing_inputs(published, own, own, ~own.exact)]
        yield from (replace(cause, is_established=False) for cause in suspects)
        return

    if change:
        trials.append(own)
    for cause, (before, after) in zip(departures, pairwise(trials), strict=True):
        is_lost_here = before.exact & ~after.exact
        if (is_lost_here & ~own.exact).any():
            yield cause
    # A missed period that some trial has right was lost by one of those steps. These are the others.
    never_exact = ~np.any([trial.exact for trial in trials], axis=0)
    yield from _missing_inputs(published, trials[0], own, never_exact)


def _missing_inputs(published: Published, first: _Marks, own: _Marks, missed: Bools) -> Iterator[Cause]:
    """Yield why the day as it was published, the `first` trial, misses some periods."""
    on_france = missed & first.hangs_on_france
    if (on_france & first.lacks_french_price & own.lacks_french_price).any():
        text = tr(
            "France's prices are missing"
            if own.lacks_french_price.all()
            else "France's prices are missing in some periods"
        )
        yield Cause(text, (Remedy.NEIGHBOUR_PRICES,))
    if published.neighbour_file and (on_france & ~first.lacks_french_price).any():
        text = tr("the prices in {file} are not those that France had", file=published.neighbour_file.name)
        yield Cause(text, (Remedy.NEIGHBOUR_PRICES,), is_established=False)
    if missed.any() and not published.has_conditions:
        yield Cause(tr("aggregate curves have no conditions and no exchanges"), is_established=False)
    elif missed.any() and not len(published.original.borders):
        text = tr("neither pdbf_tot nor capacidad_inter_pbc is among the day's files")
        yield Cause(text, is_established=False)


def _rules(settings: Settings) -> _Rules:
    return settings.rules, settings.price_rule_in_force


def _steps(official: Settings, used: Settings) -> Iterator[tuple[_Rules, Cause | None]]:
    """Yield the rules of each trial, and what sets it apart from the one before."""
    yield _rules(official), None
    switched = replace(official, rules=used.rules)
    if used.rule_set is not official.rule_set:
        text = tr(
            "the {rules} rules, in place of this day's {official} rules",
            rules=tr(used.rules),
            official=tr(official.rules),
        )
        yield _rules(switched), Cause(text, (Remedy.RULES,))
    if _rules(used) != _rules(switched):
        text = tr(
            "the {rule} price rule, in place of {official}",
            rule=tr(used.price_rule_in_force),
            official=tr(switched.price_rule_in_force),
        )
        yield _rules(used), Cause(text, (Remedy.PRICE_RULE,))


def _run_trials(
    published: Published, wanted: list[_Rules], seconds: float, progress: Progress
) -> list[_Marks] | None:
    """Clear the unedited day under each of the rules. Return None if one gives no finished result."""
    known = _trials.setdefault(published, {})
    book = replace(published.original, published=published)
    deadline = time.monotonic() + seconds
    for rules, price_rule in wanted:
        if (rules, price_rule) in known:
            continue
        seconds_left = deadline - time.monotonic()
        if seconds_left <= 0:
            return None
        try:
            trial = clear(book, rules, price_rule=price_rule, time_limit=seconds_left, progress=progress)
        except (InputError, Enough):
            return None
        if not is_finished(trial):
            return None
        known[rules, price_rule] = _judged(trial)
    return [known[rules] for rules in wanted]


def _judged(result: Result) -> _Marks:
    outcome = result.outcome
    network = result.auction.network
    official = official_prices(result)
    exact = is_exact(outcome.prices, official)
    if FRANCE not in network.neighbours:
        nowhere = np.zeros_like(exact)
        return _Marks(exact, nowhere, nowhere)
    border = network.neighbours.index(FRANCE)
    zone = network.border_zone[border]
    # Beside a fixed exchange, France's price only picks one from the range that fits the accepted bids.
    in_range = (outcome.lowest - HALF_A_CENT < official) & (official < outcome.highest + HALF_A_CENT)
    all_in_range = (in_range | np.isnan(official)).all(axis=0)
    is_off = np.abs(outcome.prices[zone] - official[zone]) >= HALF_A_CENT
    could_pick = all_in_range & is_off & (result.settings.price_rule == "midpoint")
    bids_for_itself = ~network.is_fixed[border]
    return _Marks(exact, could_pick | bids_for_itself, np.isnan(network.border_price[border]))


def _change(result: Result, typed: Book, original: Book) -> Cause | None:
    """Return what the user changed, besides the choice of rules."""
    has_what_if = typed is not result.book
    is_edited = _is_edited(typed, original)
    if is_edited and has_what_if:
        return Cause(tr("your edits or the what-if"), (Remedy.END_WHAT_IF, Remedy.UNDO_EDITS))
    if is_edited:
        return Cause(tr("your edits"), (Remedy.UNDO_EDITS,))
    return Cause(tr("the what-if"), (Remedy.END_WHAT_IF,)) if has_what_if else None


def _without_choices(settings: Settings) -> Settings:
    """Return the settings without those whose change is no edit of the day."""
    return replace(settings, name="", notes=(), rules="", price_rule="", settlement="")


def _is_edited(book: Book, original: Book) -> bool:
    if _without_choices(book.settings) != _without_choices(original.settings):
        return True
    # An edit makes a new table and shares the others. Borders is also made anew for the neighbour's prices.
    if book.borders != original.borders:
        return True
    return any(
        own is not theirs
        for own, theirs in zip(book.tables, original.tables, strict=True)
        if own.sheet.key not in ("market", "borders")
    )


def without_edits(book: Book) -> Book:
    """Return a real day as it was read, with the rules and the settlement that the user has chosen since."""
    assert book.published
    restored = replace(book.published.original, published=book.published)
    for key in ("rules", "price_rule", "settlement"):
        chosen = getattr(book.settings, key)
        if chosen != getattr(restored.settings, key):
            restored = restored.with_setting(key, chosen or None)
    return restored
