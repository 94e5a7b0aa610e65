"""The one selection that every chart and table shares."""

from PySide6.QtCore import QObject, Signal

from mosim.analysis.explain.blocks import bid_blocks
from mosim.result import Result


class Selection(QObject):
    """It holds names, not indices, so that it outlives an edit. A blank name is nothing chosen."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.period = 0
        self.zone = self.agent = self.unit = ""
        self.block: int | None = None
        """Its number in the unit's bid for the period."""

    def choose(self, **choices: object) -> None:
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

    def choose_unit(
        self, result: Result, unit: int, period: int | None = None, block: int | None = None
    ) -> None:
        units = result.auction.units
        self.choose(
            unit=units.name[unit],
            agent=units.agent[unit],
            zone=result.auction.zones[units.zone[unit]],
            period=self.period if period is None else period,
            block=block,
        )

    def choose_block(self, result: Result, block: int) -> None:
        blocks = result.auction.blocks
        self.choose_unit(
            result, int(blocks.unit[block]), int(blocks.period[block]), int(blocks.number[block])
        )

    def period_in(self, result: Result) -> int:
        return min(self.period, result.auction.periods - 1)

    def zone_in(self, result: Result) -> int:
        return result.auction.zones.index(self.zone) if self.zone in result.auction.zones else 0

    def unit_in(self, result: Result) -> int | None:
        return result.auction.units.index.get(self.unit)

    def block_in(self, result: Result) -> int | None:
        unit = self.unit_in(result)
        bid = [] if unit is None else bid_blocks(result, unit, self.period_in(result)).tolist()
        return next((block for block in bid if result.auction.blocks.number[block] == self.block), None)
