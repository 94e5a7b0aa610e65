"""Look for a result that beats one which is said to be the best. It shares no code with the optimisers."""

from itertools import chain, combinations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

import mosim
from tests.analysis.explain.claims.cleared_day import UNLIMITED, WH, Day

_MOST_CHOICES_TRIED = 12


class Model:
    """The day as a mixed-integer programme in MWh, which minimises cost less value."""

    def __init__(self, day):
        self.day = day
        self.cost, self.lower, self.upper, self.switches, self.rows = [], [], [], [], []
        self.balances = {
            (zone, period): {} for zone in range(len(day.zones)) for period in range(day.periods)
        }
        self.energy = [
            self._trade(block.unit, block.period, block.price, block.energy) for block in day.blocks
        ]
        self.unit_on, self.block_on, self.ratio = {}, {}, {}
        self._network()
        for unit in day.units:
            (self._welfare_unit if day.rules == "welfare" else self._european_unit)(unit)
        if day.rules == "european":
            self._orders()

    def _column(self, cost, upper, lower=0):
        self.cost.append(cost)
        self.lower.append(lower)
        self.upper.append(upper)
        return len(self.cost) - 1

    def _switch(self, cost=0):
        self.switches.append(self._column(cost, 1))
        return self.switches[-1]

    def _at_most(self, limit, *terms):
        row = {}
        for column, factor in terms:
            row[column] = row.get(column, 0) + factor
        self.rows.append((row, limit))

    def _trade(self, unit, period, price, energy):
        sign = 1 if unit.sells else -1
        column = self._column(sign * price, energy / WH)
        self.balances[unit.zone, period][column] = sign
        return column

    def _network(self):
        day = self.day
        for period in range(day.periods):
            for border in day.borders(period, range(len(day.zones))):
                price = 0 if border.is_fixed else np.nan_to_num(border.price)
                for sign, limit in ((1, border.imports), (-1, border.exports)):
                    most = min(limit / WH, 1e6)
                    column = self._column(sign * price, most, most * border.is_fixed)
                    self.balances[border.zone, period][column] = sign
            for a, b in day.network.links:
                column = self._column(0, min(day.network.capacity[period, a, b] / WH, 1e6))
                self.balances[a, period][column] = -1
                self.balances[b, period][column] = 1

    def _output(self, unit, period, factor):
        return [(self.energy[block.index], factor) for block in self.day.bid(unit, period)]

    def _between(self, block, least, switch):
        self._at_most(0, (self.energy[block.index], 1), (switch, -block.energy / WH))
        self._at_most(0, (self.energy[block.index], -1), (switch, least / WH))

    def _welfare_unit(self, unit):
        day = self.day
        on = [self._switch() if unit.sells else self._column(0, 1, 1) for _ in range(day.periods)]
        for period in range(day.periods):
            if unit.sells or day.bid(unit, period):
                least = day.least_output(unit, period) / WH
                self._at_most(0, *self._output(unit, period, -1), (on[period], least))
            if unit.sells and not day.bid(unit, period):
                self.upper[on[period]] = 0
            for block in day.bid(unit, period):
                self._between(block, block.energy if block.indivisible else block.minimum, on[period])
        up, start, down, stop = (
            min(rate / WH, 1e4) for rate in (unit.ramp_up, unit.start_up, unit.ramp_down, unit.shut_down)
        )
        if unit.sells and unit.initial >= 0:
            initial = unit.initial / WH
            ran = unit.initial >= max(unit.minimum, 1)
            self._at_most(initial + (up if ran else start), *self._output(unit, 0, 1))
            self._at_most(stop - initial, *self._output(unit, 0, -1), (on[0], stop - down))
        for period in range(1, day.periods if unit.sells else 0):
            rise = self._output(unit, period, 1) + self._output(unit, period - 1, -1)
            self._at_most(start, *rise, (on[period - 1], start - up))
            self._at_most(stop, *((column, -factor) for column, factor in rise), (on[period], stop - down))

    def _european_unit(self, unit):
        if not (unit.sells and unit.blocks):
            return
        has_condition = (
            unit.has_minimum_income or unit.fixed > 0 or any(block.minimum for block in unit.blocks)
        )
        on = self._switch(unit.fixed * unit.scalable) if has_condition else self._column(0, 1, 1)
        if has_condition:
            self.unit_on[unit.index] = on
        for block in unit.blocks:
            self._at_most(0, (self.energy[block.index], -1), (on, block.minimum / WH))
            if not block.stop:
                self._between(block, 0, on)
            if block.indivisible:
                self.block_on[block.index] = self._switch()
                self._between(block, block.energy, self.block_on[block.index])
        if unit.initial >= 0 and unit.ramp_up < UNLIMITED:
            self._at_most((unit.initial + unit.ramp_up) / WH, *self._output(unit, 0, 1))
        if unit.initial > unit.ramp_down:
            self._at_most(0, *self._output(unit, 0, -1), (on, (unit.initial - unit.ramp_down) / WH))
        for period in range(1, self.day.periods):
            for sign, rate in ((1, unit.ramp_up), (-1, unit.ramp_down)):
                if rate < UNLIMITED:
                    change = self._output(unit, period, sign) + self._output(unit, period - 1, -sign)
                    self._at_most(rate / WH, *change)

    def _orders(self):
        orders = self.day.orders
        for order in orders:
            sign = 1 if order.unit.sells else -1
            ratio = self.ratio[order.index] = self._column(sign * order.price * sum(order.energy) / WH, 1)
            on = self._switch()
            self._at_most(0, (ratio, 1), (on, -1))
            self._at_most(0, (ratio, -1), (on, order.least_ratio))
            for period, energy in enumerate(order.energy):
                self.balances[order.unit.zone, period][ratio] = sign * energy / WH
        for order in orders:
            if order.parent >= 0:
                self._at_most(0, (self.ratio[order.index], 1), (self.ratio[order.parent], -1))
            if order.group:
                self._at_most(
                    1, *((self.ratio[other.index], 1) for other in orders if other.group == order.group)
                )

    def _matrices(self):
        def dense(rows):
            matrix = np.zeros((len(rows), len(self.cost)))
            for index, row in enumerate(rows):
                matrix[index, list(row)] = list(row.values())
            return matrix

        owed = -self.day.result.auction.contracted.ravel() / WH
        limits = np.array([limit for _, limit in self.rows])
        return dense([row for row, _ in self.rows]), limits, dense(self.balances.values()), owed

    def best_choice(self):
        """Return the switches of the best schedule that no earlier call has returned, or None."""
        rows, limits, balances, owed = self._matrices()
        found = milp(
            self.cost,
            constraints=[LinearConstraint(rows, ub=limits), LinearConstraint(balances, owed, owed)],
            integrality=np.isin(np.arange(len(self.cost)), self.switches),
            bounds=Bounds(self.lower, self.upper),
            options={"mip_rel_gap": 0, "time_limit": 10},
        )
        return None if found.x is None else {switch: round(found.x[switch]) for switch in self.switches}

    def forbid(self, choice):
        self._at_most(sum(choice.values()) - 1, *((switch, 2 * on - 1) for switch, on in choice.items()))

    def solve(self, choice):
        """Return the welfare, the values and the prices with these switches."""
        rows, limits, balances, owed = self._matrices()
        bounds = [
            (choice[column],) * 2 if column in choice else ends
            for column, ends in enumerate(zip(self.lower, self.upper, strict=True))
        ]
        found = linprog(self.cost, rows, limits, balances, owed, bounds)
        if found.x is None:
            return None
        return -found.fun, found.x, found.eqlin.marginals.reshape(-1, self.day.periods)

    def nobody_loses(self, values, prices):
        day = self.day
        if prices.min() < day.settings.price_floor or prices.max() > day.settings.price_cap:
            return False
        gains = []
        for index, on in self.unit_on.items():
            blocks = day.units[index].blocks
            energies = [values[self.energy[block.index]] * WH for block in blocks]
            earned = sum(
                prices[b.zone, b.period] * energy for b, energy in zip(blocks, energies, strict=True)
            )
            gains.append(values[on] * (earned / WH - day.asks(day.units[index], energies)))
        for index in self.block_on:
            block = day.blocks[index]
            gains.append(values[self.energy[index]] * (prices[block.zone, block.period] - block.price))
        for order in day.orders:
            gains.append(
                sum(
                    values[self.ratio[member.index]]
                    * (1 if member.unit.sells else -1)
                    * (prices[member.unit.zone] - member.price)
                    @ np.array(member.energy)
                    / WH
                    for member in (order, *day.descendants(order))
                )
            )
        return min(gains, default=0) > -1e-7


def more_welfare(day):
    """Return the welfare of a valid result that beats the day's, or None if none is found.

    Under `welfare` that is a proof. Under `european` it tries the best few schedules, each at one set of
    prices.
    """
    model = Model(day)
    for _ in range(_MOST_CHOICES_TRIED):
        choice = model.best_choice()
        if choice is None:
            return None
        if solved := model.solve(choice):
            welfare, values, prices = solved
            if welfare < day.result.accounts.day_welfare + 0.02:
                return None
            if day.rules == "welfare" or model.nobody_loses(values, prices):
                return welfare
        model.forbid(choice)
    return None


def lowest_tmi_with(day, unit):
    """Clear every combination that has this unit as a book of its own, and judge the incomes here."""
    book = day.result.book
    members = [other for other in day.units if other.has_minimum_income and other.blocks]
    others = [other for other in members if other is not unit]
    rows = [member.row for member in members]
    no_terms = book.units.with_cells("fixed", rows, [0] * len(rows)).with_cells(
        "variable", rows, [0] * len(rows)
    )
    lowest = np.inf
    for out in chain.from_iterable(combinations(others, size) for size in range(len(others) + 1)):
        emptied = sorted({block.row for other in out for block in other.blocks if not block.stop})
        bids = book.bids.with_cells("energy", emptied, [0] * len(emptied))
        bids = bids.with_cells("minimum", emptied, [0] * len(emptied))
        trial = mosim.clear(
            book.with_table(no_terms).with_table(bids), "spanish", price_rule=day.settings.price_rule
        )
        tmi = _tmi(Day(trial), members, out)
        lowest = min(lowest, tmi)
    return lowest


def _tmi(trial, members, out):
    """Return infinity if an accepted unit misses its income."""
    tmi = 0
    for member in members:
        if any(member is other for other in out):
            prices = trial.outcome.prices[member.zone]
            in_merit = [block for block in member.blocks if block.price <= prices[block.period]]
            gain = sum((prices[block.period] - member.variable) * block.energy for block in in_merit) / WH
            tmi += max(gain - member.fixed, 0)
        elif energy := sum(trial.units[member.index].output):
            own = trial.units[member.index]
            income = trial.earns(own, [block.got for block in own.blocks])
            if income < member.fixed + member.variable * energy / WH - 1e-6:
                return np.inf
    return tmi
