"""Rule out units whose minimum income can no longer be met.

More supply never raises a price. So the units that are on already cap the prices of every state below, and a
unit that fails at that cap is out.

Why this drops no valid result. The cap is the highest price at which the least possible supply clears: a
ramped unit at its minimums, no indivisible block, no selling order, and every buying order whole. In any
result below the state supply is at least that, so prices are at most the cap. In each period a unit's margin
is (price - variable term) * energy. Where the cap is above the term, the unit is given all that it could sell
at the cap, a tie included. Where it is below, the unit is given the least that it must sell at the lowest
possible price. So the margin is never understated, whichever way the ties are shared.
"""

import numpy as np

from ...arrays import UNLIMITED, WH, Floats, Ints
from ...market.auction import Auction
from ..optimum.duals import FAR
from ..optimum.programme import Programme
from .choices import OFF, ON, OPEN, Choices

_SLACK = 1e-2
"""In EUR. It only makes this test more lenient than the final one."""


def _ordered(auction: Auction) -> Floats:
    """Return all that block orders could buy, and all that they could sell, by zone and period."""
    units, orders = auction.units, auction.orders
    ordered = np.zeros((2, len(auction.zones), auction.periods))
    np.add.at(ordered, (units.sells[orders.unit].astype(int), units.zone[orders.unit]), orders.energy)
    return ordered


class _Ladder:
    """Places the offers' columns, and then the borders', on the price levels of their periods.

    A level is a price within the window, or one of its two ends.
    """

    def __init__(self, choices: Choices) -> None:
        dispatch, settings, periods = choices.dispatch, choices.dispatch.settings, choices.auction.periods
        self._columns = columns = np.concatenate([dispatch.offers, dispatch.imports, dispatch.exports])
        # Each of these columns is in one balance, which tells its zone, period and side.
        entry = dispatch.matrix[: dispatch.balances][:, columns].tocsc()
        (self.zone, period), self._sign = np.divmod(entry.indices, periods), entry.data
        price, self.owner = dispatch.cost[columns] * self._sign, choices.owner[columns]
        borders = len(columns) - len(dispatch.offers)
        self.is_ramped = np.append(dispatch.is_ramped, np.zeros(borders, dtype=bool))
        self.unit = np.append(dispatch.unit, np.full(borders, -1))

        low, high = dispatch.window[0].min(axis=0), dispatch.window[1].max(axis=0)
        inside = [
            np.unique(price[(period == t) & (price >= low[t]) & (price <= high[t])]) for t in range(periods)
        ]
        # A ramp, or an order that is accepted in part, can lift a price above the cap.
        may_exceed = len(dispatch.ramped) or (choices.auction.orders.least_ratio < 1).any()
        top = FAR if may_exceed else max(settings.price_cap, price.max())
        self.prices = np.full((periods, max(map(len, inside)) + 2), top)
        """By period and level."""
        self._period, self._level = period, np.empty(len(columns), dtype=np.int64)
        for t, own in enumerate(inside):
            self.prices[t, 0], self.prices[t, 1 : len(own) + 1] = settings.price_floor, own
            self._level[period == t] = np.searchsorted(own, price[period == t], side="right")
            self._level[(period == t) & (price > high[t])] = len(own) + 1

    def ends(self, programme: Programme) -> tuple[Floats, Floats]:
        """Return each column's net supply below its price, and the step that it takes there, in Wh."""
        lower, upper = (
            np.rint(np.minimum(end[self._columns], 1e8) * WH) for end in (programme.lower, programme.upper)
        )
        return np.minimum(self._sign * lower, self._sign * upper), upper - lower

    def curves(self, group: Ints, groups: int, start: Floats, step: Floats) -> Floats:
        """Add the columns up by group, period and level. Those of group -1 are left out."""
        sums, chosen = np.zeros((groups, *self.prices.shape)), group >= 0
        np.add.at(sums[:, :, 0], (group[chosen], self._period[chosen]), start[chosen])
        np.add.at(sums, (group[chosen], self._period[chosen], self._level[chosen]), step[chosen])
        return sums.cumsum(axis=2)


class IncomeTest:
    """Holds curves of net supply by period and level, in Wh. A member is a unit that is a choice."""

    def __init__(self, choices: Choices) -> None:
        auction, units, ladder = choices.auction, choices.auction.units, _Ladder(choices)
        self._count, self._zone, self._zones = (
            len(choices.units),
            units.zone[choices.units],
            len(auction.zones),
        )
        self._prices, self._period = ladder.prices, np.arange(auction.periods)
        (on_start, on_step), (off_start, off_step) = map(ladder.ends, (choices.when_on, choices.when_off))
        ramped, is_block = ladder.is_ramped, ladder.owner >= self._count

        # Net supply at the least and at the most: first with every unit off, then what each adds by being on.
        bought, sold = _ordered(auction)
        self._least = ladder.curves(ladder.zone, self._zones, off_start, off_step * ~ramped)
        self._least += (auction.contracted - bought)[:, :, None]
        most = off_start + off_step * ramped + (on_start + on_step) * is_block
        self._most = ladder.curves(ladder.zone, self._zones, most, off_step * ~ramped)
        self._most += (auction.contracted + sold)[:, :, None]
        owner, added = np.where(is_block, -1, ladder.owner), on_step - off_step
        self._adds_least = ladder.curves(owner, self._count, on_start, added * ~ramped)
        self._adds_most = ladder.curves(owner, self._count, on_start + added * ramped, added * ~ramped)

        # What each member sells once it is on, in MWh. A ramp or an indivisible block leaves that loose.
        member, loose = np.append(choices.of_unit, -1)[ladder.unit], ramped | is_block
        self._surely = ladder.curves(member, self._count, on_start * ~is_block, on_step * ~loose) / WH
        self._possibly = ladder.curves(member, self._count, on_start + on_step * loose, on_step * ~loose) / WH
        self._variable = units.variable[choices.units]
        self._fixed = np.where(choices.asks_income[: self._count], units.fixed[choices.units], -np.inf)
        capacity = np.where(auction.network.capacity == UNLIMITED, 1e17, auction.network.capacity)
        self._out, self._in = capacity.sum(axis=2).T, capacity.sum(axis=1).T

    def _net(self, base: Floats, adds: Floats, chosen: np.ndarray) -> Floats:
        net = base.copy()
        for member in np.flatnonzero(chosen).tolist():
            net[self._zone[member]] += adds[member]
        return net

    def _levels(self, net: Floats, highest: bool) -> Ints:
        """Return the highest or lowest level that each zone's price can have: exactly for up to two zones."""

        def first(curve: Floats, export: Floats | float) -> Ints:
            export = np.asarray(export)[..., None]
            return np.asarray(
                np.minimum((curve <= export if highest else curve < export).sum(axis=-1), net.shape[2] - 1)
            )

        exporting, importing = first(net, self._out), first(net, -self._in)
        if self._zones > 2:
            return exporting if highest else importing
        # Two zones share a price, unless that lies beyond what a full link allows either way.
        return np.clip(first(net.sum(axis=0), 0), importing, exporting)

    def _levels_with(self, net: Floats, members: Ints, top: Ints) -> Ints:
        """Return the highest level of each member's own zone once it is on too, by bisection."""
        zone, (_, periods, levels) = self._zone[members], net.shape
        curves = np.concatenate([net, net.sum(axis=0)[None]]).ravel()
        # The same three crossings as in `_levels`, on flat arrays so that all members are done at once.
        kinds = [(zone, self._out[zone])] + [
            (zone, -self._in[zone]),
            (np.full(len(zone), self._zones), 0 * self._out[zone]),
        ] * (self._zones == 2)
        own = (members[:, None] * periods + self._period) * levels
        shared = np.stack([(which[:, None] * periods + self._period) * levels for which, _ in kinds])
        export, adds = np.stack([export for _, export in kinds]), self._adds_least.ravel()
        found, last = np.zeros(shared.shape, dtype=np.int64), top[zone]
        for power in reversed(range(int(last.max()).bit_length())):
            trial = np.minimum(found + ((1 << power) - 1), last)
            found += (curves.take(shared + trial) + adds.take(own + trial) <= export) << power
        found = np.minimum(found, last)
        return np.asarray(np.clip(found[2], found[1], found[0]) if self._zones == 2 else found[0])

    def _best_margins(self, members: Ints, top: Ints, bottom: Ints) -> Floats:
        """Return the most that each member could make above its terms, with prices between two levels."""
        at = members[:, None], self._period
        above = self._prices[self._period, top] - self._variable[members, None]
        least = self._surely[(*at, np.maximum(np.minimum(bottom[self._zone[members]], top) - 1, 0))]
        return np.asarray(
            (above * np.where(above > 0, self._possibly[(*at, top)], least)).sum(axis=1)
            - self._fixed[members]
        )

    def narrow(self, state: np.ndarray) -> Floats | None:
        """Switch off the units that would fail.

        Return the lowest prices, or None if one that is on fails.
        """
        own = state[: self._count]
        net = self._net(self._least, self._adds_least, own == ON)
        top, on, candidates = (
            self._levels(net, highest=True),
            np.flatnonzero(own == ON),
            np.flatnonzero(own == OPEN),
        )
        tops = self._levels_with(net, candidates, top) if len(candidates) else top[:0]
        members, tops, bottom = (
            np.append(on, candidates),
            np.concatenate([top[self._zone[on]], tops]),
            np.zeros_like(top),
        )
        # Each unit ruled out lifts the lowest prices, which may rule out more. Stopping early is safe.
        for _ in range(3):
            fails = self._best_margins(members, tops, bottom) < -_SLACK
            if fails[: len(on)].any():
                return None
            own[members[fails]] = OFF
            members, tops = members[~fails], tops[~fails]
            if bottom.any() and not fails.any():
                break
            bottom = self._levels(self._net(self._most, self._adds_most, own != OFF), highest=False)
        return np.asarray(np.minimum(self._prices[self._period, bottom], 1e4))
