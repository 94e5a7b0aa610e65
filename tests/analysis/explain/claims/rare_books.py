"""Small invented books on which the sentences are said that random books seldom bring about."""

import mosim
from tests.analysis.explain.claims.claimed_books import mixed_book
from tests.books import FAULTS, book_of, buy, link, order, sell

EUROPEAN = {"rules": "european"}
WELFARE = {"rules": "welfare"}
MIDPOINT = {"rules": "simple", "price_rule": "midpoint"}


def _france(exchange, **more):
    return [{"zone": "ES", "neighbour": "FR", "exchange": exchange, **more}]


def _incomes(**variable_terms):
    return [{"unit": unit, "variable": term} for unit, term in variable_terms.items()]


def _readmitting():
    """A is withdrawn first, then B, and then there is room for A."""
    bids = [sell("A", 50, 5), sell("B", 100, 6), sell("G", 20, 20), sell("H", 200, 40), buy("D", 120, 99)]
    return book_of(*bids, units=_incomes(A=30, B=25))


def swapping(variable_term):
    """The search swaps A for B. With a term of 20 that lowers the TMI, and with 10 only the price."""
    bids = [sell("A", 100, 5), sell("B", 50, 6), sell("G", 30, 40), sell("H", 200, 50), buy("D", 120, 99)]
    return book_of(*bids, units=_incomes(A=35, B=variable_term))


def stopping(*more_bids):
    """A is withdrawn for the low price that it sets, and its scheduled stop stays in."""
    bids = [sell("A", 40, 10, stop="yes"), sell("G", 100, 60), buy("D", 100, 99), *more_bids]
    return book_of(*bids, units=_incomes(A=30))


def _spanish_books():
    yield stopping(sell("A", 100, 11))
    yield stopping(sell("A", 100, 10, 2), buy("D", 100, 99, 2))
    yield _readmitting()
    yield swapping(20)
    yield swapping(10)

    # Withdrawing A as well leaves no trade, and so no margin for B.
    units = [{"unit": unit, "fixed": 500, "variable": 20} for unit in "AB"]
    yield book_of(sell("A", 60, 30), sell("B", 60, 15), buy("D", 60, 35), units=units)

    # Lifting A's ceiling in hour 1 leads round in a circle.
    bids = [sell("A", 35, 10, 1, indivisible="yes"), sell("A", 25, 10, 2)]
    bids += [sell("G", 99, 50, "1-2"), buy("D", 80, 99, "1-2")]
    unit = {"unit": "A", "min_power": 20, "start_up": 1 / 6, "ramp_down": 0.1, "shut_down": 0.5}
    yield book_of(*bids, units=[unit])

    # On a power line, each lift moves the power of the hours that follow, and the ceilings never settle.
    bids = [sell("A", 100, 10, "1-5"), sell("B", 100, 20, "1-5")]
    bids += [buy("D", energy, 99, hour) for hour, energy in enumerate([100, 30, 180, 50, 190], start=1)]
    units = [
        {"unit": "A", "ramp_up": 0.25, "ramp_down": 0.25},
        {"unit": "B", "ramp_up": 0.25, "ramp_down": 1},
    ]
    yield book_of(*bids, units=units, settings={"ramp_rule": "power line"})

    yield book_of(sell("G", 10, 20), borders=_france(30), settings=MIDPOINT)
    yield book_of(sell("G", 50, 10), buy("D", 50, 90), borders=_france(0, price=33), settings=MIDPOINT)


def _linked_books():
    """The link from PT is at its limit, and both zones have P's price."""
    bids = [sell("P", 100, 20), buy("Q", 10, 30), sell("B", 10, 20), buy("E", 70, 30)]
    units = [{"unit": unit, "zone": "PT"} for unit in "PQ"]
    for capacity in (40, 0):
        yield book_of(*bids, units=units, links=[link("PT", "ES", capacity), link("ES", "PT", 40)])
    yield book_of(*bids[:2], bids[3], units=units, links=[link("PT", "ES", 40)])


def _welfare_books():
    whole = sell("A", 50, 20, indivisible="yes")
    yield book_of(whole, sell("G", 30, 10), buy("D", 60, 99), settings=WELFARE)
    yield book_of(whole, buy("D", 20, 99), settings=WELFARE)
    yield book_of(
        sell("G", 100, 20), buy("D", 10, 5), units=[{"unit": "D", "min_power": 4}], settings=WELFARE
    )

    yield book_of(sell("G", 100, 20), buy("D", 10, 5, minimum=4), buy("D", 10, 5, 2), settings=WELFARE)

    tie = [sell("A", 50, 10), sell("B", 50, 10), sell("C", 50, 10), buy("D", 60, 99)]
    yield book_of(*tie, units=[{"unit": "A", "initial_power": 10, "ramp_up": 0}], settings=WELFARE)
    unit = {"unit": "A", "min_power": 40, "initial_power": 40, "ramp_down": 0.5}
    yield book_of(*tie, units=[unit], settings=WELFARE)

    # A cannot run in two hours, is too dear in the third, and runs in the fourth.
    bids = [sell("A", 3, 10, "1-2"), sell("A", 20, 95, 3), sell("A", 20, 10, 4)]
    bids += [sell("G", 99, 50, "1-4"), buy("D", 60, 99, "1-4")]
    yield book_of(*bids, units=[{"unit": "A", "min_power": 10}], settings=WELFARE)

    # A stays on through a cheap hour, because it would start too slowly for the dear one.
    bids = [sell("A", 50, 40, "1-2"), sell("G", 99, 10, 1), sell("G", 99, 90, 2), buy("D", 60, 99, "1-2")]
    yield book_of(*bids, units=[{"unit": "A", "start_up": 0.1, "ramp_up": 5}], settings=WELFARE)

    # What A exports in hour 1 it must also sell in hour 2, at a loss that the first price repays.
    yield book_of(
        sell("A", 50, 20, "1-2"),
        buy("D", 50, -400, 2),
        units=[{"unit": "A", "ramp_down": 0}],
        borders=_france(10, period=1),
        settings=WELFARE | {"price_cap": 100},
    )


def order_below_the_floor(*more_bids, **sheets):
    """Half of K is needed in hour 1. It breaks even at a mean of 10: 90 in hour 2, and so -70 here."""
    bids = [buy("D", 20, 50, 1), sell("G", 100, 90, 2), buy("D", 100, 99, 2), *more_bids]
    orders = [order("K", "S", 40, 10, "1-2", ratio=0)]
    return book_of(*bids, block_orders=orders, settings=EUROPEAN | {"price_floor": 0}, **sheets)


def order_above_the_cap(*more_bids, **sheets):
    """What K exports in hour 1 it must also sell in hour 2, at a loss that the first price repays."""
    return book_of(
        buy("D", 50, -400, 2),
        *more_bids,
        block_orders=[order("K", "S", 40, 20, "1-2", ratio=0)],
        borders=_france(10, period=1),
        settings=EUROPEAN | {"price_cap": 100},
        **sheets,
    )


def _european_books():
    # A seller's own income condition keeps it from a buyer that has no condition.
    yield mixed_book(220)
    ramped = [{"unit": "A", "ramp_up": 0, "ramp_down": 0}]
    for book in (order_below_the_floor, order_above_the_cap):
        yield book()
        yield book(sell("A", 2, 5, "1-2"), units=ramped)

    market = [sell("G", 200, 50), buy("D", 100, 99)]
    yield book_of(*market, block_orders=[order("K", "S", 200, 20, ratio=0)], settings=EUROPEAN)
    # Any price up to 99 would fit, and K needs 80.
    yield book_of(buy("D", 100, 99), block_orders=[order("K", "S", 100, 80)], settings=EUROPEAN)
    yield book_of(*market, block_orders=[order("K", "S", 5, 10, "1-2")], settings=EUROPEAN)
    yield book_of(*market, block_orders=[order("K", "S", 200, 50)], settings=EUROPEAN)
    rivals = [order("K1", "S", 10, 20, group="X"), order("K2", "S", 10, 30, group="X")]
    yield book_of(*market, block_orders=rivals, settings=EUROPEAN)
    too_dear = [order("K1", "S", 10, 70), order("K2", "S", 10, 60)]
    yield book_of(*market, block_orders=too_dear, settings=EUROPEAN)
    slow = [{"unit": "A", "initial_power": 0, "ramp_up": 0.1}]
    yield book_of(*market, sell("A", 50, 10, minimum=20), units=slow, settings=EUROPEAN)
    yield book_of(*market, sell("A", 200, 50, indivisible="yes"), settings=EUROPEAN)
    yield book_of(*market, sell("A", 10, 5, "1-2", minimum=10), settings=EUROPEAN)

    # A needs a price of 66.6633..., which is rounded down.
    units = [{"unit": "A", "fixed": 1999.9}]
    yield book_of(sell("A", 30, 10), buy("D", 30, 99), units=units, settings=EUROPEAN)
    for parent_price in (55, 95):
        family = [order("K1", "S", 10, parent_price), order("K2", "S", 10, 20, parent="K1")]
        yield book_of(*market, block_orders=family, settings=EUROPEAN)
    unit = {"unit": "A", "initial_power": 100, "ramp_down": 0.25, "variable": 5}
    yield book_of(*market, sell("A", 50, 10), units=[unit], settings=EUROPEAN)


def rare_books():
    for name in ("pro_rata_words", "stop_words", "in_merit_words", "off_words", "explain_refuses"):
        yield mosim.load(FAULTS / f"{name}.xlsx")
    for name in ("stale_ramp", "price_below_floor", "european_proved", "european_tie", "tie_with_min_power"):
        yield mosim.load(FAULTS / f"{name}.xlsx")
    yield from _spanish_books()
    yield from _linked_books()
    yield from _welfare_books()
    yield from _european_books()


def rare_thresholds():
    """Yield books, and the unit to ask about."""
    yield mosim.load(FAULTS / "threshold_never.xlsx"), "A"
    yield mosim.load(FAULTS / "explain_refuses.xlsx"), "A"
    yield book_of(sell("A", 10, 20, "1-2"), buy("D", 10, 20, "1-2")), "A"
    bids = [sell("A", 100, 20), sell("G", 100, 40), buy("D", 150, 99)]
    yield book_of(*bids, units=[{"unit": "A", "fixed": 20000, "variable": 200}]), "A"

    yield stopping(sell("A", 100, 11)), "A"

    # A sells at a price of zero, which covers no term at all.
    yield book_of(sell("A", 100, 0), buy("D", 50, 99), units=_incomes(A=5)), "A"

    # The cheap hour fails A's income, so D gets energy only if it stays out of that hour.
    bids = [sell("A", 10, 40, 1), sell("A", 100, 8, 2), buy("D", 10, 60, 1), buy("D", 100, 10, 2)]
    yield book_of(*bids, units=_incomes(A=30)), "D"

    # Without A, the fixed export cannot be met.
    yield book_of(sell("A", 10, 5), units=_incomes(A=20), borders=_france(10), settings=EUROPEAN), "A"

    # Nor can it when A asks so much that no price up to the cap covers its fixed term as well.
    units = [{"unit": "A", "fixed": 100, "condition": "scalable"}]
    bids = [sell("A", 10, 5, minimum=10)]
    yield book_of(*bids, units=units, borders=_france(10), settings=EUROPEAN | {"price_cap": 20}), "A"

    # A's order is accepted, and its block is too dear.
    bids = [sell("A", 10, 70), sell("G", 200, 50), buy("D", 100, 99)]
    yield book_of(*bids, block_orders=[order("K", "A", 10, 20)], settings=EUROPEAN), "A"

    # Nobody buys in A's hour, so nothing lets it in.
    units = [{"unit": "A", "fixed": 10, "variable": 5}]
    yield book_of(sell("A", 10, 5, 1), buy("D", 10, 50, 2), units=units), "A"
