"""Seeded random books that mix every feature and setting. All are invented."""

import random

from tests.books import errors, random_book, with_random_contracts, with_random_orders

RULES = ("spanish", "welfare", "european", "spanish", "european", "simple")


def mixed_book(seed):
    """Return a valid book with its own rules and settings."""
    rng = random.Random(f"claims {seed}")
    book = random_book(seed, most_periods=rng.choice([2, 3, 5]), incomes=rng.choice([0.2, 0.45, 0.8]))
    if rng.random() < 0.5:
        book = _with_fewer_prices(book, rng)
    if rng.random() < 0.3:
        book = _with_minimum_demand(book, rng)
    if rng.random() < 0.7:
        book = with_random_orders(book, seed, most=rng.choice([2, 5]))
    settings = {
        "rules": RULES[seed % len(RULES)],
        "price_rule": rng.choice(["last-sell", "midpoint"]),
        "settlement": rng.choice(["uniform", "uniform", "pay-as-bid", "national-price"]),
        "ramp_rule": rng.choice(["step", "step", "power line"]),
        "indivisibility": rng.choice(["whole", "whole", "priority at zero"]),
        "period_minutes": rng.choice([60, 60, 60, 30]),
        "price_tick": rng.choice([0.01, 0.01, 0.01, 3]),
    }
    if rng.random() < 0.3:
        settings |= {"price_floor": -10, "price_cap": 110}
    for key, value in settings.items():
        book = book.with_setting(key, value)
    if rng.random() < 0.3:
        book = with_random_contracts(book, seed)
    if len(book.units):
        book = book.with_table(book.units.with_cells("plant", [0], ["First plant"]))
    assert not errors(book)
    return book


def _with_fewer_prices(book, rng):
    """Round the prices down, which keeps each bid in order and makes many more ties."""
    step = rng.choice([20, 40])
    prices = (book.bids["price"].clip(min=0) // step * step).tolist()
    return book.with_table(book.bids.with_cells("price", range(len(prices)), prices))


def _with_minimum_demand(book, rng):
    auction, bids = book.auction, book.bids
    buyers = [int(row) for row in auction.units.row[~auction.units.sells] if rng.random() < 0.4]
    rows = [row for row in range(len(bids)) if bids["side"][row] == "buy" and rng.random() < 0.15]
    book = book.with_table(book.units.with_cells("min_power", buyers, [2] * len(buyers)))
    return book.with_table(bids.with_cells("minimum", rows, (bids["energy"][rows] // 8).tolist()))
