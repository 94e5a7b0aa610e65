"""What the units with an income condition, and the block orders, make above what they ask."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..market.conditions import Condition
from .evidence import Evidence


class Incomes:
    """The income conditions that the rule set applies. Arrays have an entry for each of `units`, in EUR."""

    def __init__(self, e: Evidence) -> None:
        self._e = e
        rule_set = e.settings.rule_set
        fixed, variable = (np.nan_to_num(e.units.measured(key)) for key in ("fixed", "variable"))
        scalable = e.units["condition"] == "scalable"
        has_terms = ((fixed > 0) | (variable > 0)) & ~scalable & rule_set.applies(Condition.MINIMUM_INCOME)
        has_own_prices = np.zeros(len(e.names), dtype=bool)
        if rule_set.forbids_losses:
            has_own_prices = scalable & (fixed > 0)
            has_own_prices[e.unit[e.sells & (e.minimum > 0)]] = True
        self.units: Ints = np.flatnonzero(has_terms | has_own_prices)
        self.has_terms: Bools = has_terms[self.units]
        """Whether it asks its fixed term plus its variable term for each MWh."""
        self.has_own_prices: Bools = has_own_prices[self.units]
        """Whether it must cover its blocks at their own prices, plus `fixed_cost`."""
        self.fixed, self.variable = fixed[self.units], variable[self.units]
        self.fixed_cost: Floats = self.fixed * scalable[self.units]
        self.is_in: Bools = ~e.result.outcome.withdrawn[self.units]
        self.blocks, self.row = e.blocks_of(self.units)

    def total(self, by_block: Floats) -> Floats:
        """Sum a figure of each of `blocks` by unit."""
        return np.bincount(self.row, by_block, len(self.units)).astype(np.float64)

    def account(self, accepted: Floats, prices: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return each unit's energy and income, and what it asks by its terms and by its own prices."""
        e, sold = self._e, accepted[self.blocks]
        energy = self.total(sold)
        price = prices[e.zone[self.blocks], e.period[self.blocks]]
        income = self.total(sold * np.where(np.isfinite(price), price, 0))
        by_terms = np.where(self.has_terms, self.fixed + self.variable * energy, -np.inf)
        own_prices = self.total(sold * e.bid_price[self.blocks]) + self.fixed_cost
        return energy, income, by_terms, np.where(self.has_own_prices, own_prices, -np.inf)

    def surplus(self, accepted: Floats, prices: Floats) -> Floats:
        """Return what each unit surely has to spare at rounded prices. Infinite if it sells nothing."""
        energy, income, by_terms, by_prices = self.account(accepted, prices)
        spare = income - np.maximum(by_terms, by_prices) - self.slack(energy)
        return np.where(energy > 0, spare, np.inf)

    def slack(self, energy: Floats) -> Floats:
        """An optimised price is rounded to the tick after the conditions were met."""
        e = self._e
        return 1e-2 + e.price_slack * energy if e.settings.rule_set.optimises else np.full(len(energy), 1e-4)


def order_gains(e: Evidence, energy: Floats, prices: Floats) -> Floats:
    """Return what each block order gains over the day with this energy, against its own price."""
    above = np.nan_to_num(prices[e.order_zone]) - e.order_price[:, None]
    return np.asarray((above * energy).sum(axis=1) * np.where(e.order_sells, 1, -1))


def is_divisible(e: Evidence) -> Bools:
    """Return the block orders that are free to move with the price, from their minimum ratio up."""
    return np.asarray((e.order_least < 1) & ((e.order_ratio > 0) | (e.order_least == 0)))


def with_descendants(e: Evidence, by_order: Floats) -> Floats:
    """Add to each order's figure those of its children, and theirs."""
    family = np.zeros(len(by_order))
    for order in np.flatnonzero(by_order).tolist():
        member = order
        while member >= 0:
            family[member] += by_order[order]
            member = e.order_parent[member]
    return family
