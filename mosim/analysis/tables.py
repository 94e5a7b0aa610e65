"""A result as tables with headers and units. The window and the export show the same ones."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import UNLIMITED, WH, Bools, Floats, Ints, Objects, objects, positions, ratio
from ..language import N_, number, tr
from ..market.period_words import period_label, period_title
from ..result import Result
from .companies import AGENT, company_title, groups_are_guessed
from .explain.reasons import reason_labels
from .technologies import has_omie_labels, has_technologies, technology_words

_MOST_TECHNOLOGIES = 12
_MOST_COMPANIES = 9
"""So many bands has a chart of the energy sold, the last of which may be all the others."""


@dataclass(frozen=True)
class Field:
    """One column. Text has no `decimals`, and NaN is a blank. The title is English, and `label` shows it."""

    title: str
    values: NDArray[Any]
    measure: str = ""
    decimals: int | None = None
    is_name: bool = False
    """The title is a user's own word, which is never translated."""

    @property
    def label(self) -> str:
        return self.title if self.is_name else tr(self.title)

    @property
    def header(self) -> str:
        return f"{self.label} ({self.measure})" if self.measure else self.label

    def text(self, value: float) -> str:
        """Return one of its numbers as a table shows it."""
        return number(value, f"z,.{self.decimals}f")

    def exact(self) -> NDArray[Any]:
        """Return the values for a spreadsheet: in full, but without the residue of binary arithmetic.

        Money has the largest sums and so the largest residue, which could tip half a cent the other way.
        """
        return self.values.round(6 if self.measure == "EUR" else 8) if self.decimals else self.values

    def take(self, rows: Ints) -> "Field":
        return replace(self, values=self.values[rows])


def euros(title: str, values: Floats) -> Field:
    return Field(title, values, "EUR", 2)


def price(title: str, values: Floats) -> Field:
    return Field(title, values, "EUR/MWh", 2)


def energy(result: Result, title: str, values: Floats, measure: str = "MWh") -> Field:
    """Return a column with as many decimals as the market's lot has, from one to three."""
    lot = f"{result.settings.lot / WH:.6f}".rstrip("0")
    decimals = len(lot.partition(".")[2])
    return Field(title, values, measure, min(max(decimals, 1), 3))


def either(flags: Bools, if_true: str, if_false: str) -> Objects:
    """Return a column of two words."""
    return objects([if_false, if_true]).take(flags.astype(np.int64))


def grouped(labels: Objects) -> tuple[list[str], Ints]:
    """Return the distinct labels in order, and which of them each entry has."""
    names = sorted(set(labels.tolist()))
    return names, positions(labels, names)


def sum_by(group: Ints, groups: int, values: Floats) -> Floats:
    """Add up the rows of `values` that belong to each group."""
    sums = np.zeros((groups, *values.shape[1:]))
    np.add.at(sums, group, values)
    return sums


def offered_energy(result: Result) -> Floats:
    """Return MWh by unit and period. Of the orders that exclude each other, the largest counts."""
    blocks = result.auction.blocks
    orders = result.auction.orders
    offered = np.zeros_like(result.accounts.energy)
    np.add.at(offered, (blocks.unit, blocks.period), blocks.energy / WH)
    largest: dict[tuple[int, object], Ints] = {}
    for order, (unit, group) in enumerate(zip(orders.unit.tolist(), orders.group, strict=True)):
        # An order outside any exclusive group is a group of its own.
        key = (unit, group or order)
        largest[key] = np.maximum(largest.get(key, 0), orders.energy[order])
    for (unit, _), wh in largest.items():
        offered[unit] += wh / WH
    return offered


def period_field(result: Result, periods: Ints) -> Field:
    return Field(period_title(result.settings), periods + 1, decimals=0)


def company_field(result: Result, groups: Objects) -> Field:
    """Return a column of `Units.group`. Where a header has its measure, it says if they are a guess."""
    remark = tr("a guess") if groups_are_guessed(result.book) else ""
    return Field(company_title(result.auction), groups, remark)


def name_fields(result: Result, unit: Ints) -> list[Field]:
    """Return the units' codes, their plants' names if the book has any, and their companies."""
    units = result.auction.units
    fields = [Field(N_("Unit"), units.name[unit])]
    if units.has_plant_names:
        fields.append(Field(N_("Plant name"), units.plant[unit]))
    return [*fields, company_field(result, units.group[unit])]


def _identity(result: Result, unit: Ints) -> list[Field]:
    units = result.auction.units
    return [
        *name_fields(result, unit),
        Field(N_("Side"), either(units.sells[unit], tr("sell"), tr("buy"))),
        Field(N_("Zone"), objects(result.auction.zones)[units.zone[unit]]),
    ]


def _originals(result: Result, unit: Ints) -> list[Field]:
    """Return what the groups and the folded technologies stand for. Being long, it comes last in a table."""
    units = result.auction.units
    fields = []
    if units.has_groups:
        fields.append(Field(AGENT, units.agent[unit]))
    if has_omie_labels(units):
        fields.append(Field(N_("OMIE's technology"), units.technology[unit]))
    return fields


def period_table(result: Result) -> list[Field]:
    outcome = result.outcome
    accounts = result.accounts
    zones = result.auction.zones
    fields = [period_field(result, np.arange(result.auction.periods))]
    for zone, prices in zip(zones, outcome.prices, strict=True):
        fields.append(price(tr("Price {zone}", zone=zone), prices))
    fields.append(energy(result, N_("Volume"), accounts.volume))
    if result.settings.settlement != "uniform":
        fields.append(price(N_("Buyers pay"), np.fmax.reduce(accounts.buyer_prices, axis=0)))
    fields += _flow_fields(result)
    # A fixed term belongs to the whole day, so these periods add up to the day's welfare only without it.
    welfare_title = N_("Welfare before fixed terms") if accounts.fixed_terms.any() else N_("Welfare")
    fields.append(euros(welfare_title, accounts.welfare))
    fields.append(euros(N_("Congestion rent"), accounts.congestion_rent))
    for zone, lowest, highest in zip(zones, outcome.lowest, outcome.highest, strict=True):
        fields.append(price(tr("Lowest fitting price {zone}", zone=zone), lowest))
        fields.append(price(tr("Highest fitting price {zone}", zone=zone), highest))
    return fields


def _flow_fields(result: Result) -> list[Field]:
    """Return a column by period for each direction of each link, and for each border."""
    zones = result.auction.zones
    network = result.auction.network
    wh_per_mw = WH * result.settings.hours
    fields = []
    for source, target in network.links:
        title = tr("Flow {source} to {target}", source=zones[source], target=zones[target])
        fields.append(energy(result, title, result.outcome.flows[:, source, target] / wh_per_mw, "MW"))
    for border, neighbour in enumerate(network.neighbours):
        zone = zones[network.border_zone[border]]
        title = tr("Export {zone} to {neighbour}", zone=zone, neighbour=neighbour)
        fields.append(energy(result, title, result.outcome.exchange[border] / wh_per_mw, "MW"))
    return fields


def schedule_table(result: Result) -> list[Field]:
    by_period = result.accounts.energy
    return [
        *_identity(result, np.arange(len(by_period))),
        energy(result, N_("Day"), by_period.sum(axis=1)),
        *(
            energy(result, period_label(result.settings, period), column)
            for period, column in enumerate(by_period.T)
        ),
    ]


def block_table(result: Result, chosen: Ints | slice = slice(None)) -> list[Field]:
    auction = result.auction
    blocks = auction.blocks
    unit = blocks.unit[chosen]
    period = blocks.period[chosen]
    return [
        *_identity(result, unit),
        period_field(result, period),
        Field(N_("Block"), blocks.number[chosen], decimals=0),
        price(N_("Bid price"), blocks.price[chosen]),
        price(N_("Market price"), result.outcome.prices[auction.units.zone[unit], period]),
        energy(result, N_("Offered"), blocks.energy[chosen] / WH),
        energy(result, N_("Accepted"), result.outcome.accepted[chosen] / WH),
        euros(N_("Amount"), result.accounts.block_amount[chosen]),
        Field(N_("Reason"), reason_labels(result, chosen)),
        *_originals(result, unit),
    ]


def unit_table(result: Result) -> list[Field]:
    units = result.auction.units
    accounts = result.accounts
    accepted = accounts.energy.sum(axis=1)
    amount = accounts.amount.sum(axis=1)
    return [
        *_identity(result, np.arange(len(units))),
        Field(N_("Technology"), np.where(units.technology.astype(bool), technology_labels(result), "")),
        energy(result, N_("Offered"), offered_energy(result).sum(axis=1)),
        energy(result, N_("Accepted"), accepted),
        price(N_("Mean price"), ratio(np.where(units.sells, amount, -amount), accepted)),
        euros(N_("Revenue"), np.where(units.sells, amount, np.nan)),
        euros(N_("Payment"), np.where(units.sells, np.nan, -amount + 0.0)),
        euros(N_("Surplus"), accounts.surplus.sum(axis=1)),
        euros(N_("Profit"), accounts.profit.sum(axis=1)),
        *_originals(result, np.arange(len(units))),
    ]


def agent_table(result: Result, as_groups: bool = False) -> list[Field]:
    """One row an agent, or a company group, by falling revenue.

    Its profit is what its units with a cost make in the auction.
    """
    units = result.auction.units
    accounts = result.accounts
    names, agent = grouped(units.group if as_groups else units.agent)

    def total(values: Floats, counted: Bools | bool = True) -> Floats:
        return sum_by(agent, len(names), np.where(counted, values.sum(axis=1), 0))

    costed = ~np.isnan(units.cost)
    revenue = total(accounts.amount, units.sells)
    payment = total(-accounts.amount, ~units.sells)
    has_costs = np.bincount(agent[costed], minlength=len(names)) > 0
    contracts = total(accounts.contract_amount)
    fields = [
        company_field(result, objects(names)) if as_groups else Field(AGENT, objects(names)),
        Field(N_("Units"), np.bincount(agent), decimals=0),
        energy(result, N_("Sold"), total(accounts.energy, units.sells)),
        energy(result, N_("Bought"), total(accounts.energy, ~units.sells)),
        euros(N_("Revenue"), revenue),
        euros(N_("Payment"), payment),
    ]
    if len(result.auction.contracts):
        fields.append(euros(N_("Contracts"), contracts))
    fields += [
        euros(N_("Net amount"), revenue - payment + contracts),
        euros(N_("Surplus"), total(accounts.surplus)),
        euros(N_("Profit"), np.where(has_costs, total(accounts.profit, costed), np.nan)),
    ]
    order = np.lexsort((-payment, -revenue))
    return [field.take(order) for field in fields]


def technology_labels(result: Result) -> Objects:
    return technology_words(result.auction.units)


def energy_title(result: Result) -> str:
    """Return the title of `technology_table`, which says what its columns are."""
    units = result.auction.units
    if has_technologies(units):
        return tr("Energy sold by technology")
    return tr("Energy sold by company group") if units.has_groups else tr("Energy sold by agent")


def technology_table(result: Result) -> list[Field]:
    """The energy sold in each period by technology, largest first, with the smallest summed.

    It is by company if no unit has a technology.
    """
    units = result.auction.units
    sells = units.sells
    by_company = not has_technologies(units)
    labels = units.group if by_company else technology_labels(result)
    most = _MOST_COMPANIES if by_company else _MOST_TECHNOLOGIES
    names, group = grouped(labels[sells])
    sold = sum_by(group, len(names), result.accounts.energy[sells])
    order = [index for index in np.argsort(-sold.sum(axis=1), kind="stable") if sold[index].any()]
    shown = order if len(order) <= most else order[: most - 1]
    fields = [replace(energy(result, names[index], sold[index]), is_name=True) for index in shown]
    if len(shown) < len(order):
        fields.append(energy(result, N_("All others"), sold[order[len(shown) :]].sum(axis=0)))
    return [period_field(result, np.arange(result.auction.periods)), *fields]


def limit_in_mw(result: Result, wh: Ints) -> Floats:
    """Return limits in MW, with NaN where there is none."""
    return np.where(wh == UNLIMITED, np.nan, wh / WH / result.settings.hours)
