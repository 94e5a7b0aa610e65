"""The one selection that every chart and table shares."""

from typing import TypedDict, Unpack

from PySide6.QtCore import QObject, Signal

from mosim.analysis.explain.blocks import bid_blocks
from mosim.market.auction import Auction
from mosim.market.steps import Cut, Step, Withdrawn
from mosim.result import Result


class _SelectionFields(TypedDict, total=False):
    period: int
    zone: str
    agent: str
    unit: str
    block: int | None


class Selection(QObject):
    """It holds names, not indices, so that it outlives an edit. A blank name is nothing chosen.

    The methods that end in `_in` turn it into the indices of a given result.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.period = 0
        """Counted from 0."""
        self.zone = ""
        self.agent = ""
        self.unit = ""
        self.block: int | None = None
        """Its number in the unit's bid for the period."""

    def choose(self, **choices: Unpack[_SelectionFields]) -> None:
        """Change several parts with one signal. The others stay."""
        if any(getattr(self, name) != value for name, value in choices.items()):
            vars(self).update(choices)
            self.changed.emit()

    def take_over(self, other: "Selection") -> None:
        self.choose(
            period=other.period, zone=other.zone, agent=other.agent, unit=other.unit, block=other.block
        )

    def choose_period(self, period: int) -> None:
        self.choose(period=period)

    def choose_agent(self, agent: str) -> None:
        self.choose(agent=agent, unit="", block=None)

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

    def unit_in(self, result: Result) -> int | None:
        return result.auction.units.index.get(self.unit)

    def block_in(self, result: Result) -> int | None:
        unit = self.unit_in(result)
        if unit is None:
            return None
        bid = bid_blocks(result, unit, self.period_in(result)).tolist()
        return next((block for block in bid if result.auction.blocks.number[block] == self.block), None)
