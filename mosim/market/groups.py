"""Put agents into company groups, and remember whether those are only a guess."""

from collections.abc import Mapping

from ..language import N_, tr, translations
from .book import Book
from .edits import with_rows_added
from .group_proposal import proposed_groups

GUESS = N_("Company groups are a guess from the agents' names.")
"""A note of the book, so that it is saved and undone with the groups. It stays until the user checks them."""


def is_guess_note(note: str) -> bool:
    return note in translations(GUESS)


def is_marked_as_guess(book: Book) -> bool:
    return any(map(is_guess_note, book.settings.notes))


def with_guess_marked(book: Book, is_guess: bool) -> Book:
    if is_guess == is_marked_as_guess(book):
        return book
    return book.with_note(tr(GUESS)) if is_guess else book.without_notes(is_guess_note)


def with_groups(book: Book, group_of: Mapping[str, str]) -> Book:
    """Put all the units of these agents into their groups. A blank takes an agent out of any."""
    units = book.auction.units
    typed = {
        name: group_of[agent]
        for name, agent in zip(units.name, units.agent, strict=True)
        if agent in group_of
    }
    unlisted = [{"unit": name} for name in units.name[units.row < 0] if typed.get(name)]
    table = with_rows_added(book.units, unlisted) if unlisted else book.units
    rows = [row for row, name in enumerate(table["unit"]) if name in typed]
    if not rows:
        return book
    return book.with_table(
        table.with_cells("company_group", rows, [typed[name] for name in table["unit"][rows]])
    )


def proposal_for(book: Book) -> dict[str, str]:
    """Return a group for each agent that Units names. A unit's code alone gives nothing to go by."""
    return proposed_groups(set(book.units["agent"].tolist()) - {""})


def with_proposed_groups(book: Book) -> Book:
    """Return a book that has no groups yet with the proposed ones, marked as a guess."""
    proposal = proposal_for(book)
    if all(group == agent for agent, group in proposal.items()):
        return book
    # Straight from the sheet, since a day that is still being read need not build its auction.
    groups = [proposal.get(agent) for agent in book.units["agent"]]
    units = book.units.with_cells("company_group", range(len(groups)), groups)
    return with_guess_marked(book.with_table(units), True)
