"""The money of some units: what they receive and pay in the auction, and how companies rank by it."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Objects, objects
from ..language import N_, tr
from ..result import Result
from .companies import Company
from .tables import Field, agent_table, energy, euros, grouped, period_field, sum_by


def money(result: Result, chosen: Bools) -> dict[str, Floats]:
    """Return the kinds of money that the chosen units have, each by unit and period.

    Cost and profit cover only the sellers that have a cost.
    """
    units = result.auction.units
    accounts = result.accounts
    sells = chosen & units.sells
    costed = sells & ~np.isnan(units.cost)
    kinds = {
        N_("Revenue"): (sells, accounts.amount),
        N_("Cost"): (costed, accounts.amount - accounts.profit),
        N_("Profit"): (costed, accounts.profit),
        N_("Payment"): (chosen & ~units.sells, -accounts.amount),
    }
    return {
        kind: np.where(counted[:, None], amounts, 0)
        for kind, (counted, amounts) in kinds.items()
        if counted.any()
    }


def money_by_period(result: Result, chosen: Bools) -> list[Field]:
    sums = [euros(kind, amounts.sum(axis=0)) for kind, amounts in money(result, chosen).items()]
    return [period_field(result, np.arange(result.auction.periods)), *sums]


def trade_by_period(result: Result, chosen: Bools) -> list[Field]:
    """Return the energy sold and bought in each period, and then the money."""
    sells = result.auction.units.sells
    sides = {N_("Sold"): chosen & sells, N_("Bought"): chosen & ~sells}
    energies = [
        energy(result, title, result.accounts.energy[on_side].sum(axis=0))
        for title, on_side in sides.items()
        if on_side.any()
    ]
    periods, *amounts = money_by_period(result, chosen)
    return [periods, *energies, *amounts]


def money_by_name(result: Result, chosen: Bools, title: str, name_of_unit: Objects) -> list[Field]:
    """Return the day's money of the chosen units, added up under their names, the largest first."""
    names, group = grouped(name_of_unit[chosen])
    sums = [
        euros(kind, sum_by(group, len(names), amounts[chosen].sum(axis=1)))
        for kind, amounts in money(result, chosen).items()
    ]
    return _largest_first([Field(title, objects(names)), *sums])


def company_totals(result: Result, company: Company) -> list[Field]:
    """Return a company's day as a table of one row, without the figures that mean nothing for it."""
    own = company.units(result.auction)
    _, *by_period = trade_by_period(result, own)
    totals = [replace(field, values=field.values.sum(keepdims=True)) for field in by_period]
    contracts = result.accounts.contract_amount[own]
    if contracts.any():
        totals.append(euros(N_("Contracts"), np.array([contracts.sum()])))
    sells = result.auction.units.sells[own]
    if contracts.any() or (sells.any() and not sells.all()):
        net = result.accounts.amount[own].sum() + contracts.sum()
        totals.append(euros(N_("Net amount"), np.array([net])))
    return totals


def cost_note(result: Result, company: Company) -> str:
    """Return a warning if the company's cost and profit leave out some of its sellers, or else ""."""
    units = result.auction.units
    has_cost = ~np.isnan(units.cost[company.units(result.auction) & units.sells])
    if has_cost.all() or not has_cost.any():
        return ""
    return tr(
        "Cost and profit cover only the sellers that have a Cost: {count} of {total}.",
        count=has_cost.sum(),
        total=len(has_cost),
    )


def ranking_table(result: Result, as_groups: bool) -> list[Field]:
    return _largest_first(agent_table(result, as_groups))


def _largest_first(fields: list[Field]) -> list[Field]:
    """Size is revenue plus payment, whatever their signs, so that a large buyer ranks as large."""
    size = np.zeros(len(fields[0].values))
    for field in fields:
        if field.title in ("Revenue", "Payment"):
            # Sums in another order must not change the order of equals.
            size += np.abs(field.values).round(4)
    order = np.lexsort((fields[0].values, -size))
    return [field.take(order) for field in fields]
