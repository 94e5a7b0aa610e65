"""A result laid beside the cells of its book."""

import numpy as np

from ..arrays import Floats, Index
from ..language import tr
from ..market.period_words import in_period
from ..result import Result
from .bid_evidence import BlockEvidence, UnitEvidence
from .network_evidence import BorderEvidence, ContractEvidence, LinkEvidence
from .order_evidence import OrderEvidence
from .ramp_evidence import RampEvidence
from .reading import WH_PER_MWH
from .tolerances import Tolerances


class Evidence:
    """All that the checks read, by subject. Energies are in MWh, and prices by zone and period."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.outcome = result.outcome
        self.settings = result.settings
        self.rule_set = result.settings.rule_set
        self.periods = result.auction.periods
        self.zones = result.auction.zones
        self.lot = result.settings.lot / WH_PER_MWH
        self.tolerance = Tolerances(result.settings)

        self.units = UnitEvidence(result)
        self.blocks = BlockEvidence(result, self.units)
        self.orders = OrderEvidence(result, self.units)
        self.links = LinkEvidence(result)
        self.borders = BorderEvidence(result)
        self.contracts = ContractEvidence(result, self.units)

        self.block_energy = self.blocks.by_unit(self.blocks.accepted)
        """By unit and period: what was accepted of its blocks. This is what a unit's conditions limit."""
        self.energy = self.block_energy.copy()
        """The same with its block orders."""
        np.add.at(self.energy, self.orders.unit, self.orders.accepted)
        self.ramps = RampEvidence(self.units.cells, self.settings, self.block_energy)

        self.prices = self.outcome.prices
        """NaN where nothing traded."""
        duals = self.outcome.optimum.balance_prices if self.outcome.optimum else self.prices
        self.prices_or_duals: Floats = np.where(np.isnan(self.prices), duals, self.prices)
        """With an optimisation's duals where nothing traded. The bids there must fit them like any price."""
        is_rounded_dual = np.abs(duals - self.prices) <= self.tolerance.price
        self.unrounded_prices: Floats = np.where(is_rounded_dual, duals, self.prices_or_duals)
        """As they were before rounding to the tick."""

    def at_blocks(self, prices: Floats) -> Floats:
        """Return, for each block, the price of its zone and period."""
        return prices[self.blocks.zone, self.blocks.period]

    def when(self, period: int) -> str:
        """Return a period's name in a finding, such as "hour 7"."""
        return in_period(self.settings, period)

    def block_name(self, block: Index) -> str:
        return tr(
            "{unit}'s block at {price:g} in {when}",
            unit=self.units.names[self.blocks.unit[block]],
            price=self.blocks.price[block],
            when=self.when(self.blocks.period[block]),
        )
