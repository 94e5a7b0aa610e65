"""A residual demand curve as a table, and in sentences that say what it holds fixed."""

import numpy as np

from ..arrays import WH, Floats
from ..language import N_, tr
from ..result import Result
from .companies import Company
from .explain.merit import half_a_tick
from .explain.words import mwh
from .residual_demand import ResidualDemand, StepCurve
from .tables import Field, energy, price


def residual_table(result: Result, found: ResidualDemand) -> list[Field]:
    """One row for each range of prices in which no curve changes. An energy without limit is blank."""
    curves = (found.demand, found.supply, found.offered)
    limits = [result.settings.price_floor, result.settings.price_cap]
    edges = np.unique(np.concatenate([limits, *(curve.prices for curve in curves)]))

    def column(title: str, curve: StepCurve) -> Field:
        energies: Floats = curve.energies[np.searchsorted(curve.prices, edges[:-1], side="right")]
        return energy(result, title, np.where(np.isinf(energies), np.nan, energies))

    return [
        price(N_("Price above"), edges[:-1]),
        price(N_("Price below"), edges[1:]),
        column(N_("Residual demand"), found.demand),
        column(N_("Its offers"), found.supply),
        column(N_("Its offers before conditions"), found.offered),
    ]


def residual_notes(result: Result, company: Company, zone: int, found: ResidualDemand) -> list[str]:
    """Return what to say beside the curve: only what applies to this book and this company."""
    auction = result.auction
    units = auction.units
    notes = [tr("What the market would take from it at each price, with all other bids as they are.")]
    if (company.units(auction) & ~units.sells & (units.zone == zone)).any():
        notes.append(
            tr("Its own buyers, who bought {energy}, count as demand.", energy=mwh(found.bought * WH))
        )
    if (company.units(auction) & (units.zone != zone)).any():
        notes.append(tr("Its units in other zones count as others."))
    if auction.network.links or auction.network.neighbours:
        notes.append(tr("Links and borders trade within their limits."))
    if auction.network.is_fixed.any() or auction.contracted.any():
        notes.append(tr("Fixed exchanges and contracts stay."))
    if result.settings.rule_set.conditions and (auction.has_conditions.any() or len(auction.orders)):
        notes.append(
            tr("Conditions and block orders are held as in this result; another price could change them.")
        )
    if not found.offered.energies.any():
        notes.append(tr("It offers nothing for sale here."))
    if _lies_below_the_curve(result, found):
        notes.append(tr("The dearest accepted offer sets the price, so the point lies below the curve."))
    return notes


def _lies_below_the_curve(result: Result, found: ResidualDemand) -> bool:
    if np.isnan(found.price):
        return False
    least, _ = found.demand.range_at(found.price, half_a_tick(result))
    return round(least * WH) > round(found.sold * WH) if np.isfinite(least) else least > 0
