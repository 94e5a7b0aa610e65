"""Books for tests: the worked cases, small ones written in place, and seeded random ones.

All are invented.
"""

import random
from pathlib import Path

import numpy as np
import pytest

import mosim
from mosim.market import schema
from mosim.market.validation import validate
from mosim.sheets.table import Table

CASES = Path(__file__).parent / "cases"
FAULTS = Path(__file__).parent / "faults"
SHARED = Path(__file__).parents[2] / "shared" / "data"
needs_real_data = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the real market data is not beside the project"
)


def case(name):
    return mosim.load(CASES / f"{name}.xlsx")


def sell(unit, energy, price, period=1, **more):
    return {"unit": unit, "side": "sell", "period": period, "energy": energy, "price": price, **more}


def buy(unit, energy, price, period=1, **more):
    return sell(unit, energy, price, period, **more) | {"side": "buy"}


def link(source, target, capacity=None, **more):
    return {"source": source, "target": target, "capacity": capacity, **more}


def book_of(*bids, settings=None, **sheets):
    book = mosim.Book(bids=Table.from_rows(schema.BIDS, bids))
    for sheet in schema.SHEETS:
        if sheet.key in sheets:
            book = book.with_table(Table.from_rows(sheet, sheets[sheet.key]))
    for key, value in (settings or {}).items():
        book = book.with_setting(key, value)
    return book


def errors(book):
    return [str(fault) for fault in validate(book) if fault.is_error]


def warnings(book):
    return [str(fault) for fault in validate(book) if not fault.is_error]


def shuffled(book, seed):
    rng = np.random.default_rng(seed)
    for table in book.tables:
        book = book.with_table(table.take(rng.permutation(len(table))))
    return book


def random_book(seed, conditions=True, zones=None, borders=True, most_periods=5, incomes=0.45):
    """Return a small valid book with many ties in price, size and time of submission."""
    rng = random.Random(seed)
    periods, names = (
        rng.randint(1, most_periods),
        ["ES", "PT", "N3", "N4", "N5"][: zones or rng.choice([1, 2, 2, 4])],
    )
    grain = rng.choice([10, 10, 0.1, 0.037])
    bids, units = [], []

    def maybe(chance, value):
        return value if rng.random() < chance else None

    for number in range(rng.randint(3, 8) + len(names)):
        sells = number % 3 != 1
        unit = {"unit": f"U{number}", "zone": rng.choice(names), "agent": f"A{number % 3}"}
        unit |= {"submitted": maybe(0.5, rng.randint(1, 3)), "cost": maybe(0.5, rng.randint(0, 40))}
        if sells and conditions:
            for key in ("ramp_up", "ramp_down", "start_up", "shut_down"):
                unit[key] = maybe(0.25, rng.choice([0, 0.1, 0.25, 0.5, 1]))
            unit |= {
                "min_power": maybe(0.3, rng.choice([10, 30])),
                "initial_power": maybe(0.3, rng.choice([0, 20, 60])),
            }
            if rng.random() < incomes:
                unit |= {"fixed": maybe(0.6, rng.randint(1, 20) * 100), "variable": rng.randint(1, 12) * 5}
        units.append(unit)
        for period in range(1, periods + 1):
            count = rng.randint(period == periods, 3)
            prices = sorted(
                (rng.randint(-1, 9) * 10 + (0 if sells else 20) for _ in range(count)), reverse=not sells
            )
            for index, price in enumerate(prices):
                energy = round(round(rng.uniform(0, 50 if sells else 90) / grain) * grain, 6)
                bid = (sell if sells else buy)(unit["unit"], energy, price, period)
                if sells and conditions and index == 0:
                    bid |= {"indivisible": maybe(0.25, "yes"), "stop": maybe(0.25 * (period <= 3), "yes")}
                bids.append(bid)

    links = [
        link(a, b, rng.choice([None, 0, 10, 20, 35.5]))
        for a in names
        for b in names
        if a != b and rng.random() < (0.9 if len(names) == 2 else 0.5)
    ]
    neighbours = []
    for neighbour in ["FR", "MA"][: rng.choice([0, 0, 1, 2]) * borders]:
        border = {"zone": rng.choice(names), "neighbour": neighbour, "price": rng.randint(0, 9) * 10}
        capacities = {"imports": rng.choice([0, 15, 40]), "exports": rng.choice([0, 15, 40])}
        if neighbour == "FR" and rng.random() < 0.3:
            capacities = {}
        neighbours.append(border | rng.choice([capacities, {"exchange": rng.randint(-3, 3) * 10}]))
    return book_of(*bids, units=units, links=links, borders=neighbours)


def order(name, unit, energy, price, period=1, side="sell", **more):
    return {
        "order": name,
        "unit": unit,
        "side": side,
        "period": period,
        "energy": energy,
        "price": price,
        **more,
    }


def with_random_orders(book, seed, most=3):
    """Add block orders, minimums and scalable conditions to a random book."""
    rng, auction, rows = random.Random(-seed), book.auction, []
    for number in range(rng.randint(0, most)):
        unit = rng.randrange(len(auction.units))
        terms = {"ratio": rng.choice([None, None, 0, 0.5]), "group": rng.choice([None, None, "X"])}
        terms["parent"] = f"K{number - 1}" if number and rng.random() < 0.3 else None
        price, side = rng.randint(0, 9) * 10, auction.units.side[unit]
        for period in rng.sample(range(1, auction.periods + 1), rng.randint(1, auction.periods)):
            rows.append(
                order(
                    f"K{number}",
                    auction.units.name[unit],
                    rng.randint(1, 4) * 10,
                    price,
                    period,
                    side,
                    **terms,
                )
            )
    least = [row for row in range(len(book.bids)) if book.bids["side"][row] == "sell" and rng.random() < 0.12]
    scalable = [row for row in range(len(book.units)) if book.units["fixed"][row] > 0 and rng.random() < 0.5]
    book = book.with_table(book.bids.with_cells("minimum", least, (book.bids["energy"][least] // 2).tolist()))
    book = book.with_table(book.units.with_cells("condition", scalable, ["scalable"] * len(scalable)))
    return book.with_table(Table.from_rows(schema.BLOCK_ORDERS, rows))


def with_random_contracts(book, seed):
    """Add those of three random contracts that the links can carry."""
    rng, rows = random.Random(seed), []
    for kind in ("bilateral", "bilateral", "forward"):
        seller, buyer = rng.sample(book.auction.units.name.tolist(), 2)
        row = {
            "kind": kind,
            "seller": seller,
            "buyer": buyer,
            "energy": rng.choice([5, 10]),
            "price": rng.randint(0, 60),
        }
        if not errors(book.with_table(Table.from_rows(schema.CONTRACTS, [*rows, row]))):
            rows.append(row)
    return book.with_table(Table.from_rows(schema.CONTRACTS, rows))
