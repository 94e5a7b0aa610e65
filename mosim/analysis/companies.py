"""A company: one agent, or a group of agents."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools
from ..market.auction import Auction


@dataclass(frozen=True)
class Company:
    """An agent that is in no group counts as a group too, under its own name."""

    name: str
    is_group: bool

    def units(self, auction: Auction) -> Bools:
        """Return which units are its own. None are, if the book no longer has the company."""
        owners = auction.units.group if self.is_group else auction.units.agent
        return np.asarray(owners == self.name)
