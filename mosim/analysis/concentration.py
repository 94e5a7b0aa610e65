"""Market shares, their concentration, and the suppliers that the market cannot do without."""

from dataclasses import dataclass

import numpy as np

from ..arrays import UNLIMITED, WH, Bools, Floats, objects, ratio
from ..faults import listed
from ..language import N_
from ..result import Result
from .tables import Field, grouped, offered_energy, period_field, sum_by

_ROUNDING = 1e-12
"""A supply that just meets the demand may come out this much short of it."""


@dataclass(frozen=True)
class Concentration:
    """Of all zones taken together. The arrays are by selling company and period."""

    agents: list[str]
    """The company groups, where the book has them."""
    sold: Floats
    residual_supply: Floats
    """What all others offer, with the import capacity, over what is bought. NaN if imports are unlimited."""

    @property
    def day_shares(self) -> Floats:
        """In per cent."""
        day = self.sold.sum(axis=1)
        return np.asarray(100 * day / (day.sum() or 1))

    @property
    def day_hhi(self) -> float:
        """The Herfindahl-Hirschman index of the whole day."""
        return float((self.day_shares**2).sum())

    @property
    def hhi(self) -> Floats:
        """By period: the sum of the squared shares in per cent, up to 10,000."""
        return 1e4 * ratio((self.sold**2).sum(axis=0), self.sold.sum(axis=0) ** 2)

    @property
    def pivotal(self) -> Bools:
        """Whether the others could not meet the demand without the company."""
        return self.residual_supply < 1 - _ROUNDING


def concentration(result: Result) -> Concentration:
    sells = result.auction.units.sells
    network = result.auction.network
    agents, agent = grouped(result.auction.units.group[sells])
    sold = sum_by(agent, len(agents), result.accounts.energy[sells])

    offered = sum_by(agent, len(agents), offered_energy(result)[sells])
    import_capacity = np.where(network.import_limit == UNLIMITED, np.nan, network.import_limit / WH)
    all_supply = offered.sum(axis=0) + import_capacity.sum(axis=0)
    others_supply = all_supply - offered
    fixed_exports = np.where(network.is_fixed, network.export_limit, 0).sum(axis=0) / WH
    bought = result.accounts.energy[~sells].sum(axis=0) + fixed_exports
    return Concentration(agents, sold, ratio(others_supply, np.broadcast_to(bought, others_supply.shape)))


def concentration_table(result: Result) -> list[Field]:
    found = concentration(result)
    agents = objects(found.agents)
    return [
        period_field(result, np.arange(result.auction.periods)),
        Field(N_("HHI"), found.hhi, decimals=0),
        Field(
            N_("Lowest residual supply index"),
            np.fmin.reduce(found.residual_supply, axis=0, initial=np.nan),
            decimals=2,
        ),
        Field(N_("Pivotal suppliers"), objects(listed(agents[pivotal]) for pivotal in found.pivotal.T)),
    ]
