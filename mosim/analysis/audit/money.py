"""Audit the accounts: that each is right, and that they add up."""

from collections.abc import Iterator

import numpy as np

from ...market.arrays import Bools, Floats
from ...market.faults import Fault
from .evidence import ENERGY_SLACK, Evidence, findings


def money_findings(e: Evidence) -> Iterator[Fault]:
    accounts = e.result.accounts
    sold = np.where(e.sells, e.accepted, -e.accepted)
    amount, declared = e.by_unit(sold * np.nan_to_num(e.price)), e.by_unit(sold * e.bid_price)
    cost = e.by_unit(sold) * e.units.measured("cost")[:, None]
    slack = 1e-4 + 1e-12 * (np.abs(amount).sum(axis=0) + np.abs(declared).sum(axis=0))

    def differs(stated: Floats, found: Floats) -> Bools:
        return np.asarray((np.abs(stated - found) > slack) | (np.isnan(stated) != np.isnan(found)))

    for name, wrong in (
        ("energy", np.abs(accounts.energy - e.energy) > ENERGY_SLACK),
        ("amount", differs(accounts.amount, amount)),
        ("surplus", differs(accounts.surplus, amount - declared)),
        ("profit", differs(accounts.profit, amount - cost)),
    ):
        yield from findings(
            wrong, lambda u, t, name=name: f"{e.names[u]}'s {name} in {e.when(t)} is not that of its blocks"
        )

    left_over = accounts.amount.sum(axis=0) + accounts.border_amount.sum(axis=0) + accounts.congestion_rent
    yield from findings(
        differs(left_over, np.zeros(e.periods)),
        lambda t: (
            f"In {e.when(t)} payments differ from receipts plus congestion rent by {left_over[t]:,.2f} EUR"
        ),
    )
    borders = np.where(np.isnan(e.fixed_exchange), e.exports * np.nan_to_num(e.border_price), 0)
    yield from findings(
        differs(accounts.welfare, borders.sum(axis=0) - declared.sum(axis=0)),
        lambda t: f"The welfare of {e.when(t)} is not that of the accepted blocks",
    )
    yield from findings(
        np.abs(accounts.volume - e.energy[e.unit_sells].sum(axis=0)) > ENERGY_SLACK + 1e-13 * accounts.volume,
        lambda t: f"The volume of {e.when(t)} is not what the units sold",
    )
