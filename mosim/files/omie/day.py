"""Make a book of one OMIE day, with notes on what did not come from the bids."""

import numpy as np

from ...market import schema
from ...market.book import Book
from ...market.settings import NOTE, hours_in_day
from ...market.table import Table
from .bids import read_bids
from .bundle import Bundle
from .published import read_exchanges, read_prices
from .unit_list import read_unit_list


def read_day(bundle: Bundle) -> Book:
    units, bids = read_bids(bundle)
    units, owners_note = _with_owners(units, bundle)
    links, borders, network_notes = _network(bundle, hours_in_day(bundle.date))
    notes = [
        "Source: OMI-Polo Español (OMIE). Its official prices follow the midpoint rule.",
        *network_notes,
        owners_note,
    ]
    settings = [("Name", f"OMIE {bundle.date}"), ("Date", bundle.date), *((NOTE, note) for note in notes)]
    market = Table.from_rows(schema.MARKET, ({"setting": name, "value": value} for name, value in settings))
    return Book(bids=bids, units=units, links=links, borders=borders, market=market, path=bundle.path)


def _with_owners(units: Table, bundle: Bundle) -> tuple[Table, str]:
    if "units" not in bundle.files:
        return units, "LISTA_UNIDADES.XLS was not found, so each unit is its own agent and has no technology."
    known = read_unit_list(bundle.files["units"])
    rows = [row for row, name in enumerate(units["unit"]) if name in known]
    for index, key in enumerate(("agent", "technology")):
        units = units.with_cells(key, rows, [known[units["unit"][row]][index] for row in rows])
    note = (
        f"Owners and technologies are from {bundle.files['units'].name}. "
        "A shared unit goes to its largest owner."
    )
    missing = len(units) - len(rows)
    return units, note + (f" The {missing} units that it lacks are their own agents." if missing else "")


def _network(bundle: Bundle, periods: int) -> tuple[Table, Table, list[str]]:
    """The bid files have neither France nor the capacities, so both are taken from the published results."""
    limits, borders, stamp = np.full(periods, np.nan), [], f"{bundle.date:%Y%m%d}"
    if "pdbf_tot" not in bundle.files:
        notes = [
            (
                f"pdbf_tot_{stamp}.1 was not found: "
                "no exchange with France, and no limit between Spain and Portugal."
            )
        ]
    else:
        to_france, to_portugal = read_exchanges(bundle.files["pdbf_tot"], periods)
        borders = [
            {"zone": "ES", "neighbour": "FR", "period": period, "exchange": exchange}
            for period, exchange in enumerate(to_france.tolist(), start=1)
        ]
        notes = ["The exchange with France is fixed at the published one."]
        if "marginalpdbc" not in bundle.files:
            notes.append(f"marginalpdbc_{stamp}.1 was not found: no limit between Spain and Portugal.")
        else:
            official = read_prices(bundle.files["marginalpdbc"], periods)
            limits = np.where(official["ES"] != official["PT"], np.abs(to_portugal), np.nan)
            notes.append(
                "The limit between Spain and Portugal is the published flow in the hours whose two published "
                "prices differ. The other hours have no limit."
            )
    links = [
        {"source": source, "target": target, "period": period, "capacity": None if np.isnan(limit) else limit}
        for source, target in (("ES", "PT"), ("PT", "ES"))
        for period, limit in enumerate(limits.tolist(), start=1)
    ]
    return Table.from_rows(schema.LINKS, links), Table.from_rows(schema.BORDERS, borders), notes
