"""The best welfare of a book, by trying every on/off choice. It imports nothing of mosim.

It reads plain rows, and writes one variable for each block. Prices come from the dual programme and strong
duality, and an income from its unit's share of the dual objective, where mosim uses complementary slackness.
"""

from collections import defaultdict
from itertools import product
from math import inf

import highspy

FLOOR, CAP = -500, 4000


class Lp:
    """Maximises. Variables and rows are known by any key."""

    def __init__(self):
        self.variables = {}
        self.rows = {}

    def maximum(self, aim):
        """Return the maximum and the values, or None if there is no solution."""
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("time_limit", 20.0)
        highs.setOptionValue("presolve", "off")
        number = {key: index for index, key in enumerate(self.variables)}
        lower, upper = zip(*self.variables.values(), strict=True)
        highs.addCols(len(number), [-aim.get(key, 0) for key in number], lower, upper, 0, [], [], [])
        for low, terms, high in self.rows.values():
            highs.addRow(low, high, len(terms), [number[key] for key in terms], list(terms.values()))
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kUnknown:
            highs.setOptionValue("presolve", "on")
            highs.clearSolver()
            highs.run()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        assert status == highspy.HighsModelStatus.kOptimal, status
        return -highs.getObjectiveValue(), dict(zip(number, highs.getSolution().col_value, strict=True))


def stated(row, key, blank):
    return blank if row.get(key) is None else row[key]


class Market:
    """What both rule sets share: the blocks, the network and the balances."""

    def __init__(self, book):
        self.book = book
        self.hours = book["minutes"] / 60
        self.units = {unit["unit"]: unit for unit in book["units"]}
        self.bids = dict(enumerate(book["bids"]))
        self.periods = range(1, max(row["period"] for row in book["bids"] + book["block_orders"]) + 1)
        self.orders = {row["order"]: row for row in book["block_orders"]}

    def blocks_of(self, name, period=None):
        return [b for b, bid in self.bids.items() if bid["unit"] == name and period in (None, bid["period"])]

    def ramp(self, unit, key, blank=inf):
        return blank if unit.get(key) is None else unit[key] * self.book["minutes"] * self.hours

    def change(self, name, period):
        """Return the terms of a unit's rise into a period, and the initial output that they leave out."""
        terms = dict.fromkeys(self.blocks_of(name, period), 1)
        if period > 1:
            return terms | dict.fromkeys(self.blocks_of(name, period - 1), -1), 0
        initial = self.units[name].get("initial_power")
        return terms, None if initial is None else initial * self.hours

    def programme(self):
        """Return the programme with every block and order free, and its objective."""
        lp, value, supply, owed = Lp(), defaultdict(float), defaultdict(dict), defaultdict(float)
        for b, bid in self.bids.items():
            sign = 1 if bid["side"] == "sell" else -1
            lp.variables[b] = (0, bid["energy"])
            value[b] = -sign * bid["price"]
            supply[self.units[bid["unit"]]["zone"], bid["period"]][b] = sign
        for row in self.book["block_orders"]:
            energy = row["energy"] * (1 if row["side"] == "sell" else -1)
            lp.variables[row["order"]] = (0, 1)
            value[row["order"]] -= energy * row["price"]
            supply[self.units[row["unit"]]["zone"], row["period"]][row["order"]] = energy
        for period in self.periods:
            for link in self.book["links"]:
                key = (link["source"], link["target"], period)
                lp.variables[key] = (0, stated(link, "capacity", inf) * self.hours)
                supply[link["source"], period][key] = -1
                supply[link["target"], period][key] = 1
            for border in self.book["borders"]:
                if "exchange" in border:
                    owed[border["zone"], period] += border["exchange"] * self.hours
                    continue
                key = ("net import", period)
                most_out, most_in = (stated(border, way, inf) * self.hours for way in ("exports", "imports"))
                lp.variables[key] = (-most_out, most_in)
                value[key] = -border["price"]
                supply[border["zone"], period][key] = 1
            for contract in self.book["contracts"]:
                owed[self.units[contract["seller"]]["zone"], period] -= contract["energy"]
                owed[self.units[contract["buyer"]]["zone"], period] += contract["energy"]
        for place in [*supply, *owed]:
            lp.rows["balance", *place] = (owed[place], supply[place], owed[place])
        return lp, value


class Textbook(Market):
    """The `welfare` rules. A seller with a least output is on or off in each period."""

    def __init__(self, book):
        super().__init__(book)
        self.choices = [
            (name, period)
            for name, unit in self.units.items()
            for period in self.periods
            if unit["side"] == "sell"
            and any(self.least(unit) or self.least_of(b) for b in self.blocks_of(name, period))
        ]

    def least(self, unit):
        up, down = self.ramp(unit, "ramp_up"), self.ramp(unit, "ramp_down")
        has_own_start = (self.ramp(unit, "start_up", up), self.ramp(unit, "shut_down", down)) != (up, down)
        return max(stated(unit, "min_power", 0), 0.1 * has_own_start) * self.hours

    def least_of(self, b):
        bid = self.bids[b]
        return bid["energy"] if bid.get("indivisible") else stated(bid, "minimum", 0)

    def best(self):
        settings = product((False, True), repeat=len(self.choices))
        found = [self.welfare(dict(zip(self.choices, setting, strict=True))) for setting in settings]
        return max((optimum[0] for optimum in found if optimum), default=None)

    def welfare(self, is_on):
        lp, value = self.programme()
        for name, unit in self.units.items():
            initial = stated(unit, "initial_power", 0)
            ran = initial > 0 and initial >= stated(unit, "min_power", 0)
            for period in self.periods:
                blocks = self.blocks_of(name, period)
                runs = is_on.get((name, period), bool(blocks))
                for b in blocks:
                    lp.variables[b] = (self.least_of(b), self.bids[b]["energy"]) if runs else (0, 0)
                if runs:
                    lp.rows["least", name, period] = (self.least(unit), dict.fromkeys(blocks, 1), inf)
                up, down = self.ramp(unit, "ramp_up"), self.ramp(unit, "ramp_down")
                up = up if ran else self.ramp(unit, "start_up", up)
                down = down if runs else self.ramp(unit, "shut_down", down)
                terms, start = self.change(name, period)
                if start is not None:
                    lp.rows["ramp", name, period] = (start - down, terms, start + up)
                ran = runs
        return lp.maximum(value)


class European(Market):
    """The `european` rules. A choice is a unit's name, an indivisible block's number or an order's name."""

    def __init__(self, book):
        super().__init__(book)
        self.complex_units = [
            name
            for name, unit in self.units.items()
            if self.blocks_of(name) and (unit.get("fixed") or unit.get("variable") or self.has_minimums(name))
        ]
        self.indivisible = [b for b, bid in self.bids.items() if bid.get("indivisible")]
        self.choices = self.complex_units + self.indivisible + list(self.orders)

    def has_minimums(self, name):
        return any(self.bids[b].get("minimum") for b in self.blocks_of(name))

    def best(self):
        candidates = []
        for setting in product((False, True), repeat=len(self.choices)):
            is_on = dict(zip(self.choices, setting, strict=True))
            lp, value = self.under(is_on)
            optimum = lp.maximum(value) if all(low <= high for low, high in lp.variables.values()) else None
            if optimum:
                scalable = [name for name in self.complex_units if self.units[name].get("condition")]
                fixed = sum(stated(self.units[name], "fixed", 0) for name in scalable if is_on[name])
                candidates.append((optimum[0] - fixed, optimum[0], is_on))
        for welfare, optimum, is_on in sorted(candidates, key=lambda candidate: -candidate[0]):
            if self.is_valid(is_on, optimum):
                return welfare
        return None

    def under(self, is_on):
        lp, value = self.programme()
        for b, bid in self.bids.items():
            unit_runs = is_on.get(bid["unit"], True)
            least = stated(bid, "minimum", 0) * unit_runs
            most = bid["energy"] * bool(unit_runs or bid.get("stop"))
            if b in is_on:
                least, most = (bid["energy"], most) if is_on[b] else (least, 0)
            lp.variables[b] = (least, most)
        for (name, unit), period in product(self.units.items(), self.periods):
            terms, start = self.change(name, period)
            is_let_off = period == 1 and not is_on.get(name, True)
            down = inf if is_let_off else self.ramp(unit, "ramp_down")
            if start is not None:
                lp.rows["ramp", name, period] = (start - down, terms, start + self.ramp(unit, "ramp_up"))
        for name, order in self.orders.items():
            lp.variables[name] = (stated(order, "ratio", 1), 1) if is_on[name] else (0, 0)
            if order["parent"]:
                lp.rows["link", name] = (-inf, {name: 1, order["parent"]: -1}, 0)
        lp.rows["group",] = (-inf, {name: 1 for name, order in self.orders.items() if order["group"]}, 1)
        return lp, value

    def is_valid(self, is_on, optimum):
        lp, value = self.under(is_on)
        balances = [key for key in lp.rows if key[0] == "balance"]
        worth = self.add_dual(lp, value)
        # Welfare is never above the dual objective, so holding both to the optimum leaves only equilibria.
        slack = 1e-8 + 1e-13 * sum(abs(value[b]) * bid["energy"] for b, bid in self.bids.items())
        lp.rows["primal",] = (optimum - slack, dict(value), inf)
        lp.rows["dual",] = (
            -inf,
            {key: by for own in worth.values() for key, by in own.items()},
            optimum + slack,
        )
        self.hold_prices(lp, balances)

        # The orders' ratios are tried at the ends of their ranges. That is exact but for tied, linked ones.
        aims = [{name: way} for name in self.orders if is_on[name] for way in (1, -1)] or [{}]
        ratios = {tuple(lp.maximum(aim)[1][name] for name in self.orders) for aim in aims}
        for b in self.indivisible:
            if is_on[b]:
                bid = self.bids[b]
                balance = ("balance", self.units[bid["unit"]]["zone"], bid["period"])
                lp.rows["no loss", b] = (bid["price"] - 1e-9, {(-1, balance): 1, (1, balance): -1}, inf)
        for name in self.complex_units:
            if is_on[name]:
                self.add_income(lp, name, worth)
        return any(self.orders_hold(lp, dict(zip(self.orders, own, strict=True))) for own in ratios)

    @staticmethod
    def add_dual(lp, value):
        """Add a variable for each finite limit. Return the dual objective's terms, by variable and row."""
        worth = defaultdict(dict)
        columns = {key: {} for key in lp.variables}
        limits = {key: (low, {key: 1}, high) for key, (low, high) in lp.variables.items()} | lp.rows
        for key, (low, terms, high) in limits.items():
            for end, sign in ((high, 1), (low, -1)):
                if abs(end) < inf:
                    lp.variables[sign, key] = (0, inf)
                    worth[key][sign, key] = sign * end
                    for variable, factor in terms.items():
                        columns[variable][sign, key] = sign * factor
        for key, terms in columns.items():
            lp.rows["column", key] = (value[key], terms, value[key])
        return worth

    @staticmethod
    def hold_prices(lp, balances):
        """Keep the prices within floor and cap, or else as near as they can be."""
        outside = {}
        for key in balances:
            lp.variables["over", key] = lp.variables["under", key] = (0, inf)
            outside |= {("over", key): -1, ("under", key): -1}
            price = {(-1, key): 1, (1, key): -1}
            lp.rows["limits", key] = (FLOOR, price | {("over", key): -1, ("under", key): 1}, CAP)
        lp.rows["outside",] = (lp.maximum(outside)[0] - 1e-9, outside, inf)

    def add_income(self, lp, name, worth):
        unit, blocks = self.units[name], self.blocks_of(name)
        fixed, is_scalable = stated(unit, "fixed", 0), bool(unit.get("condition"))
        limits = blocks + [("ramp", name, period) for period in self.periods]
        gain = {key: factor for limit in limits for key, factor in worth[limit].items()}
        if is_scalable or self.has_minimums(name):
            lp.rows["own prices", name] = (fixed * is_scalable - 1e-5, gain, inf)
        if not is_scalable and (fixed or unit.get("variable")):
            above = {b: self.bids[b]["price"] - stated(unit, "variable", 0) for b in blocks}
            lp.rows["terms", name] = (fixed - 1e-5, gain | above, inf)

    def orders_hold(self, lp, ratios):
        linked = any(order["parent"] for order in self.orders.values())
        for name in self.orders:
            gain, asked = defaultdict(float), 0
            for row in self.book["block_orders"]:
                if self.descends(row["order"], name):
                    energy = ratios[row["order"]] * row["energy"] * (1 if row["side"] == "sell" else -1)
                    balance = ("balance", self.units[row["unit"]]["zone"], row["period"])
                    gain[-1, balance] += energy
                    gain[1, balance] -= energy
                    asked += energy * row["price"]
            lp.rows["no loss", name] = (asked - 1e-5, gain, inf)
            if linked:
                lp.rows["ratio", name] = (ratios[name], {name: 1}, ratios[name])
        return lp.maximum({}) is not None

    def descends(self, name, ancestor):
        return name == ancestor or (name is not None and self.descends(self.orders[name]["parent"], ancestor))
