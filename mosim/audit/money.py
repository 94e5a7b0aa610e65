"""Audit the accounts: that each is right, and that they add up."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Floats
from ..faults import Fault
from ..language import N_, tr
from .evidence import Evidence, findings


def money_findings(e: Evidence) -> Iterator[Fault]:
    accounts, optimum, sign = (
        e.result.accounts,
        e.result.outcome.optimum,
        np.where(e.unit_sells, 1, -1)[:, None],
    )
    declared = e.by_unit(e.accepted * e.bid_price)
    np.add.at(declared, e.order_unit, e.order_accepted * e.order_price[:, None])
    amount = _amounts(e, declared)
    declared, cost = sign * declared, sign * e.energy * e.units.measured("cost")[:, None]
    dearest = np.abs(np.nan_to_num(e.prices)).max(axis=0) + np.abs(e.bid_price).max(initial=0) * (
        e.settings.settlement == "pay-as-bid"
    )
    slack = (
        1e-4
        + 1e-12 * (np.abs(amount) + np.abs(declared)).sum(axis=0)
        + e.slack * dearest * e.settings.rule_set.optimises
    )

    def differs(stated: Floats, found: Floats) -> Bools:
        return np.asarray((np.abs(stated - found) > slack) | (np.isnan(stated) != np.isnan(found)))

    for text, wrong in (
        (
            N_("{unit}'s energy in {when} is not that of its blocks"),
            np.abs(accounts.energy - e.energy) > e.slack,
        ),
        (N_("{unit}'s amount in {when} is not that of its blocks"), differs(accounts.amount, amount)),
        (
            N_("{unit}'s surplus in {when} is not that of its blocks"),
            differs(accounts.surplus, amount - declared),
        ),
        (
            N_("{unit}'s profit in {when} is not that of its blocks"),
            differs(accounts.profit, amount - cost),
        ),
    ):
        yield from findings(wrong, lambda u, t, text=text: tr(text, unit=e.names[u], when=e.when(t)))

    left_over = (
        (accounts.amount + accounts.contract_amount).sum(axis=0)
        + accounts.border_amount.sum(axis=0)
        + accounts.congestion_rent
    )
    yield from findings(
        differs(left_over, np.zeros(e.periods)),
        lambda t: tr(
            "In {when} payments differ from receipts plus congestion rent by {amount:,.2f} EUR",
            when=e.when(t),
            amount=left_over[t],
        ),
    )
    borders = np.where(np.isnan(e.fixed_exchange), e.exports * np.nan_to_num(e.border_price), 0)
    yield from findings(
        differs(accounts.welfare, borders.sum(axis=0) - declared.sum(axis=0)),
        lambda t: tr("The welfare of {when} is not that of the accepted blocks", when=e.when(t)),
    )
    yield from findings(
        np.abs(accounts.volume - e.energy[e.unit_sells].sum(axis=0)) > e.slack + 1e-13 * accounts.volume,
        lambda t: tr("The volume of {when} is not what the units sold", when=e.when(t)),
    )
    if optimum:
        objectives = np.array([optimum.primal, optimum.dual])
        yield from findings(
            ~(np.abs(objectives - accounts.day_welfare) <= 0.02 + 1e-9 * np.abs(declared).sum()),
            lambda i: tr(
                "The {which} objective of {objective:,.2f} EUR is not the welfare of {welfare:,.2f}",
                which=("primal", "dual")[i],
                objective=objectives[i],
                welfare=accounts.day_welfare,
            ),
        )


def _amounts(e: Evidence, declared: Floats) -> Floats:
    """Return what each unit should receive in each period, under the result's settlement."""
    zonal, sells = np.nan_to_num(e.prices)[e.unit_zone], e.unit_sells[:, None]
    receipts, paid = e.energy * zonal, zonal
    if e.settings.settlement == "national-price":
        weights = e.energy * ~sells + e.delivered[1] * ~np.isnan(e.prices[e.unit_zone])
        paid = (weights * zonal).sum(axis=0) / np.maximum(weights.sum(axis=0), 1e-300)
    elif e.settings.settlement == "pay-as-bid":
        receipts, imports = declared, np.maximum(-e.exports, 0)
        asked = np.nan_to_num(np.where(np.isnan(e.fixed_exchange), e.border_price, e.prices[e.border_zone]))
        sold = (e.energy * sells).sum(axis=0) + imports.sum(axis=0)
        paid = ((declared * sells).sum(axis=0) + (imports * asked).sum(axis=0)) / np.maximum(sold, 1e-300)
    return np.where(sells, receipts, -e.energy * paid)
