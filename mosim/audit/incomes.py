"""What the units with an income condition earn, and what they ask.

A minimum income asks     fixed term + variable term * energy.
A scalable order asks     fixed term + each accepted block at its own price.

Where no order may lose, a seller with minimum volumes must cover its blocks at their own prices too.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..market.conditions import Condition
from .evidence import Evidence
from .tolerances import CENT

_INCOME_RESIDUE = 1e-4
"""In EUR: what binary arithmetic may leave in a day's income."""


class IncomeAccount(NamedTuple):
    """Each unit's day, in MWh and EUR. Under a condition that it does not have, it asks minus infinity."""

    energy: Floats
    income: Floats
    asked_by_terms: Floats
    asked_by_own_prices: Floats


class Incomes:
    """The income conditions that the rule set applies. Arrays have an entry for each of `units`, in EUR."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        rule_set = evidence.rule_set
        cells = evidence.units.cells
        blocks = evidence.blocks
        fixed = np.nan_to_num(cells.measured("fixed"))
        variable = np.nan_to_num(cells.measured("variable"))
        is_scalable = cells["condition"] == "scalable"

        states_terms = (fixed > 0) | (variable > 0)
        has_terms = states_terms & ~is_scalable & rule_set.applies(Condition.MINIMUM_INCOME)
        has_own_prices = is_scalable & (fixed > 0) & rule_set.applies(Condition.SCALABLE)
        if rule_set.forbids_losses:
            has_own_prices[blocks.unit[blocks.sells & (blocks.minimum > 0)]] = True

        self.units: Ints = np.flatnonzero(has_terms | has_own_prices)
        self.has_terms: Bools = has_terms[self.units]
        """Whether it asks its fixed term plus its variable term for each MWh."""
        self.has_own_prices: Bools = has_own_prices[self.units]
        """Whether it must cover its blocks at their own prices, plus `fixed_cost`."""
        self.fixed: Floats = fixed[self.units]
        self.variable: Floats = variable[self.units]
        self.fixed_cost: Floats = np.where(is_scalable[self.units], self.fixed, 0)
        """A scalable order's fixed term, which counts against the welfare."""
        self.is_withdrawn: Bools = evidence.units.is_withdrawn[self.units]
        self.blocks, self.row = blocks.of_units(self.units)
        """The blocks of `units`, and the place of each block's unit among them."""

    def name(self, row: int) -> str:
        return self._evidence.units.names[int(self.units[row])]

    def total(self, by_block: Floats) -> Floats:
        """Sum a figure of each of `blocks` by unit."""
        return np.bincount(self.row, by_block, len(self.units)).astype(np.float64)

    def at_blocks(self, prices: Floats) -> Floats:
        """Return, for each of `blocks`, the price of its zone and period."""
        blocks = self._evidence.blocks
        return prices[blocks.zone[self.blocks], blocks.period[self.blocks]]

    def account(self, accepted: Floats, prices: Floats) -> IncomeAccount:
        """Return the units' accounts, if this much of each block of the book is accepted at these prices."""
        sold = accepted[self.blocks]
        price = self.at_blocks(prices)
        energy = self.total(sold)
        by_terms = self.fixed + self.variable * energy
        by_own_prices = self.total(sold * self._evidence.blocks.price[self.blocks]) + self.fixed_cost
        return IncomeAccount(
            energy=energy,
            income=self.total(sold * np.where(np.isfinite(price), price, 0)),
            asked_by_terms=np.where(self.has_terms, by_terms, -np.inf),
            asked_by_own_prices=np.where(self.has_own_prices, by_own_prices, -np.inf),
        )

    def surplus(self, accepted: Floats, prices: Floats) -> Floats:
        """Return what each unit surely has to spare at rounded prices. Infinite if it sells nothing."""
        account = self.account(accepted, prices)
        asked = np.maximum(account.asked_by_terms, account.asked_by_own_prices)
        spare = account.income - asked - self.tolerance(account.energy)
        return np.where(account.energy > 0, spare, np.inf)

    def margins(self, prices: Floats, gains_only: bool = False) -> Floats:
        """Return what each unit would earn with all its blocks in merit, less what its terms would ask.

        With `gains_only`, blocks that would lose are left out, which gives the most at these prices or below.
        """
        blocks = self._evidence.blocks
        price = self.at_blocks(prices)
        is_in_merit = blocks.price[self.blocks] <= price
        per_mwh = np.where(is_in_merit, price - self.variable[self.row], 0)
        if gains_only:
            per_mwh = np.maximum(per_mwh, 0)
        return self.total(per_mwh * blocks.offered[self.blocks]) - self.fixed

    def tolerance(self, energy: Floats) -> Floats:
        """Return how far each income may fall short. An optimised price is rounded after it was judged."""
        if self._evidence.rule_set.optimises:
            return CENT + self._evidence.tolerance.price * energy
        return np.full(len(energy), _INCOME_RESIDUE)
