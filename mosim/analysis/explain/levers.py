"""The figures of a bid that "What would it have taken?" varies, one at a time."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ...arrays import WH, Floats, Ints
from ...language import tr
from ...market.book import Book
from ...market.edits import with_block_price, with_income_terms, with_prices_shifted
from ...result import Result
from .blocks import bid_blocks
from .claim import Period
from .incomes import sold_in_blocks
from .words import eur, per_mwh

_PRICE_STRIDE = 1
"""In EUR/MWh: how far from the present price the first trial lies."""


@dataclass(frozen=True)
class Scale:
    """The values that a lever can take."""

    present: float
    easiest: float
    """The end at which a bid is usually accepted: a seller's lowest price, or a term of zero."""
    hardest: float
    step: float
    stride: float
    """How far from the present value the first trial lies."""
    landmarks: tuple[float, ...] = ()
    """Values at which the result may well turn, in rising order."""


@dataclass(frozen=True)
class Lever(ABC):
    """One figure of a unit's bid that can be set to other values."""

    unit: str

    @abstractmethod
    def scale(self, result: Result) -> Scale: ...

    @abstractmethod
    def book_with(self, result: Result, value: float) -> Book:
        """Return the result's book with the lever set to a value."""

    @abstractmethod
    def setting(self, value: float) -> str:
        """Return the words for a value that follow "would be accepted"."""

    @abstractmethod
    def change(self) -> str:
        """Return the words that come before "was not enough"."""

    def subject(self) -> str:
        """Return the words that come before "would be accepted"."""
        return self.unit

    def energy_won(self, result: Result) -> int:
        """Return the Wh that count as success. A withdrawn unit's scheduled stop does not."""
        unit = result.auction.units.index[self.unit]
        return unit_energy_won(result, unit)

    def energy_left_aside(self, result: Result) -> int:
        """Return the Wh that are sold without counting as success."""
        unit = result.auction.units.index[self.unit]
        return sold_in_blocks(result, unit) if result.outcome.withdrawn[unit] else 0


def unit_energy_won(result: Result, unit: int) -> int:
    """Return the Wh of a unit's accepted blocks, or of its block orders if it has nothing else."""
    auction = result.auction
    outcome = result.outcome
    if not auction.has_bids[unit]:
        return int(outcome.order_energy[auction.orders.unit == unit].sum())
    if outcome.withdrawn[unit]:
        return 0
    return sold_in_blocks(result, unit)


@dataclass(frozen=True)
class BlockPrice(Lever):
    period: Period
    position: int
    """In its bid, counted from 0."""
    number: int

    @classmethod
    def of(cls, result: Result, block: int) -> "BlockPrice":
        blocks = result.auction.blocks
        return cls(
            unit=result.auction.units.name[blocks.unit[block]],
            period=Period.of(result, blocks.period[block]),
            position=int(blocks.position[block]),
            number=int(blocks.number[block]),
        )

    def _bid(self, result: Result) -> Ints:
        return bid_blocks(result, result.auction.units.index[self.unit], self.period.index)

    def scale(self, result: Result) -> Scale:
        settings = result.settings
        unit = result.auction.units.index[self.unit]
        bid = self._bid(result)
        price = float(result.auction.blocks.price[bid[self.position]])
        # Room is left for the bid's other blocks, which are pushed along a tick apart.
        room_before = self.position * settings.price_tick
        room_after = (len(bid) - 1 - self.position) * settings.price_tick
        if result.auction.units.sells[unit]:
            easiest = min(settings.price_floor + room_before, price)
            hardest = max(settings.price_cap - room_after, price)
        else:
            easiest = max(settings.price_cap - room_before, price)
            hardest = min(settings.price_floor + room_after, price)
        landmarks = _turning_prices(result, unit, self.period.index)
        return Scale(price, easiest, hardest, settings.price_tick, _PRICE_STRIDE, tuple(landmarks.tolist()))

    def book_with(self, result: Result, value: float) -> Book:
        block = int(self._bid(result)[self.position])
        if value == result.auction.blocks.price[block]:
            return result.book
        return with_block_price(result.book, block, value)

    def moves_other_blocks(self, result: Result, value: float) -> bool:
        bid = self._bid(result)
        others = np.delete(bid, self.position)
        moved = self.book_with(result, value).auction.blocks.price[others]
        return bool((moved != result.auction.blocks.price[others]).any())

    def energy_won(self, result: Result) -> int:
        return int(result.outcome.accepted[self._bid(result)[self.position]])

    def energy_left_aside(self, result: Result) -> int:
        return 0

    def subject(self) -> str:
        return tr("Block {block} in {when}", block=self.number, when=str(self.period))

    def setting(self, value: float) -> str:
        return tr("at {price}", price=per_mwh(value))

    def change(self) -> str:
        return tr(
            "Changing only the price of block {block} in {when}", block=self.number, when=str(self.period)
        )


@dataclass(frozen=True)
class AllPrices(Lever):
    """Every price of a unit's blocks and block orders, moved by one amount."""

    room_below: float
    """How far its lowest price is above the floor. In a larger move, prices stop there."""
    room_above: float
    without_terms: bool
    """Whether its fixed and variable terms are taken away as well."""

    @classmethod
    def of(cls, result: Result, unit: int, without_terms: bool = False) -> "AllPrices":
        prices = _own_prices(result, unit)
        return cls(
            unit=result.auction.units.name[unit],
            room_below=round(float(prices.min()) - result.settings.price_floor, 9),
            room_above=round(result.settings.price_cap - float(prices.max()), 9),
            without_terms=without_terms,
        )

    def scale(self, result: Result) -> Scale:
        auction = result.auction
        settings = result.settings
        unit = auction.units.index[self.unit]
        own = auction.blocks.of_unit(unit)
        prices = _own_prices(result, unit)
        all_at_floor = float(settings.price_floor - prices.max())
        all_at_cap = float(settings.price_cap - prices.min())
        # These moves bring the first block of some period to a price at which the result may turn.
        shifts = [
            _turning_prices(result, unit, int(auction.blocks.period[block])) - auction.blocks.price[block]
            for block in own[auction.blocks.position[own] == 0]
        ]
        landmarks = tuple(np.unique(np.concatenate([[], *shifts])).tolist())
        if auction.units.sells[unit]:
            return Scale(0, all_at_floor, all_at_cap, settings.price_tick, _PRICE_STRIDE, landmarks)
        return Scale(0, all_at_cap, all_at_floor, settings.price_tick, _PRICE_STRIDE, landmarks)

    def book_with(self, result: Result, value: float) -> Book:
        book = with_prices_shifted(result.book, self.unit, value) if value else result.book
        return with_income_terms(book, self.unit, fixed=0, variable=0) if self.without_terms else book

    def setting(self, value: float) -> str:
        if value == 0:
            return tr("with its prices as they are")
        if -value > self.room_below:
            return tr("with all its prices {shift} lower or at the floor", shift=per_mwh(-value))
        if value > self.room_above:
            return tr("with all its prices {shift} higher or at the cap", shift=per_mwh(value))
        if value < 0:
            return tr("with all its prices {shift} lower", shift=per_mwh(-value))
        return tr("with all its prices {shift} higher", shift=per_mwh(value))

    def change(self) -> str:
        return tr(
            "Dropping the income terms of {unit} and changing its prices"
            if self.without_terms
            else "Changing only the prices of {unit}",
            unit=self.unit,
        )

    def subject(self) -> str:
        return tr("Without its income terms, {unit}", unit=self.unit) if self.without_terms else self.unit


@dataclass(frozen=True)
class VariableTerm(Lever):
    def scale(self, result: Result) -> Scale:
        units = result.auction.units
        settings = result.settings
        term = float(units.variable[units.index[self.unit]])
        return Scale(term, 0, max(settings.price_cap, term), settings.price_tick, _PRICE_STRIDE)

    def book_with(self, result: Result, value: float) -> Book:
        return with_income_terms(result.book, self.unit, variable=value)

    def setting(self, value: float) -> str:
        return tr("with a variable term of {term}", term=per_mwh(value))

    def change(self) -> str:
        return tr("Changing only the variable term of {unit}", unit=self.unit)


@dataclass(frozen=True)
class FixedTerm(Lever):
    """It is searched in whole euros."""

    without_variable: bool = False
    """Whether the variable term is taken away as well."""

    def scale(self, result: Result) -> Scale:
        auction = result.auction
        settings = result.settings
        unit = auction.units.index[self.unit]
        term = float(auction.units.fixed[unit])
        offered = float(auction.blocks.energy[auction.blocks.of_unit(unit)].sum() / WH)
        most_it_can_earn = offered * (settings.price_cap - min(settings.price_floor, 0))
        hardest = max(round(most_it_can_earn) + 1, term)
        # The first stride is worth 1 EUR/MWh, like that of the other levers.
        return Scale(present=term, easiest=0, hardest=hardest, step=1, stride=max(offered, 1))

    def book_with(self, result: Result, value: float) -> Book:
        variable = 0 if self.without_variable else None
        return with_income_terms(result.book, self.unit, fixed=value, variable=variable)

    def setting(self, value: float) -> str:
        return tr("with a fixed term of {term}", term=eur(value))

    def change(self) -> str:
        return tr(
            "Dropping the variable term of {unit} and changing its fixed term"
            if self.without_variable
            else "Changing only the fixed term of {unit}",
            unit=self.unit,
        )

    def subject(self) -> str:
        return tr("Without its variable term, {unit}", unit=self.unit) if self.without_variable else self.unit


def _own_prices(result: Result, unit: int) -> Floats:
    blocks = result.auction.blocks
    orders = result.auction.orders
    return np.append(blocks.price[blocks.of_unit(unit)], orders.price[orders.unit == unit])


def _turning_prices(result: Result, unit: int, period: int) -> Floats:
    """Return the prices at which a unit just meets a bid of the other side, or just beats one of its own."""
    auction = result.auction
    blocks = auction.blocks
    sells = auction.units.sells
    others = np.flatnonzero((blocks.period == period) & (blocks.unit != unit))
    is_rival = sells[blocks.unit[others]] == sells[unit]
    undercut = -result.settings.price_tick if sells[unit] else result.settings.price_tick
    neighbours = auction.network.border_price[:, period]
    neighbours = neighbours[~np.isnan(neighbours)]
    at_other_blocks = blocks.price[others] + np.where(is_rival, undercut, 0)
    return np.unique(np.append(at_other_blocks, neighbours + undercut))
