"""An invented book with a value in every column and setting of the first release.

The workbooks in `kept` were saved from it, and are never written again.
"""

import datetime as dt
from dataclasses import replace

from tests.books import book_of, buy, link, order, sell


def everything():
    ramps = {"ramp_up": 2, "ramp_down": 3, "start_up": 1.5, "shut_down": 2.5}
    powers = {"max_power": 300, "min_power": 20, "initial_power": 50}
    coal = {
        "unit": "Añil",
        "side": "sell",
        "agent": "Norte",
        "zone": "ES",
        "technology": "Coal",
        "cost": 28.5,
    }
    terms = {"condition": "minimum income", "fixed": 100, "variable": 20}
    book = book_of(
        sell("Añil", 50, 10, "1-3", block=1, indivisible="yes", stop="yes"),
        sell("Añil", 40.5, 37.25, "1-3", block=2),
        sell("Río", 60, -5, "all", minimum=10),
        buy("Town", 90, 180, "all"),
        units=[
            coal | powers | ramps | terms | {"submitted": dt.datetime(2025, 3, 17, 11, 58, 45)},
            {"unit": "Río", "zone": "PT", "condition": "scalable", "fixed": 50, "submitted": 2},
        ],
        links=[link("ES", "PT", 80, period="1-48"), link("PT", "ES")],
        borders=[
            {"zone": "ES", "neighbour": "FR", "period": 1, "price": 45, "imports": 30, "exports": 20},
            {"zone": "ES", "neighbour": "MA", "exchange": -5},
        ],
        contracts=[
            {"kind": "bilateral", "seller": "Añil", "buyer": "Town", "period": 2, "energy": 5, "price": 40},
            {"kind": "forward", "seller": "Río", "buyer": "Town", "energy": 10, "price": 42},
        ],
        block_orders=[
            order("K1", "Sun", 10, 15, "2-3", ratio=0.5, group="G"),
            order("K2", "Sun", 5, 18, 3, parent="K1"),
        ],
        settings={
            "name": "Everything",
            "date": dt.date(2025, 3, 18),
            "period_minutes": 30,
            "rules": "european",
            "price_rule": "midpoint",
            "settlement": "pay-as-bid",
            "ramp_rule": "power line",
            "indivisibility": "priority at zero",
            "max_blocks": 10,
            "energy_lot": 0.5,
            "price_tick": 0.05,
            "price_floor": -100,
            "price_cap": 3000,
        },
    ).with_note("The bids are invented.")
    return replace(book, other_sheets=(("Ideas", (("try", 40.0, dt.date(2025, 1, 2)),)),))
