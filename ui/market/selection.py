"""The one selection that every chart and table shares."""

from dataclasses import replace
from typing import TypedDict, Unpack

from PySide6.QtCore import QObject, Signal

from mosim.analysis.companies import Company
from mosim.analysis.coupling import price_area
from mosim.analysis.explain.blocks import bid_blocks
from mosim.analysis.unit_filter import Trading, UnitFilter, units_by_size
from mosim.arrays import Ints
from mosim.market.auction import Auction
from mosim.market.steps import Cut, Step, Withdrawn
from mosim.result import Result


class _SelectionFields(TypedDict, total=False):
    period: int
    zone: str
    agent: str
    unit: str
    block: int | None
    order: str
    filter: UnitFilter
    trade: Trading


class _FilterFields(TypedDict, total=False):
    company: Company | None
    technology: str
    zone: str
    with_conditions: bool


class Selection(QObject):
    """It holds names, not indices, so that it outlives an edit. A blank name is nothing chosen.

    The methods that end in `_in` turn it into the indices of a given result.

    The company is part of the filter, which narrows every list of units. The unit and the block are only what
    the user is looking at: to choose one narrows nothing.
    """

    changed = Signal()
    filter_changed = Signal()
    """It comes just before `changed`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.period = 0
        """Counted from 0."""
        self.zone = ""
        self.agent = ""
        """That of the chosen unit, or else the chosen company if that is an agent."""
        self.unit = ""
        self.block: int | None = None
        """Its number in the unit's bid for the period."""
        self.order = ""
        """The name of one of the unit's block orders."""
        self.filter = UnitFilter()
        self.trade = Trading.ANY
        """It narrows only the lists of a result, since a sheet must not lose rows when the result changes."""

    @property
    def company(self) -> Company | None:
        return self.filter.company

    def choose(self, **choices: Unpack[_SelectionFields]) -> None:
        """Change several parts with one signal. The others stay, but an order goes with its unit."""
        if choices.get("unit", self.unit) != self.unit or "block" in choices:
            choices.setdefault("order", "")
        changes = {name for name, value in choices.items() if getattr(self, name) != value}
        vars(self).update(choices)
        if "filter" in changes:
            self.filter_changed.emit()
        if changes:
            self.changed.emit()

    def forget(self) -> None:
        self.choose(period=0, zone="", agent="", unit="", block=None, filter=UnitFilter(), trade=Trading.ANY)

    def take_over(self, other: "Selection") -> None:
        self.choose(
            period=other.period,
            zone=other.zone,
            agent=other.agent,
            unit=other.unit,
            block=other.block,
            order=other.order,
            filter=other.filter,
            trade=other.trade,
        )

    def choose_period(self, period: int) -> None:
        self.choose(period=period)

    def choose_company(self, company: Company | None) -> None:
        """Show all of a company, or with None all of the market. The unit and the other filters go."""
        self._show_list(UnitFilter(company), Trading.ANY)

    def choose_agent(self, agent: str) -> None:
        self.choose_company(Company(agent, is_group=False))

    def follow_agent(self, old: str, new: str) -> None:
        """Go on to the agent that a renaming or a copy has made. Nothing is narrowed that was not."""
        if self.company and self.company.name == old:
            self.choose_agent(new)
        else:
            self.choose(agent=new, unit="", block=None)

    def narrow(self, **parts: Unpack[_FilterFields]) -> None:
        """Change parts of the filter. The others stay."""
        self._show_list(replace(self.filter, **parts), self.trade)

    def choose_trade(self, trade: Trading) -> None:
        self._show_list(self.filter, trade)

    def _show_list(self, wanted: UnitFilter, trade: Trading) -> None:
        """The unit goes, since the list may no longer have it."""
        company = wanted.company
        agent = company.name if company and not company.is_group else ""
        self.choose(filter=wanted, trade=trade, agent=agent, unit="", block=None)

    def choose_unit_in_company(self, auction: Auction, unit: int) -> None:
        """Choose a unit, among the others of its group."""
        self.choose_company(Company(auction.units.group[unit], is_group=True))
        self.choose_bid(auction, unit, self.period)

    def choose_bid(self, auction: Auction, unit: int, period: int, block_number: int | None = None) -> None:
        """Choose a unit, with its agent and zone, in a book that need not have been cleared."""
        units = auction.units
        self.choose(
            unit=units.name[unit],
            agent=units.agent[unit],
            zone=auction.zones[units.zone[unit]],
            period=period,
            block=block_number,
        )

    def choose_unit(self, result: Result, unit: int, period: int | None = None) -> None:
        self.choose_bid(result.auction, unit, self.period if period is None else period)

    def choose_unit_named(self, result: Result, name: str) -> None:
        """A name that is no unit's changes nothing."""
        unit = result.auction.units.index.get(name)
        if unit is not None:
            self.choose_unit(result, unit)

    def choose_block(self, result: Result, block: int) -> None:
        blocks = result.auction.blocks
        self.choose_bid(
            result.auction, int(blocks.unit[block]), int(blocks.period[block]), int(blocks.number[block])
        )

    def choose_order(self, result: Result, name: str) -> None:
        """Choose a block order, and its unit. A name that is no order's changes nothing."""
        auction = result.auction
        units = auction.units
        for unit in auction.orders.unit[auction.orders.name == name]:
            zone = auction.zones[units.zone[unit]]
            self.choose(unit=units.name[unit], agent=units.agent[unit], zone=zone, block=None, order=name)

    def follow_step(self, result: Result, step: Step) -> None:
        """Choose the unit that a step of the repair cuts or withdraws."""
        if isinstance(step, Withdrawn):
            self.choose_unit(result, step.unit)
        elif isinstance(step, Cut):
            self.choose_unit(result, step.unit, step.period)

    def period_in(self, result: Result) -> int:
        return min(self.period, result.auction.periods - 1)

    def zone_in(self, result: Result) -> int:
        return result.auction.zones.index(self.zone) if self.zone in result.auction.zones else 0

    def company_in(self, result: Result) -> Company | None:
        return self.filter.within(result.auction).company

    def area_in(self, result: Result) -> list[int]:
        """Return the zones that share the chosen one's curves: its links have room, whatever the prices."""
        return price_area(result, self.zone_in(result), self.period_in(result), joined=True)

    def unit_in(self, result: Result) -> int | None:
        return result.auction.units.index.get(self.unit)

    def listed_in(self, result: Result) -> Ints:
        """Return the units that pass the filters, the largest first."""
        passing = self.filter.units(result.auction) & self.trade.units(result)
        by_size = units_by_size(result)
        return by_size[passing[by_size]]

    def shown_unit_in(self, result: Result) -> int | None:
        """Return the chosen unit, or else the largest that passes the filters."""
        unit = self.unit_in(result)
        if unit is not None:
            return unit
        return next(iter(self.listed_in(result).tolist()), None)

    def block_in(self, result: Result) -> int | None:
        unit = self.unit_in(result)
        if unit is None:
            return None
        bid = bid_blocks(result, unit, self.period_in(result)).tolist()
        return next((block for block in bid if result.auction.blocks.number[block] == self.block), None)
