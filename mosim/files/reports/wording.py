"""What a report says about its result, in words for a reader who has never used mosim."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...analysis.companies import groups_are_guessed
from ...analysis.score import score
from ...analysis.summary import KeyFigure
from ...analysis.unfinished import is_finished
from ...language import N_, tr
from ...market.book import Book
from ...market.setting_words import choice_title
from ...market.settings import Settings
from ...market.what_if import NOTE_OPENINGS
from ...result import Result
from ..omie.notes import in_present_language

_TERMS = {
    "Congestion rent": N_("Congestion rent is what the price differences between zones leave over."),
    "Welfare": N_("A surplus is a gain against one's own bids, and not a profit. Welfare adds them all up."),
    "Surplus": N_("Surplus is the gain against the company's own bids, and not a profit."),
    "Less fixed exchanges' net payment": N_(
        "A fixed exchange bids no price, so welfare leaves its money out."
    ),
    "Less transmission rights": N_("A contract bids no price, so welfare leaves its money out."),
    "Less fixed terms": N_("A fixed term is a sum that a unit asks for running at all, such as to start up."),
    "Congestion cost": N_("Congestion cost is the welfare lost to the limits of the links."),
    "Paradoxically rejected": N_("A paradoxically rejected unit was left out at prices that would pay it."),
}
"""By the title of the figure that needs it."""


class Remark(NamedTuple):
    text: str
    is_alarm: bool = False


def dated_title(result: Result, saved_as: Path | None = None) -> str:
    """Return the book's name, and its date unless the name has it.

    A book with no Name is called after its file, which is `saved_as` if it was saved since it was read.
    """
    settings = result.settings
    title = saved_as.stem if saved_as and not settings.name else result.book.title
    return title if settings.date is None or str(settings.date) in title else f"{title}, {settings.date}"


def what_if_notes(settings: Settings) -> list[str]:
    """Return the note of the what-if that is on, and of any that were written into the book."""
    openings = tuple(f"{opening}: " for opening in NOTE_OPENINGS)
    return [note for note in settings.notes if note.startswith(openings)]


def other_notes(settings: Settings) -> list[str]:
    what_ifs = what_if_notes(settings)
    return [in_present_language(note) for note in settings.notes if note not in what_ifs]


def marked_title(title: str, settings: Settings) -> str:
    """The mark comes first, since a page header cuts a long title short."""
    return tr("WHAT-IF: {title}", title=title) if what_if_notes(settings) else title


def rules_line(settings: Settings) -> str:
    return tr("Rules: {rules}", rules=choice_title(settings.rules))


def pricing_line(settings: Settings) -> str:
    return tr(
        "Rules: {rules}. Price rule: {price_rule}. Settlement: {settlement}.",
        rules=choice_title(settings.rules),
        price_rule=choice_title(settings.price_rule_in_force),
        settlement=choice_title(settings.settlement),
    )


def groups_heading(book: Book) -> str:
    """Return the heading of a sheet of company groups if they are a guess, and otherwise nothing."""
    return tr("Company groups: a guess from the agents' names") if groups_are_guessed(book) else ""


def cautions(result: Result) -> Iterator[Remark]:
    """Yield what a reader must know before trusting the figures. None of it names a unit or a bid."""
    if not is_finished(result):
        text = tr("The search was stopped early. The result is valid, but may not be the best.")
        yield Remark(text, is_alarm=True)
    if result.book.published:
        yield Remark(tr("These figures are a simulation, and not the market operator's settlement."))
    # With no time, it clears no trial to find the cause of a miss.
    day_score = score(result, seconds=0)
    if day_score and day_score.periods:
        text = tr(
            "The simulated prices are the official ones, to the cent, in {exact} of {count} periods.",
            exact=day_score.exact_periods,
            count=day_score.periods,
        )
        yield Remark(text, is_alarm=day_score.misses)


def terms_explained(figures: Sequence[KeyFigure]) -> list[Remark]:
    """Return a sentence for each term of the trade among some figures."""
    titles = {figure.title for figure in figures}
    return [Remark(tr(meaning)) for title, meaning in _TERMS.items() if tr(title) in titles]
