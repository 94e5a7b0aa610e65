"""A result as tables with headers and units. The window and the export show the same ones."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import UNLIMITED, WH, Floats, Ints, Objects, objects, positions, ratio
from ..language import N_, number, tr
from ..market.period_words import period_label, period_title
from ..result import Result
from .explain.reasons import reason_labels

NO_TECHNOLOGY = N_("Not given")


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
    decimals = len(f"{result.settings.lot / WH:.6f}".rstrip("0").partition(".")[2])
    return Field(title, values, measure, min(max(decimals, 1), 3))


def grouped(labels: Objects) -> tuple[list[str], Ints]:
    """Return the distinct labels in order, and which of them each entry has."""
    names = sorted(set(labels.tolist()))
    return names, positions(labels, names)


def sum_by(group: Ints, groups: int, values: Floats) -> Floats:
    sums = np.zeros((groups, *values.shape[1:]))
    np.add.at(sums, group, values)
    return sums


def offered_energy(result: Result) -> Floats:
    """Return MWh by unit and period. Of the orders that exclude each other, the largest counts."""
    blocks, orders, offered = (
        result.auction.blocks,
        result.auction.orders,
        np.zeros_like(result.accounts.energy),
    )
    np.add.at(offered, (blocks.unit, blocks.period), blocks.energy / WH)
    largest: dict[tuple[int, object], Ints] = {}
    for order, (unit, group) in enumerate(zip(orders.unit.tolist(), orders.group, strict=True)):
        largest[unit, group or order] = np.maximum(
            largest.get((unit, group or order), 0), orders.energy[order]
        )
    for (unit, _), wh in largest.items():
        offered[unit] += wh / WH
    return offered


def period_field(result: Result, periods: Ints) -> Field:
    return Field(period_title(result.settings), periods + 1, decimals=0)


def _identity(result: Result, unit: Ints) -> list[Field]:
    units = result.auction.units
    return [
        Field(N_("Unit"), units.name[unit]),
        Field(N_("Agent"), units.agent[unit]),
        Field(N_("Side"), objects([tr("buy"), tr("sell")])[units.sells[unit].astype(int)]),
        Field(N_("Zone"), objects(result.auction.zones)[units.zone[unit]]),
    ]


def period_table(result: Result) -> list[Field]:
    auction, outcome, accounts = result.auction, result.outcome, result.accounts
    zones, network, per_mw = auction.zones, auction.network, WH * result.settings.hours
    fields = [period_field(result, np.arange(auction.periods))]
    fields += [price(tr("Price {zone}", zone=zone), outcome.prices[z]) for z, zone in enumerate(zones)]
    fields.append(energy(result, N_("Volume"), accounts.volume))
    if result.settings.settlement != "uniform":
        fields.append(price(N_("Buyers pay"), np.fmax.reduce(accounts.buyer_prices, axis=0)))
    for a, b in network.links:
        fields.append(
            energy(
                result,
                tr("Flow {source} to {target}", source=zones[a], target=zones[b]),
                outcome.flows[:, a, b] / per_mw,
                "MW",
            )
        )
    for border, neighbour in enumerate(network.neighbours):
        title = tr(
            "Export {zone} to {neighbour}", zone=zones[network.border_zone[border]], neighbour=neighbour
        )
        fields.append(energy(result, title, outcome.exchange[border] / per_mw, "MW"))
    fields += [
        # A fixed term belongs to the whole day, so these periods add up to the day's welfare only without it.
        euros(
            N_("Welfare before fixed terms" if accounts.fixed_terms.any() else "Welfare"), accounts.welfare
        ),
        euros(N_("Congestion rent"), accounts.congestion_rent),
    ]
    for z, zone in enumerate(zones):
        fields.append(price(tr("Lowest fitting price {zone}", zone=zone), outcome.lowest[z]))
        fields.append(price(tr("Highest fitting price {zone}", zone=zone), outcome.highest[z]))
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
    auction, blocks = result.auction, result.auction.blocks
    unit, period = blocks.unit[chosen], blocks.period[chosen]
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
    ]


def unit_table(result: Result) -> list[Field]:
    units, accounts = result.auction.units, result.accounts
    accepted, amount = accounts.energy.sum(axis=1), accounts.amount.sum(axis=1)
    return [
        *_identity(result, np.arange(len(units))),
        Field(N_("Technology"), units.technology),
        energy(result, N_("Offered"), offered_energy(result).sum(axis=1)),
        energy(result, N_("Accepted"), accepted),
        price(N_("Mean price"), ratio(np.where(units.sells, amount, -amount), accepted)),
        euros(N_("Revenue"), np.where(units.sells, amount, np.nan)),
        euros(N_("Payment"), np.where(units.sells, np.nan, -amount + 0.0)),
        euros(N_("Surplus"), accounts.surplus.sum(axis=1)),
        euros(N_("Profit"), accounts.profit.sum(axis=1)),
    ]


def agent_table(result: Result) -> list[Field]:
    """One row an agent, by falling revenue. Its profit is what its units with a cost make in the auction."""
    units, accounts = result.auction.units, result.accounts
    names, agent = grouped(units.agent)

    def total(values: Floats, counted: NDArray[np.bool_] | bool = True) -> Floats:
        return sum_by(agent, len(names), np.where(counted, values.sum(axis=1), 0))

    costed = ~np.isnan(units.cost)
    revenue, payment = total(accounts.amount, units.sells), total(-accounts.amount, ~units.sells)
    has_costs = np.bincount(agent[costed], minlength=len(names)) > 0
    contracts = total(accounts.contract_amount)
    order = np.lexsort((-payment, -revenue))
    return [
        Field(N_("Agent"), objects(names)[order]),
        Field(N_("Units"), np.bincount(agent)[order], decimals=0),
        energy(result, N_("Sold"), total(accounts.energy, units.sells)[order]),
        energy(result, N_("Bought"), total(accounts.energy, ~units.sells)[order]),
        euros(N_("Revenue"), revenue[order]),
        euros(N_("Payment"), payment[order]),
        *([euros(N_("Contracts"), contracts[order])] if len(result.auction.contracts) else []),
        euros(N_("Net amount"), (revenue - payment + contracts)[order]),
        euros(N_("Surplus"), total(accounts.surplus)[order]),
        euros(N_("Profit"), np.where(has_costs, total(accounts.profit, costed), np.nan)[order]),
    ]


def technology_labels(result: Result) -> Objects:
    technology = result.auction.units.technology
    return np.where(technology.astype(bool), technology, tr(NO_TECHNOLOGY))


def technology_table(result: Result, by_agent: bool = False, most: int = 9) -> list[Field]:
    """The energy sold in each period by technology, largest first, with the smallest summed."""
    sells = result.auction.units.sells
    names, technology = grouped(
        (result.auction.units.agent if by_agent else technology_labels(result))[sells]
    )
    sold = sum_by(technology, len(names), result.accounts.energy[sells])
    order = [index for index in np.argsort(-sold.sum(axis=1), kind="stable") if sold[index].any()]
    shown = order if len(order) <= most else order[: most - 1]
    fields = [replace(energy(result, names[index], sold[index]), is_name=True) for index in shown]
    if len(shown) < len(order):
        fields.append(energy(result, N_("All others"), sold[order[len(shown) :]].sum(axis=0)))
    return [period_field(result, np.arange(result.auction.periods)), *fields]


def limit_in_mw(result: Result, wh: Ints) -> Floats:
    """Return limits in MW, with NaN where there is none."""
    return np.where(wh == UNLIMITED, np.nan, wh / WH / result.settings.hours)
