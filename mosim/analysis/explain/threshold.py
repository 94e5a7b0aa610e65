"""What would it have taken? Found by clearing again."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...language import tr
from ...market.book import Book
from ...market.edits import with_block_price, with_numbers
from ...market.progress import Progress, unwatched
from ..result import Result
from ..run import clear_like
from .blocks import bid_blocks
from .words import eur, per_mwh, when

_CENT = 0.01
_SECONDS_IF_UNPROVED = 1.0
"""For each clearing of a book that ran into the time limit, which twenty of them would do again."""


@dataclass(frozen=True)
class Threshold:
    text: str
    value: float | None
    """Accepted at this, and not one step further. None if never accepted."""


def _edge(
    easiest: float, hardest: float, step: float, works: Callable[[float], bool], progress: Progress
) -> float | None:
    """Bisect for a value that works where the next step towards `hardest` does not."""
    sign, steps = math.copysign(1, hardest - easiest), math.ceil(abs(hardest - easiest) / step - 1e-9)

    def at(count: int) -> float:
        return hardest if count == steps else round(easiest + sign * count * step, 9)

    progress(tr("Clearing again"), 0)
    if not works(easiest):
        return None
    good, bad = 0, steps + 1
    while bad - good > 1:
        progress(tr("Clearing again"), 1 - math.log2(bad - good) / math.log2(steps + 2))
        middle = (good + bad) // 2
        good, bad = (middle, bad) if works(at(middle)) else (good, middle)
    return at(good)


def _again(result: Result, book: Book, progress: Progress) -> Result:
    return clear_like(result, book, lambda doing, share: progress(tr("Clearing again"), math.nan))


def block_threshold(result: Result, block: int, progress: Progress = unwatched) -> Threshold:
    """Return the highest price at which a sell block gets some energy, or a buy block's lowest."""
    blocks, settings = result.auction.blocks, result.settings
    unit, period, position = int(blocks.unit[block]), int(blocks.period[block]), blocks.position[block]
    sells = result.auction.units.sells[unit]

    def works(price: float) -> bool:
        again = _again(result, with_block_price(result.book, block, price), progress)
        return bool(again.outcome.accepted[bid_blocks(again, unit, period)[position]])

    # Room is left for the bid's other blocks, which are pushed along a tick apart.
    easy, hard = (settings.price_floor, settings.price_cap)[:: 1 if sells else -1]
    tick = settings.price_tick * (1 if sells else -1)
    after = len(bid_blocks(result, unit, period)) - 1 - position
    easy, hard = round(float(easy + position * tick), 9), round(float(hard - after * tick), 9)
    price = _edge(easy, hard, settings.price_tick, works, progress)
    which = tr("Block {block} in {when}", block=blocks.number[block], when=when(result, period))
    if price is None:
        text = tr(
            "{block} is not accepted even at {price}: its price is not what keeps it out.",
            block=which,
            price=per_mwh(easy),
        )
    elif price == hard:
        text = tr("{block} is accepted even at {price}.", block=which, price=per_mwh(hard))
    else:
        text = tr(
            "{block} is accepted, at least in part, at {price}, and not at {next}.",
            block=which,
            price=per_mwh(price),
            next=per_mwh(price + tick),
        )
    return Threshold(text, price)


def income_threshold(result: Result, unit: int, progress: Progress = unwatched) -> Threshold:
    """Return the highest variable term at which a unit is accepted, or with none, the highest fixed term."""
    units, table = result.auction.units, result.book.units
    name, row = units.name[unit], units.row[[unit]]

    def works(fixed: float, variable: float) -> bool:
        changed = table
        for key, value in (("fixed", fixed), ("variable", variable)):
            column = table.column(key)
            changed = with_numbers(changed, key, row, np.array([value / column.measures[column.measure]]))
        again = _again(result, result.book.with_table(changed), progress)
        return bool(again.accounts.energy[unit].any() and not again.outcome.withdrawn[unit])

    fixed, tick = float(units.fixed[unit]), result.settings.price_tick
    if units.scalable[unit]:
        most = _edge(0, 10 * fixed, _CENT * 100, lambda term: works(term, 0), progress)
        never = tr(
            "{unit} is rejected even with no fixed term: its prices or minimums keep it out.", unit=name
        )
        return Threshold(
            never
            if most is None
            else (
                tr(
                    "{unit} is accepted with a fixed term of {fixed}."
                    if most == 10 * fixed
                    else "{unit} is accepted with a fixed term of {fixed}, and not with one more.",
                    unit=name,
                    fixed=eur(most),
                )
            ),
            most,
        )
    variable = _edge(0, max(result.settings.price_cap, 0), tick, lambda term: works(fixed, term), progress)
    if variable is not None:
        text = tr(
            "{unit} is accepted with a variable term of {term}, "
            "and not with {next}, with its fixed term of {fixed}."
            if fixed
            else "{unit} is accepted with a variable term of {term}, and not with {next}.",
            unit=name,
            term=per_mwh(variable),
            next=per_mwh(variable + tick),
            fixed=eur(fixed),
        )
        return Threshold(text, variable)
    most = _edge(0, fixed, _CENT, lambda term: works(term, 0), progress)
    if most is None:
        return Threshold(
            tr("{unit} sells nothing even with no minimum income: that is not what keeps it out.", unit=name),
            None,
        )
    return Threshold(
        tr(
            "Even with no variable term, {unit} is accepted only with a fixed term of {fixed}, and no more.",
            unit=name,
            fixed=eur(most),
        ),
        most,
    )


def has_income_terms(result: Result, unit: int) -> bool:
    return bool(
        result.income_applies[unit]
        and (result.auction.units.has_minimum_income[unit] or result.auction.units.fixed[unit])
    )


def threshold(
    result: Result, unit: int, block: int | None, progress: Progress = unwatched
) -> Threshold | None:
    """Answer for the unit's income terms where they decide, and otherwise for the block's price."""
    is_unproved = result.outcome.optimum is not None and not result.outcome.optimum.is_proved
    if is_unproved:
        result = replace(result, time_limit=_SECONDS_IF_UNPROVED)
    if has_income_terms(result, unit) and (
        block is None or (result.outcome.withdrawn[unit] and not result.auction.blocks.stop[block])
    ):
        found = income_threshold(result, unit, progress)
    elif block is None:
        return None
    else:
        found = block_threshold(result, block, progress)
    caveat = tr("These clearings were cut short and not proved, so this is an estimate.")
    return replace(found, text=f"{found.text} {caveat}") if is_unproved else found


def telling_block(result: Result, unit: int, period: int) -> int | None:
    """Return the block that a unit's period turns on: its first not accepted whole, or else its last."""
    bid = bid_blocks(result, unit, period)
    short = bid[result.outcome.accepted[bid] < result.auction.blocks.energy[bid]]
    return int(short[0]) if len(short) else int(bid[-1]) if len(bid) else None
