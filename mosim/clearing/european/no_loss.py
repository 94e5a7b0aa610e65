"""The rule that no accepted order loses, as linear limits on the prices.

With its income as the sum of price * energy over the day, a choice that is on must meet one or both of:

    by its terms:        income >= fixed term + variable term * energy
    by its own prices:   income >= the sum of its own price * energy, plus a scalable unit's fixed term

The first is for a minimum income. The second is for every other choice, and for a minimum income with
Minimums too. An order counts together with its descendants, which are called its family, so a child may cover
its parent's loss. For a buyer, the energy is negative.

Coal sells 100 MWh in hour 1 and 50 in hour 2. Its terms are 1,000 EUR and 20 EUR/MWh. So its row says that
100 * price 1 + 50 * price 2 >= 4,000:

>>> from mosim.market.book import Book
>>> from mosim.market.schema import BIDS, UNITS
>>> from mosim.sheets.table import Table
>>> bids = [{"unit": "Coal", "side": "sell", "period": hour, "energy": 100, "price": 10} for hour in (1, 2)]
>>> terms = [{"unit": "Coal", "fixed": 1000, "variable": 20}]
>>> book = Book(Table.from_rows(BIDS, bids), Table.from_rows(UNITS, terms))
>>> rule = no_loss_rows(Choices(book.auction, book.settings), np.array([True]), np.array([100.0, 50.0]))
>>> rule.energy.toarray().tolist(), rule.asked.round().tolist()
([[100.0, 50.0]], [4000.0])

When there are ties
-------------------

A setting may have many optima and many valid prices, and any of the one go with any of the other. An income
is price times energy, so asking for a pair at which nobody loses looks quadratic. But at given prices, every
optimum leaves a unit the same gain above its own bid: if one left it more, the others would not be in
equilibrium. So, with x0 any one optimum,

    income(x, prices) = income(x0, prices) + own prices @ (x - x0),

which is linear in the quantities and the prices together. One linear programme, `with_ties`, then covers
every way to share a tie. The same holds for a family, unless its own parent or a group has a say in the tie.
That one case stays quadratic, and `with_covers` serves for it.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from ...arrays import Bools, Floats, Ints
from ..effort import Effort
from ..optimum.programme import Programme, sparse_matrix
from ..optimum.solution import DispatchSolution
from .choices import Choices

SLACK = 1e-6
"""In EUR. An income that equals what is asked passes."""
_RELATIVE_SLACK = 1e-12
"""The same, as a share of what is asked."""


@dataclass(frozen=True, eq=False)
class NoLossRows:
    """What the accepted orders ask, at given quantities: `energy @ duals >= asked`."""

    energy: sparse.csr_array
    """By row and dual: the MWh that are paid at it. Only the duals that are prices have any."""
    asked: Floats
    choice: Ints
    """By row, like `is_by_terms`."""
    is_by_terms: Bools
    """Whether it holds a minimum income to its two terms, and not an order to its own prices."""

    def take(self, kept: Bools) -> Self:
        return type(self)(self.energy[kept], self.asked[kept], self.choice[kept], self.is_by_terms[kept])

    def within(self, region: Programme, slack: Floats | float = 0) -> Programme:
        """Return the duals of the region at which these rows hold."""
        return region.with_rows(self.energy, self.asked - slack, np.inf)

    def losses(self, duals: Floats, choice_count: int) -> Floats:
        """Return, by choice, how far it falls short at these duals, in EUR."""
        losses = np.zeros(choice_count)
        np.maximum.at(losses, self.choice, self.asked - self.energy @ duals)
        return losses

    def of_tied_families(self, choices: Choices, solution: DispatchSolution, effort: Effort) -> Bools:
        """By row: whether it is that of a parent whose family has other ratios at another optimum."""
        family = choices.counts_for[self.choice]
        has_several_columns = np.diff(family.indptr) > 1
        is_parent = np.isin(self.choice, choices.of_orders) & has_several_columns
        can_move = np.zeros(len(solution.values), dtype=bool)
        for column in np.unique(family[is_parent].indices).tolist():
            can_move[column] = solution.can_move(column, effort)
        return np.asarray(is_parent & (family @ can_move > 0))


def no_loss_rows(choices: Choices, is_on: Bools, values: Floats) -> NoLossRows:
    """Return the rule for the choices that are on, with the dispatch's columns at these values."""
    dispatch = choices.dispatch
    units = choices.auction.units
    # By choice and column, and then by choice and dual.
    accepted = choices.counts_for.multiply(values[None, :]).tocsr()
    energy = sparse.csr_array(accepted @ dispatch.balance_matrix.T)
    energy.resize((choices.count, dispatch.matrix.shape[0]))

    by_prices = np.flatnonzero(is_on & choices.asks_own_prices)
    asked_by_prices = (accepted @ dispatch.cost + choices.fixed_cost)[by_prices]
    by_terms = np.flatnonzero(is_on & choices.has_minimum_income)
    unit = choices.units[by_terms]
    asked_by_terms = units.fixed[unit] + units.variable[unit] * energy.sum(axis=1)[by_terms]

    choice = np.append(by_prices, by_terms)
    asked = np.append(asked_by_prices, asked_by_terms)
    slack = SLACK + _RELATIVE_SLACK * np.abs(asked)
    is_by_terms = np.arange(len(choice)) >= len(by_prices)
    return NoLossRows(energy[choice], asked - slack, choice, is_by_terms)


def with_ties(choices: Choices, solution: DispatchSolution, rule: NoLossRows, values: Floats) -> Programme:
    """Return the optima and duals that meet a rule stated at `values`. Its columns are the tied, then duals.

    Each row becomes: energy @ duals + adds @ (tied columns - their values) >= asked.
    """
    tied = solution.tied
    # One more MWh from a tied block adds its price to the income, and the variable term to what is asked.
    # Against its own prices the two cancel.
    variable = choices.from_units(choices.auction.units.variable)
    own = choices.counts_for[rule.choice][:, tied].tocoo()
    above_the_term = choices.dispatch.cost[tied][own.col] - variable[rule.choice[own.row]]
    adds = sparse_matrix(own.shape, (own.row, own.col, above_the_term * rule.is_by_terms[own.row]))

    pairs = _side_by_side(solution.ties, solution.region)
    return pairs.with_rows(sparse.hstack([adds, rule.energy]), rule.asked + adds @ values[tied], np.inf)


def _side_by_side(first: Programme, second: Programme) -> Programme:
    """Return one programme with the columns and the rows of both, and with no objective."""
    return Programme(
        cost=np.zeros(len(first.cost) + len(second.cost)),
        lower=np.append(first.lower, second.lower),
        upper=np.append(first.upper, second.upper),
        matrix=sparse.csc_array(sparse.block_diag([first.matrix, second.matrix], format="csc")),
        row_lower=np.append(first.row_lower, second.row_lower),
        row_upper=np.append(first.row_upper, second.row_upper),
    )


def with_covers(
    pairs: Programme, solution: DispatchSolution, gains: sparse.sparray, slack: float
) -> Programme:
    """Add to a programme from `with_ties` that no family loses, and aim at their greatest gain.

    `gains` has, by family and column, what an order gains if it is accepted whole. They are taken as given,
    which makes the row linear: the sum of gain * ratio >= 0.
    """
    gains = sparse.csc_array(gains)
    of_the_untied = gains @ np.where(solution.tied, 0, solution.values)
    of_the_tied = gains[:, solution.tied]
    of_the_tied.resize((gains.shape[0], len(pairs.cost)))
    covered = pairs.with_rows(of_the_tied, -of_the_untied - slack, np.inf)
    return replace(covered, cost=-of_the_tied.sum(axis=0))
