"""Rule out units whose minimum income can no longer be met.

More supply never raises a price. So the units that are on already cap the prices of every state below, and a
unit that fails at that cap is out. A unit with a ramp is counted as anything between its floors and its bids.
"""

import numpy as np

from ...market.arrays import UNLIMITED, WH, Floats, Ints
from .choices import OFF, ON, OPEN, Choices

_SLACK = 1e-2
"""In EUR. It only makes this test more lenient than the final one."""


class IncomeTest:
    """Holds curves by period and level, in Wh.

    A level is a price within the window, or one of its two ends.
    """

    def __init__(self, choices: Choices) -> None:
        dispatch, auction, settings = choices.dispatch, choices.auction, choices.dispatch.settings
        periods, zones, units, network = auction.periods, len(auction.zones), auction.units, auction.network
        self._count, self._zone, self._zones = len(choices.units), units.zone[choices.units], zones
        # The offers' columns, and then the borders'.
        columns = np.concatenate([dispatch.offers, dispatch.imports, dispatch.exports])
        entry = dispatch.matrix[: dispatch.balances][:, columns].tocsc()
        (zone, period), sign = np.divmod(entry.indices, periods), entry.data
        price, owner = dispatch.cost[columns] * sign, choices.owner[columns]
        low, high = dispatch.window[0].min(axis=0), dispatch.window[1].max(axis=0)
        inside = [
            np.unique(price[(period == t) & (price >= low[t]) & (price <= high[t])]) for t in range(periods)
        ]
        levels = max(map(len, inside)) + 2
        self._prices = np.full(
            (periods, levels), max(settings.price_cap, price.max()) if not len(dispatch.ramped) else 1e7
        )
        level = np.empty(len(columns), dtype=np.int64)
        for t, own in enumerate(inside):
            self._prices[t, 0], self._prices[t, 1 : len(own) + 1] = settings.price_floor, own
            level[period == t] = np.searchsorted(own, price[period == t], side="right")
            level[(period == t) & (price > high[t])] = len(own) + 1

        def curves(group: Ints, groups: int, chosen: np.ndarray, start: Floats, step: Floats) -> Floats:
            sums = np.zeros((groups, periods, levels))
            np.add.at(sums, (group[chosen], period[chosen], 0), start[chosen])
            np.add.at(sums, (group[chosen], period[chosen], level[chosen]), step[chosen])
            return sums.cumsum(axis=2)

        def ends(programme: object) -> tuple[Floats, Floats]:
            lower, upper = (
                np.rint(np.minimum(getattr(programme, end)[columns], 1e8) * WH) for end in ("lower", "upper")
            )
            return np.minimum(sign * lower, sign * upper), upper - lower

        (on_start, on_step), (off_start, off_step) = ends(choices.when_on), ends(choices.when_off)
        ramped = np.append(dispatch.is_ramped, np.zeros(len(columns) - len(dispatch.offers), dtype=bool))
        is_block, of_unit = owner >= self._count, (owner >= 0) & (owner < self._count)
        everything, whole = np.ones(len(columns), dtype=bool), on_start + on_step
        ordered = np.zeros((2, zones, periods))
        np.add.at(
            ordered,
            (units.sells[auction.orders.unit].astype(int), units.zone[auction.orders.unit]),
            auction.orders.energy,
        )
        # Net supply at the least and at the most: first with every unit off, then what each adds by being on.
        self._least = (
            curves(zone, zones, everything, off_start, off_step * ~ramped)
            + (auction.contracted - ordered[0])[:, :, None]
        )
        self._most = curves(
            zone, zones, everything, off_start + off_step * ramped + whole * is_block, off_step * ~ramped
        )
        self._most += (auction.contracted + ordered[1])[:, :, None]
        self._adds_least = curves(owner, self._count, of_unit, on_start, (on_step - off_step) * ~ramped)
        self._adds_most = curves(
            owner,
            self._count,
            of_unit,
            on_start + (on_step - off_step) * ramped,
            (on_step - off_step) * ~ramped,
        )

        unit = np.append(
            auction.blocks.unit[dispatch.first], np.full(len(columns) - len(dispatch.offers), -1)
        )
        member = np.full(len(units) + 1, -1)
        member[choices.units] = np.arange(self._count)
        member, loose = member[unit], ramped | is_block
        self._surely = curves(member, self._count, member >= 0, on_start * ~is_block, on_step * ~loose) / WH
        self._possibly = (
            curves(member, self._count, member >= 0, on_start + on_step * loose, on_step * ~loose) / WH
        )
        asks = units.has_minimum_income[choices.units]
        self._variable, self._fixed = (
            units.variable[choices.units],
            np.where(asks, units.fixed[choices.units], -np.inf),
        )
        capacity = np.where(network.capacity == UNLIMITED, 1e17, network.capacity)
        self._out, self._in = capacity.sum(axis=2).T, capacity.sum(axis=1).T
        self._period = np.arange(periods)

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
        return np.clip(first(net.sum(axis=0), 0), importing, exporting)

    def _levels_with(self, net: Floats, members: Ints, top: Ints) -> Ints:
        """Return the highest level of each member's own zone once it is on too, by bisection."""
        zone, (_, periods, levels) = self._zone[members], net.shape
        curves = np.concatenate([net, net.sum(axis=0)[None]]).ravel()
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
