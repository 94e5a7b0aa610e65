"""A company: one agent, or a group of agents."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools
from ..language import N_, tr
from ..market.auction import Auction
from ..market.book import Book
from ..market.groups import GUESS, is_marked_as_guess

AGENT = N_("Agent")
GROUP = N_("Company group")


@dataclass(frozen=True)
class Company:
    """An agent that is in no group counts as a group too, under its own name."""

    name: str
    is_group: bool

    def units(self, auction: Auction) -> Bools:
        """Return which units are its own. None are, if the book no longer has the company."""
        owners = auction.units.group if self.is_group else auction.units.agent
        return np.asarray(owners == self.name)


def company_title(auction: Auction) -> str:
    """Return the English title for a column of `Units.group`, which are the agents if no unit has a group."""
    return GROUP if auction.units.has_groups else AGENT


def groups_are_guessed(book: Book) -> bool:
    """Return whether a book's groups were proposed from the agents' names, and nobody has checked them."""
    return is_marked_as_guess(book) and book.auction.units.has_groups


def groups_note(book: Book) -> str:
    """Return what to say wherever groups are shown, or "" if there is nothing to say."""
    return tr(GUESS) if groups_are_guessed(book) else ""
