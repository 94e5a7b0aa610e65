"""Which units the user wants to see."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools
from ..market.auction import Auction
from .companies import Company


@dataclass(frozen=True)
class UnitFilter:
    """A part that is blank lets all units pass. So does one that names what the book no longer has."""

    company: Company | None = None
    technology: str = ""
    zone: str = ""
    with_conditions: bool = False

    def within(self, auction: Auction) -> "UnitFilter":
        """Return the filter without the names that an edit has taken out of the book."""
        has_company = self.company is not None and self.company.units(auction).any()
        return replace(
            self,
            company=self.company if has_company else None,
            technology=self.technology if self.technology in auction.units.technology else "",
            zone=self.zone if self.zone in auction.zones else "",
        )

    def units(self, auction: Auction) -> Bools:
        """Return which units pass."""
        wanted = self.within(auction)
        passing = np.ones(len(auction.units), dtype=bool)
        if wanted.company:
            passing &= wanted.company.units(auction)
        if wanted.technology:
            passing &= auction.units.technology == wanted.technology
        if wanted.zone:
            passing &= auction.units.zone == auction.zones.index(wanted.zone)
        if wanted.with_conditions:
            passing &= auction.has_conditions
        return passing
