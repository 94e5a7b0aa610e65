"""A real day's link to Portugal and border with France, which the bid files lack."""

from collections.abc import Mapping

import numpy as np

from ...arrays import Floats
from ...language import tr
from ...market import schema
from ...market.network import FRANCE
from ...sheets.table import Table
from .bundle import Bundle
from .published import read_capacities, read_totals


def _published(
    bundle: Bundle, periods: int, official: Mapping[str, Floats]
) -> tuple[Floats, dict[str, Floats], list[str]]:
    """Return the limits to and from Portugal, France's columns of Borders, and notes on their source."""
    limits, france = np.full((2, periods), np.nan), dict[str, Floats]()
    if "capacities" in bundle.files:
        capacities = read_capacities(bundle.files["capacities"], periods)
        limits, france = (
            capacities["PT"][[1, 0]],
            dict(zip(("imports", "exports", "exchange"), capacities["FR"], strict=True)),
        )
        notes = [
            tr(
                "The capacities are the published ones. "
                "The published exchange with France is used only where a period has no French price."
            )
        ]
    elif "totals" in bundle.files:
        france["exchange"], to_portugal = read_totals(bundle.files["totals"], periods)
        notes = [tr("The exchange with France is fixed at the published one.")]
        if "PT" in official:
            limits[:] = np.where(official["ES"] != official["PT"], np.abs(to_portugal), np.nan)
            notes.append(
                tr(
                    "The limit between Spain and Portugal is the published flow in the periods whose two "
                    "published prices differ. The other periods have no limit."
                )
            )
        else:
            notes.append(
                tr("No file of official prices was found: there is no limit between Spain and Portugal.")
            )
    else:
        notes = [
            tr(
                "Neither pdbf_tot nor capacidad_inter_pbc was found: "
                "no exchange with France, and no limit between Spain and Portugal."
            )
        ]
    return limits, france, notes


def read_network(
    bundle: Bundle, periods: int, official: Mapping[str, Floats]
) -> tuple[Table, Table, list[str]]:
    """Return Links, Borders, and notes on what came from published results."""
    limits, france, notes = _published(bundle, periods, official)
    links = [
        {"source": source, "target": target, "period": period, "capacity": None if np.isnan(limit) else limit}
        for (source, target), own in zip((("ES", "PT"), ("PT", "ES")), limits.tolist(), strict=True)
        for period, limit in enumerate(own, start=1)
    ]
    borders = [
        {"zone": "ES", "neighbour": FRANCE, "period": period + 1}
        | {key: float(values[period]) for key, values in france.items()}
        for period in range(periods if france else 0)
    ]
    return Table.from_rows(schema.LINKS, links), Table.from_rows(schema.BORDERS, borders), notes
