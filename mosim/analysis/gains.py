"""Who gains and who loses between two results, in money, in profit and in surplus."""

import operator
from typing import NamedTuple

import numpy as np

from ..arrays import WH, Floats, objects
from ..language import N_, tr
from ..result import Result
from .caching import once_per_result
from .companies import AGENT, GROUP
from .tables import Field, energy, euros
from .totals import neighbours_surplus

MONEY = N_("Amount change")
PROFIT = N_("Profit change")
SURPLUS = N_("Surplus change")


class _PartyDay(NamedTuple):
    """One party's figures in one result."""

    net_sold: float = 0.0
    amount: float = 0.0
    profit: float = 0.0
    surplus: float = 0.0


def units_with_other_bids(base: Result, present: Result) -> set[str]:
    """Return the units whose bids or block orders differ, or that only one result has."""
    before = _bids(base)
    after = _bids(present)
    return {name for name in before.keys() | after.keys() if before.get(name) != after.get(name)}


def gain_table(base: Result, present: Result, by: str) -> list[Field]:
    """One row for each "Company group", "Agent" or "Unit", from the best gain of money to the worst loss.

    The neighbours and the congestion rent have rows too, so that the amounts add up to zero.

    Profit counts the units that have a cost in both results. Surplus is measured against a unit's own bids,
    so its change is blank where they differ: a buyer at the cap would gain just by asking for more.
    """
    party_of = _party_of_each_unit(base, present, by)
    uncosted = _uncosted(base) | _uncosted(present)
    rebid = units_with_other_bids(base, present)
    with_profit: set[str] = set()
    without_surplus: set[str] = set()
    for result in (base, present):
        for unit, party in party_of[result].items():
            if unit not in uncosted:
                with_profit.add(party)
            if unit in rebid:
                without_surplus.add(party)
    without_surplus |= _neighbours_without_surplus(base, present)

    days = [_days(result, party_of[result], uncosted) for result in (base, present)]
    names = sorted(days[0].keys() | days[1].keys())
    before, after = (_columns(own, names) for own in days)
    change = {figure: after[figure] - before[figure] for figure in _PartyDay._fields}
    fields = [
        Field(by, objects(names)),
        *_plant_names(base, present, names, by),
        euros(MONEY, change["amount"]),
        euros(PROFIT, np.where([name in with_profit for name in names], change["profit"], np.nan)),
        euros(SURPLUS, np.where([name in without_surplus for name in names], np.nan, change["surplus"])),
        energy(present, N_("Net sales change"), change["net_sold"]),
        energy(base, N_("Net sales base"), before["net_sold"]),
        energy(present, N_("Net sales present"), after["net_sold"]),
        euros(N_("Amount base"), before["amount"]),
        euros(N_("Amount present"), after["amount"]),
    ]
    order = np.argsort(-change["amount"].round(6), kind="stable")
    return [field.take(order) for field in fields]


def _columns(days: dict[str, _PartyDay], names: list[str]) -> dict[str, Floats]:
    rows = [days.get(name, _PartyDay()) for name in names]
    return {
        figure: np.array([getattr(row, figure) for row in rows], dtype=float) for figure in _PartyDay._fields
    }


def _parties(result: Result, by: str) -> dict[str, str]:
    units = result.auction.units
    parties = {GROUP: units.group, AGENT: units.agent}.get(by, units.name)
    return dict(zip(units.name, parties, strict=True))


def _party_of_each_unit(base: Result, present: Result, by: str) -> dict[Result, dict[str, str]]:
    """Return each result's parties by unit.

    A unit that changes its agent has been sold, and takes its money along. But groups are only a way of
    adding up, so the present ones hold for both results: putting an agent into a group is no gain.
    """
    before = _parties(base, by)
    after = _parties(present, by)
    if by == GROUP:
        agent_before = _parties(base, AGENT)
        agent_after = _parties(present, AGENT)
        group_of_agent = {agent: after[unit] for unit, agent in agent_after.items()}
        for unit, agent in agent_before.items():
            is_kept = agent_after.get(unit) == agent
            before[unit] = after[unit] if is_kept else group_of_agent.get(agent, before[unit])
    return {base: before, present: after}


def _plant_names(base: Result, present: Result, names: list[str], by: str) -> list[Field]:
    """Return a column with the units' plants, if the rows are units and either book names any."""
    both = (base.auction.units, present.auction.units)
    if by in (GROUP, AGENT) or not any(units.has_plant_names for units in both):
        return []
    plant_of = {
        name: plant for units in both for name, plant in zip(units.name, units.plant, strict=True) if plant
    }
    return [Field(N_("Plant name"), objects(plant_of.get(name, "") for name in names))]


def _uncosted(result: Result) -> set[str]:
    units = result.auction.units
    return set(units.name[np.isnan(units.cost)])


def _neighbour(name: str) -> str:
    return tr("{name} (neighbour)", name=name)


def _days(result: Result, party_of: dict[str, str], uncosted: set[str]) -> dict[str, _PartyDay]:
    """Return each party's figures, summed over its units."""
    days: dict[str, _PartyDay] = {}
    of_units = zip(party_of.values(), _unit_days(result, uncosted), strict=True)
    for party, day in [*of_units, *_others(result)]:
        days[party] = _PartyDay(*map(operator.add, days[party], day)) if party in days else day
    return days


def _unit_days(result: Result, uncosted: set[str]) -> list[_PartyDay]:
    """Energy, money and profit include the contracts: who sold forward gains nothing from a rise."""
    units = result.auction.units
    contracts = result.auction.contracts
    accounts = result.accounts
    net_sold = np.where(units.sells, 1, -1) * accounts.energy.sum(axis=1)
    delivered = np.where(contracts.is_bilateral, contracts.energy, 0) / WH
    np.add.at(net_sold, contracts.seller, delivered)
    np.subtract.at(net_sold, contracts.buyer, delivered)
    amount = (accounts.amount + accounts.contract_amount).sum(axis=1)
    profit = np.where([name in uncosted for name in units.name], 0.0, amount - units.cost * net_sold)
    figures = np.column_stack([net_sold, amount, profit, accounts.surplus.sum(axis=1)])
    return [_PartyDay(*row) for row in figures.tolist()]


def _others(result: Result) -> list[tuple[str, _PartyDay]]:
    """Return those who receive money without being a unit."""
    network = result.auction.network
    accounts = result.accounts
    surplus = neighbours_surplus(result, accounts)
    others = []
    for border, name in enumerate(network.neighbours):
        day = _PartyDay(
            net_sold=-result.outcome.exchange[border].sum() / WH,
            amount=accounts.border_amount[border].sum(),
            surplus=surplus[border].sum(),
        )
        others.append((_neighbour(name), day))
    if network.links:
        rent = accounts.congestion_rent.sum()
        others.append((tr("Congestion rent"), _PartyDay(amount=rent, surplus=rent)))
    return others


def _neighbours_without_surplus(base: Result, present: Result) -> set[str]:
    """A neighbour's price is its bid, and a fixed exchange has none."""
    before = base.auction.network
    after = present.auction.network
    is_comparable = (
        before.neighbours == after.neighbours
        and np.array_equal(before.border_price, after.border_price, equal_nan=True)
        and not before.is_fixed.any()
        and not after.is_fixed.any()
    )
    return set() if is_comparable else set(map(_neighbour, before.neighbours + after.neighbours))


@once_per_result
def _bids(result: Result) -> dict[str, list[object]]:
    """Return each unit's side, blocks and block orders, in a form that can be compared."""
    units = result.auction.units
    blocks = result.auction.blocks
    orders = result.auction.orders
    # Blocks are sorted by unit, then period, then merit.
    edges = np.searchsorted(blocks.unit, np.arange(len(units) + 1)).tolist()
    # Adding zero gives a negative zero the bytes of a plain one.
    terms = np.column_stack([blocks.period, blocks.energy, blocks.price + 0.0])
    bids: dict[str, list[object]] = {
        name: [bool(units.sells[unit]), terms[edges[unit] : edges[unit + 1]].tobytes()]
        for unit, name in enumerate(units.name)
    }
    for unit, price, energies in zip(orders.unit, orders.price, orders.energy.tolist(), strict=True):
        bids[units.name[unit]].append((price, energies))
    return bids
