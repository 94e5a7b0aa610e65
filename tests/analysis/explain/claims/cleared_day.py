"""A book and its result as plain lists, for the checkers. Nothing here comes from the explaining code.

Energies are in Wh, as in the claims.
"""

import math
from collections import defaultdict
from dataclasses import fields
from types import SimpleNamespace

WH = 1_000_000
UNLIMITED = 2**53
SOLVER_WH = 30


def _rows(table, **more):
    columns = {field.name: getattr(table, field.name).tolist() for field in fields(table)}
    columns |= {name: values.tolist() for name, values in more.items()}
    return [
        SimpleNamespace(index=index, **dict(zip(columns, row, strict=True)))
        for index, row in enumerate(zip(*columns.values(), strict=True))
    ]


class Day:
    def __init__(self, result):
        auction, outcome = result.auction, result.outcome
        self.result, self.outcome, self.settings = result, outcome, result.settings
        self.rules, self.periods, self.zones = result.settings.rules, auction.periods, auction.zones
        self.optimises = self.rules in ("welfare", "european")
        self.rounding = result.settings.price_tick / 2 + 1e-6
        self.network, self.contracts = auction.network, auction.contracts
        self.units = _rows(auction.units, withdrawn=outcome.withdrawn)
        self.blocks = _rows(auction.blocks, got=outcome.accepted, left=outcome.available, least=outcome.least)
        self.orders = _rows(auction.orders, ratio=outcome.order_ratio, got=outcome.order_energy)
        self.named = {unit.name: unit for unit in self.units}
        self.in_period = defaultdict(list)
        self.remembered = {}
        for unit in self.units:
            unit.sells = unit.side == "sell"
            unit.blocks, unit.orders, unit.output = [], [], [0] * self.periods
            unit.has_minimum_income = not unit.scalable and (unit.fixed > 0 or unit.variable > 0)
        prices = outcome.prices.tolist()
        for block in self.blocks:
            block.unit = unit = self.units[block.unit]
            block.sells, block.zone = unit.sells, unit.zone
            block.market = prices[unit.zone][block.period]
            block.gain = round((block.market - block.price) * (1 if unit.sells else -1), 9)
            unit.blocks.append(block)
            unit.output[block.period] += block.got
            self.in_period[block.period].append(block)
        for order in self.orders:
            order.unit = self.units[order.unit]
            order.unit.orders.append(order)

    def price(self, zone, period):
        return float(self.outcome.prices[zone, period])

    def bid(self, unit, period):
        return [block for block in unit.blocks if block.period == period]

    def offered(self, unit, period):
        return sum(block.energy for block in self.bid(unit, period))

    def borders(self, period, zones):
        network = self.network
        return [
            SimpleNamespace(
                name=network.neighbours[border],
                zone=zone,
                price=float(network.border_price[border, period]),
                is_fixed=bool(network.is_fixed[border, period]),
                imports=int(network.import_limit[border, period]),
                exports=int(network.export_limit[border, period]),
                exchange=int(self.outcome.exchange[border, period]),
            )
            for border, zone in enumerate(network.border_zone.tolist())
            if zone in zones
        ]

    def link_room(self, period, sender, receiver):
        flows = self.outcome.flows[period]
        net = flows[sender, receiver] - flows[receiver, sender]
        return int(self.network.capacity[period, sender, receiver] - net)

    def spread(self, zone, is_open):
        found, new = set(), {zone}
        while new:
            found |= new
            new = {b for a in new for b in range(len(self.zones)) if is_open(a, b)} - found
        return found

    def can_send_to(self, period, zone):
        return self.spread(zone, lambda a, b: self.link_room(period, a, b) > SOLVER_WH)

    def can_receive_from(self, period, zone):
        return self.spread(zone, lambda a, b: self.link_room(period, b, a) > SOLVER_WH)

    def sharing_the_price(self, period, zone):
        capacity = self.network.capacity[period]
        return self.spread(
            zone,
            lambda a, b: (
                capacity[a, b] + capacity[b, a] > 0 and self.price(a, period) == self.price(b, period)
            ),
        )

    def output(self, unit, period):
        """Period -1 is the initial power. None where there is no figure."""
        if period == -1:
            return unit.initial if unit.initial >= 0 else None
        return unit.output[period] if period < self.periods else None

    def ramp(self, unit, rises, lower_end):
        """Return the rate between two periods, and the names that it may go by."""
        ordinary, special = (unit.ramp_up, unit.start_up) if rises else (unit.ramp_down, unit.shut_down)
        names = ("ramp up", "start-up ramp") if rises else ("ramp down", "shut-down ramp")
        if self.rules != "european" and lower_end < max(unit.minimum, 1):
            return special, names if special == ordinary else names[1:]
        return ordinary, names[:1]

    def ramp_binds(self, unit, into, rises):
        before, after = self.output(unit, into - 1), self.output(unit, into)
        if self.rules == "simple" or before is None or after is None:
            return False
        if into == 0 and not rises and unit.withdrawn:
            return False
        low, high = (before, after) if rises else (after, before)
        return abs(high - low - self.ramp(unit, rises, low)[0]) <= SOLVER_WH

    def ramp_holds(self, unit, period):
        """Whether one MWh more there would break a ramp."""
        return self.ramp_binds(unit, period, rises=True) or self.ramp_binds(unit, period + 1, rises=False)

    def ramp_forces(self, unit, period):
        return self.ramp_binds(unit, period, rises=False) or self.ramp_binds(unit, period + 1, rises=True)

    def least_output(self, unit, period):
        """Under the welfare rules: what a unit sells at least, if it is on."""
        of_blocks = sum(
            block.energy if block.indivisible else block.minimum for block in self.bid(unit, period)
        )
        has_own_start = (unit.start_up, unit.shut_down) != (unit.ramp_up, unit.ramp_down)
        return max(unit.minimum, of_blocks, self.settings.lot * has_own_start)

    def is_at_a_minimum(self, block):
        unit = block.unit
        if not (self.optimises and block.got):
            return False
        if self.rules == "european":
            return block.indivisible or (unit.sells and not unit.withdrawn and block.got == block.minimum)
        least = self.least_output(unit, block.period)
        at_least_output = least > 0 and unit.output[block.period] <= least + SOLVER_WH
        return block.indivisible or block.got == block.minimum or at_least_output

    def is_switched_off(self, block):
        """Under the welfare rules."""
        unit = block.unit
        return unit.sells and not unit.output[block.period] and self.least_output(unit, block.period) > 0

    def tied_with(self, block):
        key = ("tie", block.period, block.zone, block.price, block.sells)
        if key not in self.remembered:
            self.remembered[key] = self._tied_with(block)
        return self.remembered[key]

    def _tied_with(self, block):
        zones = self.sharing_the_price(block.period, block.zone)
        return [
            other
            for other in self.in_period[block.period]
            if (other.price, other.sells) == (block.price, block.sells) and other.zone in zones and other.left
        ]

    def asks(self, unit, energies):
        """Return what a unit asks for these energies of its blocks."""
        own_prices = (
            sum(block.price * energy for block, energy in zip(unit.blocks, energies, strict=True)) / WH
        )
        if not unit.has_minimum_income:
            return unit.fixed + own_prices
        by_terms = unit.fixed + unit.variable * sum(energies) / WH
        has_minimums = self.rules == "european" and any(block.minimum for block in unit.blocks)
        return max(by_terms, own_prices) if has_minimums else by_terms

    def earns(self, unit, energies):
        pairs = zip(unit.blocks, energies, strict=True)
        return sum(block.market * energy for block, energy in pairs if not math.isnan(block.market)) / WH

    def would_sell(self, unit):
        """Return what each block of a withdrawn unit would get at these prices."""
        has_minimums = self.rules == "european"
        return [block.energy if block.gain >= 0 else block.minimum * has_minimums for block in unit.blocks]

    def would_sell_of(self, unit, stop):
        """Return the sum of that over the blocks of its scheduled stop, or over the others."""
        pairs = zip(unit.blocks, self.would_sell(unit), strict=True)
        return sum(energy for block, energy in pairs if block.stop == stop)

    def margin(self, unit):
        energies = self.would_sell(unit)
        return self.earns(unit, energies) - self.asks(unit, energies)

    def order_gain(self, order):
        """Return what it would gain if accepted whole, or NaN if a price is lacking."""
        sign = 1 if order.unit.sells else -1
        return sum(
            sign * (self.price(order.unit.zone, period) - order.price) * energy / WH
            for period, energy in enumerate(order.energy)
            if energy
        )

    def descendants(self, order):
        children = [other for other in self.orders if other.parent == order.index]
        return [member for child in children for member in (child, *self.descendants(child))]

    def cut_in_force(self, unit, period):
        """Return the last step about a unit in a period, since the day was last matched afresh."""
        for step in reversed(self.outcome.steps):
            if kind(step) == "Matched":
                return None
            if (getattr(step, "unit", None), getattr(step, "period", None)) == (unit.index, period):
                return None if kind(step) == "Lifted" else step
        return None

    def last_exit(self, unit):
        """Return the index of the last step at which a unit left."""
        for index, step in reversed(list(enumerate(self.outcome.steps))):
            if kind(step) == "Withdrawn" and step.unit == unit.index:
                return index
            if kind(step) == "Exchanged" and unit.index in step.withdrawn:
                return index
        return None


def kind(thing):
    return type(thing).__name__
