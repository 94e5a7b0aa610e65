"""Find a book's groups, agents and plants by a few words."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..language import LANGUAGES, catalogue, tr, trn
from ..market.auction import Auction
from .agent_groups import unit_sizes
from .companies import Company
from .technologies import FAMILY_OF, technology_words

_ACCENT = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+")


@dataclass(frozen=True)
class Listing:
    """What can be found: a company, its units of one technology, or one unit."""

    name: str
    kind: str
    technology: str
    """Blank for a whole company."""
    size: float
    """The MWh in its bids."""
    words: str
    """All that it is found by, as `_words` writes them."""
    exact_names: tuple[str, ...] = ()
    """Typed in full, one of these puts it first."""
    company: Company | None = None
    unit: int | None = None


def _words(*texts: str) -> str:
    """Return the words of some texts in lower case and without accents, each after a space.

    >>> _words("Besós 4", "BES4")
    ' besos 4 bes4'
    """
    plain = _ACCENT.sub("", unicodedata.normalize("NFKD", " ".join(texts)).casefold())
    return "".join(f" {word}" for word in _WORD.findall(plain))


def _technology_words(label: str, shown: str) -> str:
    """Return the words for a technology in every language, and in the plural: ciclos, or nucleares."""
    english = FAMILY_OF.get(label, shown)
    translated = [catalogue(code).get(english, "") for code in LANGUAGES if code != "en"]
    return "".join(f" {word}s {word}es" for word in _words(shown, english, *translated).split())


class Directory:
    """It is made once for a book, and then answers each key that is typed."""

    def __init__(self, auction: Auction) -> None:
        self.auction = auction
        units = auction.units
        self._sizes = unit_sizes(auction).tolist()
        self._technologies = [
            shown if label else ""
            for label, shown in zip(units.technology, technology_words(units), strict=True)
        ]
        pairs = set(zip(units.technology, self._technologies, strict=True))
        self._words_of = {shown: _technology_words(label, shown) for label, shown in sorted(pairs)}
        listings = [*self._groups(), *self._agents(), *self._units()]
        # The sort is stable, so a company comes before a unit that is all of it.
        self._listings = sorted(listings, key=lambda listing: -round(listing.size, 3))

    def find(self, text: str) -> list[Listing]:
        """Return what has all the words, the largest first. A name that is typed in full comes before all."""
        typed = _words(text)
        # The middle of a word counts only if no word begins so: "sil" is the Sil, and not Basilea.
        beginnings = [f" {word}" for word in typed.split()]
        if not beginnings:
            return []
        found = self._having(beginnings) or self._having(typed.split())
        return sorted(found, key=lambda listing: typed not in listing.exact_names)

    def _having(self, parts: list[str]) -> list[Listing]:
        found = self._listings
        for part in parts:
            found = [listing for listing in found if part in listing.words]
        return [listing for listing in found if not _is_too_narrow(listing, parts)]

    def _members(self, owners: Iterable[str]) -> dict[str, list[int]]:
        """Return each owner's units. An owner that is only a unit's code is no company."""
        members = defaultdict(list)
        for unit, owner in enumerate(owners):
            members[owner].append(unit)
        codes = self.auction.units.name
        return {owner: own for owner, own in members.items() if len(own) > 1 or codes[own[0]] != owner}

    def _groups(self) -> Iterator[Listing]:
        units = self.auction.units
        for name, own in self._members(units.group).items():
            if set(units.agent[own]) == {name}:
                kind = trn(len(own), "Agent, {count:,} unit", "Agent, {count:,} units")
            else:
                kind = trn(len(own), "Group, {count:,} unit", "Group, {count:,} units")
            company = Company(name, is_group=units.has_groups)
            yield Listing(name, kind, "", self._size(own), _words(name), (_words(name),), company)
            yield from self._by_technology(company, own)

    def _by_technology(self, company: Company, own: list[int]) -> Iterator[Listing]:
        by_technology = defaultdict(list)
        for unit in own:
            if self._technologies[unit]:
                by_technology[self._technologies[unit]].append(unit)
        for technology, units in by_technology.items():
            kind = trn(len(units), "{count:,} unit", "{count:,} units")
            words = _words(company.name) + self._words_of[technology]
            yield Listing(company.name, kind, technology, self._size(units), words, company=company)

    def _agents(self) -> Iterator[Listing]:
        """Yield the agents, but for those that stand alone and so are listed already."""
        units = self.auction.units
        groups = self._members(units.group)
        for name, own in self._members(units.agent).items():
            if groups.get(name) != own:
                kind = trn(len(own), "Agent, {count:,} unit", "Agent, {count:,} units")
                words = _words(name, *set(units.group[own]))
                yield Listing(name, kind, "", self._size(own), words, (_words(name),), Company(name, False))

    def _units(self) -> Iterator[Listing]:
        units = self.auction.units
        words_of = {text: _words(text) for text in {*units.group, *units.agent, *units.technology}}
        for unit, (code, group, technology) in enumerate(
            zip(units.name, units.group, self._technologies, strict=True)
        ):
            names = (_words(code), _words(units.plant[unit]))
            owners = words_of[group] + words_of[units.agent[unit]]
            words = "".join((*names, owners, words_of[units.technology[unit]], self._words_of[technology]))
            kind = tr("Unit") if group == code else tr("Unit of {company}", company=group)
            yield Listing(units.label[unit], kind, technology, self._sizes[unit], words, names, unit=unit)

    def _size(self, units: list[int]) -> float:
        return float(sum(self._sizes[unit] for unit in units))


def _is_too_narrow(listing: Listing, parts: list[str]) -> bool:
    """A company's units of one technology are listed only if both it and the technology were asked for."""
    if not (listing.company and listing.technology):
        return False
    name = _words(listing.name)
    in_name = [part in name for part in parts]
    return all(in_name) or not any(in_name)
