"""What became of a row of Bids, which may name several periods, or of a unit's bid in one period."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import WH, Floats, Ints, Objects
from ..language import tr, trn
from ..result import Result
from .explain.reasons import BlockLabel, Reason, block_labels


class Spread(NamedTuple):
    """The least and the most of a figure, for each of several rows. Both are NaN where a row has none."""

    least: Floats
    most: Floats


@dataclass(frozen=True, eq=False)
class BlockGroups:
    """Some blocks of a result, each in one of `count` groups. A group may be empty."""

    result: Result
    blocks: Ints
    group: Ints
    count: int
    counted: Callable[[int], str]
    """Words for so many of a group's blocks, such as "3 hours"."""

    def prices(self) -> Spread:
        """Return the market prices that each group's blocks met, in EUR/MWh."""
        auction = self.result.auction
        zone = auction.units.zone[auction.blocks.unit[self.blocks]]
        return self._spread(self.result.outcome.prices[zone, auction.blocks.period[self.blocks]])

    def accepted(self) -> Spread:
        """Return the least and the most MWh that one of each group's blocks got."""
        return self._spread(self.result.outcome.accepted[self.blocks] / WH)

    def total_accepted(self) -> Floats:
        return self._total(self.result.outcome.accepted)

    def total_offered(self) -> Floats:
        return self._total(self.result.auction.blocks.energy)

    def reasons(self) -> Objects:
        """Return each group's one reason, or else each of its reasons with how often it holds."""
        reasons = np.full(self.count, "", dtype=object)
        labels, which = block_labels(self.result, self.blocks)
        texts = [label.text() for label in labels]
        tallies: dict[int, Counter[int]] = {}
        is_alone = np.bincount(self.group, minlength=self.count)[self.group] == 1
        reasons[self.group[is_alone]] = np.array(texts, dtype=object)[which[is_alone]]
        for group, label in zip(self.group[~is_alone].tolist(), which[~is_alone].tolist(), strict=True):
            tallies.setdefault(group, Counter())[label] += 1
        for group, tally in tallies.items():
            reasons[group] = self._summary([(labels[at], texts[at], times) for at, times in tally.items()])
        return reasons

    def _summary(self, found: list[tuple[BlockLabel, str, int]]) -> str:
        if len({text for _, text, _ in found}) == 1:
            return found[0][1]
        tally = Counter[str]()
        for label, text, times in found:
            tally[_without_details(label) or text] += times
        if len(tally) == 1:
            return next(iter(tally))
        return "; ".join(f"{text} ({self.counted(times)})" for text, times in tally.most_common())

    def _spread(self, values: Floats) -> Spread:
        spread = Spread(np.full(self.count, np.nan), np.full(self.count, np.nan))
        np.fmin.at(spread.least, self.group, values)
        np.fmax.at(spread.most, self.group, values)
        return spread

    def _total(self, wh: Ints) -> Floats:
        """Return each group's MWh, or NaN if it has no blocks."""
        is_empty = np.bincount(self.group, minlength=self.count) == 0
        return np.where(is_empty, np.nan, np.bincount(self.group, wh[self.blocks], self.count) / WH)


def _without_details(label: BlockLabel) -> str:
    """Return shorter words for a reason whose own words differ from block to block."""
    if label.reason is Reason.OUT_OF_MERIT:
        return tr("Out of merit")
    return tr("Cut by a ramp") if label.reason is Reason.RAMP else ""


def of_rows(result: Result, rows: Ints) -> BlockGroups:
    """Return a group for each of these distinct rows of Bids, with its block in each period that it names."""
    group_of_row = np.full(len(result.book.bids), -1)
    group_of_row[rows] = np.arange(len(rows))
    group = group_of_row[result.auction.blocks.row]
    blocks = np.flatnonzero(group >= 0)
    counted = _hours if result.settings.period_minutes == 60 else _periods
    return BlockGroups(result, blocks, group[blocks], len(rows), counted)


def of_unit(result: Result, unit: int) -> BlockGroups:
    """Return a group for each period, with a unit's blocks in it."""
    auction = result.auction
    blocks = auction.blocks.of_unit(unit)
    return BlockGroups(result, blocks, auction.blocks.period[blocks], auction.periods, _blocks)


def of_period(result: Result, rows: list[int], period: int) -> BlockGroups:
    """Return one group, with the blocks that these rows of Bids have in a period."""
    blocks = result.auction.blocks
    chosen = np.flatnonzero(np.isin(blocks.row, rows) & (blocks.period == period))
    return BlockGroups(result, chosen, np.zeros_like(chosen), 1, _blocks)


def _hours(count: int) -> str:
    return trn(count, "{count} hour", "{count} hours")


def _periods(count: int) -> str:
    return trn(count, "{count} period", "{count} periods")


def _blocks(count: int) -> str:
    return trn(count, "{count} block", "{count} blocks")
