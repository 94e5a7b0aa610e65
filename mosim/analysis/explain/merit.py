"""Where a block stands against the price."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...language import tr
from ...result import Result
from ..caching import once_per_result
from .claim import Claim
from .words import per_mwh


@once_per_result
def block_gains(result: Result) -> Floats:
    """Return by how much each block is in merit, in EUR/MWh. Negative is out of merit, and NaN no price."""
    units = result.auction.units
    blocks = result.auction.blocks
    above = result.outcome.prices[units.zone[blocks.unit], blocks.period] - blocks.price
    return np.where(units.sells[blocks.unit], above, -above).round(9)


def half_a_tick(result: Result) -> float:
    """Prices are rounded to the tick, so a block this near the price may be the marginal one."""
    return result.settings.price_tick / 2 + 1e-9


@dataclass(frozen=True)
class InMerit(Claim):
    sells: bool
    gap: float
    price: float

    def text(self) -> str:
        return tr(
            "It is in merit: {gap} below the price of {price}."
            if self.sells
            else "It is in merit: {gap} above the price of {price}.",
            gap=per_mwh(self.gap),
            price=per_mwh(self.price),
        )


@dataclass(frozen=True)
class OutOfMerit(Claim):
    sells: bool
    gap: float
    price: float

    def text(self) -> str:
        return tr(
            "It is out of merit: {gap} above the price of {price}."
            if self.sells
            else "It is out of merit: {gap} below the price of {price}.",
            gap=per_mwh(self.gap),
            price=per_mwh(self.price),
        )


@dataclass(frozen=True)
class AtMargin(Claim):
    price: float
    is_whole: bool

    def text(self) -> str:
        return tr(
            "It is at the margin, where the price is {price}, and there is room for all of it."
            if self.is_whole
            else "It is at the margin, where the price is {price}.",
            price=per_mwh(self.price),
        )


@dataclass(frozen=True)
class CouldFindBuyer(Claim):
    def text(self) -> str:
        return tr("Nothing traded in its zone, although there is a buyer for it at its price.")


def merit_claim(result: Result, block: int) -> Claim:
    """Say where a block stands. Without a price, it must be a seller's that has a buyer."""
    units = result.auction.units
    blocks = result.auction.blocks
    unit = blocks.unit[block]
    price = float(result.outcome.prices[units.zone[unit], blocks.period[block]])
    if np.isnan(price):
        return CouldFindBuyer()
    sells = bool(units.sells[unit])
    above = price - float(blocks.price[block])
    gain = round(above if sells else -above, 9)
    if gain > 0:
        return InMerit(sells, gain, price)
    if gain < 0:
        return OutOfMerit(sells, -gain, price)
    return AtMargin(price, is_whole=False)
