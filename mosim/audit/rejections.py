"""Under `european`, demand a cause for each rejected unit, indivisible block and block order.

One may be rejected though the price would pay it, because accepting it would move the price. So the audit
lets it in and moves the price. It objects only if that is plainly valid, and adds welfare.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..faults import Fault
from ..language import tr
from .entry import WORTH_SAYING, Entrant, Entry, enter, entrant_of, keeps_ramps, prices_after
from .evidence import Evidence, first_few
from .incomes import Incomes, is_divisible, order_gains, with_descendants
from .leeway import Leeway
from .limits import Limits
from .ramps import RampRooms
from .schedules import could_pay_better
from .withdrawals import margins

_BLOCKS_FOR_TRIALS = 100_000
"""A trial walks the whole book, so a large one gets few: one of each kind on a real day."""


class Rejections:
    def __init__(
        self, e: Evidence, ramps: RampRooms, incomes: Incomes, limits: Limits, leeway: Leeway
    ) -> None:
        self._e = e
        self._ramps = ramps
        self._incomes = incomes
        self._leeway = leeway
        self._limits = limits

    def findings(self) -> Iterator[Fault]:
        yield from first_few(
            tr(
                "{what} is rejected, but accepting it would add {gain:,.2f} EUR of welfare, "
                "and no order would lose",
                what=what,
                gain=gain,
            )
            for kind in (self._units, self._blocks, self._orders)
            for what, gain in kind()
        )

    def _likeliest(self, rejected: Ints, stakes: Floats) -> Ints:
        """Return those that would gain most at the present prices, as many as there is time to try."""
        trials = max(_BLOCKS_FOR_TRIALS // len(self._leeway.price), 1) if len(rejected) else 0
        return np.asarray(rejected[np.argsort(-stakes, kind="stable")][:trials])

    def _units(self) -> Iterator[tuple[str, float]]:
        e, incomes = self._e, self._incomes
        own = incomes.blocks
        above = np.nan_to_num(e.all_prices[e.zone[own], e.period[own]] - e.bid_price[own])
        # Entering cannot raise a price, so a unit that gains nothing at these prices would not at the new.
        gains = incomes.total(above * np.where(above > 0, e.offered[own], e.minimum[own]))
        may_cover_terms = margins(e, incomes, e.all_prices + e.price_slack, gains_only=True) > 0
        may_pass = (gains > incomes.fixed_cost) & (may_cover_terms | ~incomes.has_terms)
        rows = np.flatnonzero(~incomes.is_in & may_pass)
        stakes = np.where(incomes.has_terms, margins(e, incomes, e.all_prices), gains - incomes.fixed_cost)
        for row in self._likeliest(rows, stakes[rows]):
            unit = incomes.units[row]
            blocks = np.array([block for block in own[incomes.row == row] if self._comes_along(block)], int)
            if not len(blocks):
                continue
            least = np.where(e.indivisible[blocks], e.offered[blocks], e.minimum[blocks])
            entrant = entrant_of(e, blocks, least)
            entry = enter(e, self._leeway, entrant)
            if entry and entry.gain > incomes.fixed_cost[row] + WORTH_SAYING:
                entry.accepted[blocks] += entry.energy
                keeps_minimums = (entry.accepted[blocks] >= least - 1e-9).all()
                limits = self._limits_with(blocks, least)
                if keeps_minimums and self._is_valid(entrant, entry, limits, e.order_accepted, entering=unit):
                    yield e.names[unit], entry.gain - incomes.fixed_cost[row]

    def _comes_along(self, block: int) -> bool:
        """An indivisible block is a choice of its own. It enters with its unit if it fits, or if it must."""
        e = self._e
        if not e.indivisible[block] or e.minimum[block] > 0 or e.accepted[block] > 0:
            return True
        partners, amounts = self._leeway.partners(e.zone[block], e.period[block], True, e.offered[block])
        return bool(
            amounts[self._leeway.price[partners] >= e.bid_price[block]].sum() >= e.offered[block] - 1e-9
        )

    def _limits_with(self, blocks: Ints, least: Floats) -> Limits:
        """Return the limits once these blocks are in the market."""
        limits = replace(self._limits, least=self._limits.least.copy(), most=self._limits.most.copy())
        limits.least[blocks] = least
        limits.most[blocks] = self._e.offered[blocks]
        return limits

    def _blocks(self) -> Iterator[tuple[str, float]]:
        e = self._e
        blocks = np.flatnonzero(e.indivisible & (e.accepted == 0))
        may_run = ~e.result.outcome.withdrawn[e.unit[blocks]] | e.stop[blocks]
        above = e.all_prices[e.zone[blocks], e.period[blocks]] - e.bid_price[blocks]
        blocks = blocks[may_run & (above > 0)]
        for block in self._likeliest(blocks, above[may_run & (above > 0)] * e.offered[blocks]):
            alone = np.array([block])
            entrant = entrant_of(e, alone, e.offered[alone])
            entry = enter(e, self._leeway, entrant)
            if entry and entry.gain > WORTH_SAYING:
                entry.accepted[block] = e.offered[block]
                if self._is_valid(
                    entrant, entry, self._limits_with(alone, e.offered[alone]), e.order_accepted
                ):
                    yield e.block(block), entry.gain

    def _orders(self) -> Iterator[tuple[str, float]]:
        e = self._e
        gains = order_gains(e, e.order_offered, e.all_prices)
        has_room = e.order_ceiling >= np.maximum(e.order_least, 1e-6)
        orders = np.flatnonzero((e.order_ratio == 0) & has_room & (gains > WORTH_SAYING))
        for order in self._likeliest(orders, gains[orders]):
            periods = np.flatnonzero(e.order_offered[order])
            # An order that gains is not cut, so it enters with all that its group and its parent allow.
            energy = e.order_ceiling[order] * e.order_offered[order, periods]
            prices = np.full(len(periods), e.order_price[order])
            entrant = Entrant(e.order_zone[order], e.order_sells[order], periods, prices, energy, energy)
            entry = enter(e, self._leeway, entrant)
            ordered = e.order_accepted.copy()
            ordered[order, periods] = energy
            if entry and entry.gain > WORTH_SAYING and self._is_valid(entrant, entry, self._limits, ordered):
                yield tr("Order {order}", order=e.order_names[order]), entry.gain

    def _is_valid(
        self, entrant: Entrant, entry: Entry, limits: Limits, ordered: Floats, entering: int = -1
    ) -> bool:
        """Return whether the market is in equilibrium after an entry, and no accepted order loses."""
        e = self._e
        if not keeps_ramps(e, self._ramps, entry.accepted, entering):
            return False
        prices = prices_after(e, entrant, entry)
        has_moved = np.abs(prices - e.exact_prices) > 1e-6
        # An order that may be accepted in part would follow the price, and so would a ramped unit.
        if (has_moved[e.order_zone] & (e.order_offered > 0))[is_divisible(e)].any():
            return False
        if could_pay_better(e, self._ramps, limits, entry.accepted, prices, slack=1e-6).any():
            return False
        return self._nobody_loses(entry, prices, has_moved, ordered, entering)

    def _nobody_loses(
        self, entry: Entry, prices: Floats, has_moved: Bools, ordered: Floats, entering: int
    ) -> bool:
        e, incomes = self._e, self._incomes
        is_touched = has_moved[e.zone, e.period] | (entry.accepted != e.accepted)
        flagged = np.flatnonzero(e.indivisible & is_touched & (entry.accepted > 0))
        if (prices[e.zone[flagged], e.period[flagged]] < e.bid_price[flagged]).any():
            return False
        is_judged = (incomes.is_in | (incomes.units == entering)) & (
            incomes.total(is_touched[incomes.blocks]) > 0
        )
        if (incomes.surplus(entry.accepted, prices)[is_judged] < 0).any():
            return False
        gains = order_gains(e, ordered, prices) - e.price_slack * ordered.sum(axis=1)
        is_changed = ((has_moved[e.order_zone] & (ordered > 0)) | (ordered != e.order_accepted)).any(axis=1)
        return not ((with_descendants(e, gains) < 0) & (with_descendants(e, is_changed * 1.0) > 0)).any()
