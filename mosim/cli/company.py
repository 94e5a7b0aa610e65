"""Find the company that `--company` names."""

from difflib import get_close_matches

from ..analysis.companies import Company
from ..faults import refusal
from ..language import tr
from ..market.book import Book
from ..sheets.cells import folded

_MATCHES_SHOWN = 5


def company_named(book: Book, name: str) -> Company:
    """Return the group of that name, or else the agent. Capitals and accents count only to tell two apart."""
    units = book.auction.units
    companies = {agent: Company(agent, is_group=False) for agent in units.agent}
    if units.has_groups:
        companies |= {group: Company(group, is_group=True) for group in units.group}
    if name in companies:
        return companies[name]
    wanted = folded(name)
    alike = [known for known in companies if folded(known) == wanted]
    if wanted and len(alike) == 1:
        return companies[alike[0]]

    message = tr("The book has no company called {name}.", name=f"'{name}'")
    if near := _near_matches(wanted, sorted(companies, key=len)):
        advice = tr("Did you mean {names}?", names=_listed(near))
    else:
        advice = tr("It has, among others: {names}.", names=_listed(sorted(companies)))
    raise refusal(book.path or book.title, f"{message} {advice}")


def _near_matches(wanted: str, names: list[str]) -> list[str]:
    """Return the names that contain a folded text, and then those that are spelt much like it."""
    containing = [name for name in names if wanted and wanted in folded(name)]
    close = get_close_matches(wanted, [folded(name) for name in names], _MATCHES_SHOWN)
    misspelt = [name for spelling in close for name in names if folded(name) == spelling]
    return list(dict.fromkeys(containing + misspelt))


def _listed(names: list[str]) -> str:
    """Each is in quotation marks, as it must be typed, since a name may hold commas."""
    return ", ".join(f'"{name}"' for name in names[:_MATCHES_SHOWN])
