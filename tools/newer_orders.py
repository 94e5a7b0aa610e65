"""Invent small markets for what the textbook cases do not show."""

from mosim.market import schema
from mosim.market.book import Book
from mosim.market.settings import PRESETS
from mosim.sheets.table import Table


def _book(settings, **sheets):
    """Each sheet is a line of column keys and then its rows."""
    book = Book()
    for sheet in schema.SHEETS:
        keys, *rows = sheets.get(sheet.key, [""])
        book = book.with_table(
            Table.from_rows(sheet, (dict(zip(keys.split(), row, strict=False)) for row in rows))
        )
    for key, value in settings.items():
        book = book.with_setting(key, value)
    return book


def european_orders():
    demand = [("Town", "buy", hour, energy, 300) for hour, energy in enumerate([420, 380, 620, 760], start=1)]
    supply = [
        ("Wind", "sell", "all", 200, 0),
        ("Hydro", "sell", "all", 130, 35),
        ("Hydro", "sell", "all", 130, 55),
    ]
    supply += [
        ("Peaker", "sell", "all", 500, 95),
        ("Gas", "sell", "3-4", 120, 50, 80),
        ("Coal", "sell", "all", 150, 45, 100),
    ]
    return _book(
        PRESETS["Iberia today"],
        bids=["unit side period energy price minimum", *supply, *demand],
        units=["unit condition fixed", ("Gas", "scalable", 3000), ("Coal", "scalable", 20000)],
        block_orders=[
            "order unit side period energy price ratio group parent",
            ("Battery early", "Battery", "sell", 3, 60, 40, None, "Battery"),
            ("Battery late", "Battery", "sell", 4, 60, 40, None, "Battery"),
            ("Biomass start", "Biomass", "sell", "1-2", 20, 65),
            ("Biomass run", "Biomass", "sell", "3-4", 40, 20, None, None, "Biomass start"),
            ("Big plant", "Big plant", "sell", "3-4", 500, 70),
            ("Smelter", "Smelter", "buy", "1-2", 100, 56, 0.3),
        ],
    )


def italian_zones():
    zones = {"North": (900, 70), "Centre": (500, 85), "South": (300, 30), "Island": (150, 120)}
    bids = []
    units = []
    for zone, (load, cost) in zones.items():
        units += [(f"{zone} plants", zone), (f"{zone} buyers", zone)]
        bids += [(f"{zone} plants", "sell", "all", 260, cost + 12 * step) for step in range(4)]
        bids += [
            (f"{zone} buyers", "buy", hour, load * share, 500)
            for hour, share in enumerate([0.6, 1, 1.2], start=1)
        ]
    lines = [
        ("North", "Centre", 250),
        ("Centre", "South", 400),
        ("South", "Island", 100),
        ("Centre", "Island", 40),
    ]
    return _book(
        PRESETS["Italy"],
        bids=["unit side period energy price", *bids],
        units=["unit zone", *units],
        links=["source target capacity", *lines, *((b, a, capacity) for a, b, capacity in lines)],
        contracts=[
            "kind seller buyer energy price",
            ("bilateral", "South plants", "North buyers", 100, 60),
            ("forward", "North plants", "Centre buyers", 200, 90),
        ],
    )
