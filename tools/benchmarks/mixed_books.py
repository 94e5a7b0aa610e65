"""Invent whole days on which ramps, minimum incomes and indivisible blocks meet."""

import math
import random

from mosim.market import schema
from mosim.market.book import Book
from mosim.sheets.table import Table

HOURS = range(1, 25)


def mixed_book(seed, ramps=0.4, incomes=0.4, indivisible=0.4, units=None):
    """Return a day of 8 to 15 sellers, or of `units`. The other arguments are the chance of a condition."""
    rng = random.Random(seed)
    rows = []
    bids = []
    capacity = 0

    def bid(unit, side, hour, energy, price, **flags):
        row = {"unit": unit, "side": side, "period": hour, "energy": round(energy), "price": round(price, 2)}
        bids.append(row | flags)

    for number in range(units or rng.randint(8, 15)):
        name = f"G{number:02}"
        power = rng.randrange(100, 501, 10)
        cost = rng.uniform(10, 80)
        unit = {"unit": name}
        if rng.random() < ramps:
            rate = round(power * rng.uniform(0.2, 0.6) / 60, 1)
            unit |= {"ramp_up": rate, "ramp_down": rate}
        if rng.random() < incomes:
            unit |= {"fixed": round(power * rng.uniform(10, 80)), "variable": round(cost + rng.uniform(0, 5))}
        flag = "yes" if rng.random() < indivisible else None
        rows.append(unit)
        capacity += power
        for hour in HOURS:
            bid(name, "sell", hour, 0.4 * power, cost - 5, indivisible=flag)
            bid(name, "sell", hour, 0.35 * power, cost + 3)
            bid(name, "sell", hour, 0.25 * power, cost + 12)
    for hour in HOURS:
        load = capacity * (0.55 - 0.2 * math.cos((hour - 4) * math.pi / 12) + rng.uniform(-0.03, 0.03))
        bid("Demand", "buy", hour, 0.9 * load, 180)
        bid("Demand", "buy", hour, 0.1 * load, rng.uniform(30, 70))
    book = Book(bids=Table.from_rows(schema.BIDS, bids), units=Table.from_rows(schema.UNITS, rows))
    return book.with_setting("rules", "european")
