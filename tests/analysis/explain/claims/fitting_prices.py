"""The prices that fit a result's quantities, from the conditions of an equilibrium alone."""

import math

import numpy as np
from scipy.optimize import linprog

from tests.analysis.explain.claims.cleared_day import SOLVER_WH, WH


class FittingPrices:
    """A linear programme over the prices, and the shadow prices of the limits that bind."""

    def __init__(self, day):
        self.day = day
        self.count = len(day.zones) * day.periods
        self.bounds = [[-math.inf, math.inf] for _ in range(self.count)]
        self.rows = []
        self._ramps = {}
        for block in day.blocks:
            self._block(block)
        for period in range(day.periods):
            self._network(period)
        if day.rules == "european":
            self._orders()

    def _price(self, zone, period):
        return zone * self.day.periods + period

    def _shadow_price(self):
        self.bounds.append([0, math.inf])
        return len(self.bounds) - 1

    def _no_regret(self, worth, cost, can_rise, can_fall):
        """What could rise is worth no more than it costs, and what could fall no less."""
        for sign, applies in ((1, can_rise), (-1, can_fall)):
            if applies and len(worth) == 1:
                ((column, factor),) = worth.items()
                ends = self.bounds[column]
                if sign * factor > 0:
                    ends[1] = min(ends[1], cost / factor)
                else:
                    ends[0] = max(ends[0], cost / factor)
            elif applies:
                self.rows.append(({column: sign * factor for column, factor in worth.items()}, sign * cost))

    def _block(self, block):
        sign = 1 if block.sells else -1
        worth = {self._price(block.zone, block.period): sign}
        if self.day.optimises and block.sells:
            for into, rises, factor in ((0, True, -1), (0, False, 1), (1, True, 1), (1, False, -1)):
                if column := self._ramp(block.unit, block.period + into, rises):
                    worth[column] = factor
        self._no_regret(worth, sign * block.price, block.got < block.left, block.got > block.least)

    def _ramp(self, unit, into, rises):
        key = (unit.index, into, rises)
        if key not in self._ramps:
            self._ramps[key] = self._shadow_price() if self.day.ramp_binds(unit, into, rises) else None
        return self._ramps[key]

    def _network(self, period):
        day = self.day
        for border in day.borders(period, range(len(day.zones))):
            if not border.is_fixed and not math.isnan(border.price):
                can_import = border.exchange > -border.imports
                can_export = border.exchange < border.exports
                self._no_regret({self._price(border.zone, period): 1}, border.price, can_import, can_export)
            elif border.is_fixed and not day.optimises:
                # A fixed exchange takes any price, so one that is cut drives the price to its limit.
                ends = self.bounds[self._price(border.zone, period)]
                if border.exchange < border.exports and border.exports:
                    ends[0] = day.settings.price_cap
                if border.exchange > -border.imports and border.imports:
                    ends[1] = day.settings.price_floor
        for a, b in day.network.links:
            if day.link_room(period, a, b) > SOLVER_WH:
                self.rows.append(({self._price(b, period): 1, self._price(a, period): -1}, 0))

    def _orders(self):
        orders = self.day.orders
        worth = [
            {
                self._price(order.unit.zone, period): (1 if order.unit.sells else -1) * energy / WH
                for period, energy in enumerate(order.energy)
                if energy
            }
            for order in orders
        ]
        for group in {order.group for order in orders} - {""}:
            members = [order for order in orders if order.group == group]
            if sum(order.ratio for order in members) > 1 - 1e-7:
                column = self._shadow_price()
                for order in members:
                    worth[order.index][column] = -1
        for order in orders:
            if order.parent >= 0 and order.ratio > orders[order.parent].ratio - 1e-7:
                column = self._shadow_price()
                worth[order.index][column] = -1
                worth[order.parent][column] = 1
        for order in orders:
            if order.ratio > 0:
                cost = (1 if order.unit.sells else -1) * order.price * sum(order.energy) / WH
                self._no_regret(
                    worth[order.index], cost, order.ratio < 1, order.ratio > order.least_ratio + 1e-9
                )

    def range(self, period, zones):
        """Return the lowest and highest price that these zones could share."""
        first, *others = (self._price(zone, period) for zone in sorted(zones))
        rows = self.rows + [({first: sign, other: -sign}, 0) for other in others for sign in (1, -1)]
        matrix = np.zeros((len(rows), len(self.bounds)))
        for index, (row, _) in enumerate(rows):
            matrix[index, list(row)] = list(row.values())
        limits = np.array([limit + 1e-7 for _, limit in rows])
        floor, cap = self.day.settings.price_floor, self.day.settings.price_cap
        within_limits = [[max(low, floor), min(high, cap)] for low, high in self.bounds[: self.count]]
        anywhere = [[max(low, -1e7), min(high, 1e7)] for low, high in self.bounds[: self.count]]
        aim = np.arange(len(self.bounds)) == first
        for prices in (within_limits, anywhere):
            bounds = prices + self.bounds[self.count :]
            ends = [linprog(sign * aim, matrix, limits, bounds=bounds) for sign in (1, -1)]
            if ends[0].x is not None:
                return ends[0].x[first], ends[1].x[first]
        raise AssertionError("no price fits these quantities")


def price_range(day, period, zones):
    if "prices" not in day.remembered:
        day.remembered["prices"] = FittingPrices(day)
    return day.remembered["prices"].range(period, zones)
