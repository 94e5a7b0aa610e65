"""Which units the user wants to see, and in which order."""

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..arrays import Bools, Ints
from ..language import N_
from ..market.auction import Auction
from ..result import Result
from .caching import once_per_result
from .companies import Company
from .tables import offered_energy
from .technologies import technology_words


@dataclass(frozen=True)
class UnitFilter:
    """A part that is blank lets all units pass. So does one that names what the book no longer has."""

    company: Company | None = None
    technology: str = ""
    """As it is shown."""
    zone: str = ""
    with_conditions: bool = False

    def within(self, auction: Auction) -> "UnitFilter":
        """Return the filter without the names that an edit has taken out of the book."""
        has_company = self.company is not None and self.company.units(auction).any()
        has_technology = self.technology and self.technology in technology_words(auction.units)
        return replace(
            self,
            company=self.company if has_company else None,
            technology=self.technology if has_technology else "",
            zone=self.zone if self.zone in auction.zones else "",
        )

    def units(self, auction: Auction) -> Bools:
        """Return which units pass."""
        wanted = self.within(auction)
        passing = np.ones(len(auction.units), dtype=bool)
        if wanted.company:
            passing &= wanted.company.units(auction)
        if wanted.technology:
            passing &= technology_words(auction.units) == wanted.technology
        if wanted.zone:
            passing &= auction.units.zone == auction.zones.index(wanted.zone)
        if wanted.with_conditions:
            passing &= auction.has_conditions
        return passing


class Trading(Enum):
    """Units by what they did in the auction."""

    ANY = N_("Sellers and buyers")
    SELLING = N_("Sellers")
    NOTHING_SOLD = N_("Sold nothing")
    BUYING = N_("Buyers")

    def units(self, result: Result) -> Bools:
        sells = result.auction.units.sells
        match self:
            case Trading.ANY:
                return np.ones_like(sells)
            case Trading.SELLING:
                return sells
            case Trading.NOTHING_SOLD:
                return np.asarray(sells & ~result.accounts.energy.any(axis=1))
            case Trading.BUYING:
                return ~sells


@once_per_result
def units_by_size(result: Result) -> Ints:
    """Return the sellers and then the buyers, each by the energy accepted, and then by the energy offered."""
    accepted = result.accounts.energy.sum(axis=1)
    offered = offered_energy(result).sum(axis=1)
    return np.lexsort((-offered, -accepted, ~result.auction.units.sells))
