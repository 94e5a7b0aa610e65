"""What the conditions of an optimised day change, against simple matching of the same bids.

An optimisation has no steps, so this is a comparison and no history. It parts the bidders in two. A
condition *binds* where its unit is treated as no plain bid would be at the final prices: it is short of
energy that is in merit, or has energy that is out of merit. Everybody else only *makes up* for those.

Coal's block of 50 does not fit whole, so it is left out, and Gas makes up for it:

>>> import mosim
>>> from mosim.market.schema import BIDS
>>> from mosim.sheets.table import Table
>>> bids = [("Coal", "sell", 50, 30, "yes"), ("Gas", "sell", 90, 60, None), ("Town", "buy", 40, 99, None)]
>>> keys = ("unit", "side", "energy", "price", "indivisible")
>>> book = mosim.Book(Table.from_rows(BIDS, [dict(zip(keys, bid), period=1) for bid in bids]))
>>> result = mosim.clear(book, "european")
>>> simple_matching(result).prices(), result.prices()
([30.0], [60.0])
>>> for effects in (binding_conditions(result), making_up(result)):
...     print([field.values.tolist() for field in effects.table[:4]])
[['Coal'], ['Indivisible block left out'], [40.0], [0.0]]
[['Gas'], ['sell'], [0.0], [40.0]]
"""

from dataclasses import dataclass, replace
from enum import IntEnum, auto

import numpy as np

from ..arrays import WH, Bools, Ints, Objects, objects
from ..clearing.effort import Effort
from ..clearing.matching.run import clear_simple
from ..clearing.settlement import settle
from ..language import N_, tr
from ..market.conditions import Condition
from ..market.rule_sets import SIMPLE
from ..result import Result
from .caching import once_per_result
from .explain.merit import block_gains, half_a_tick
from .explain.minimums import Minimum, binding_minimums
from .explain.orders import ExcludedByGroup, OrderParadox, OrderWithoutPrice, ParentRejected, order_fate
from .explain.ramps import ramp_use
from .tables import Field, either, energy
from .tolerances import HALF_A_CENT, SOLVER_WH

NEIGHBOUR = -1
"""Stands for the unit of a row that is a neighbour's imports or exports."""


class Binding(IntEnum):
    """How a condition holds a block or an order."""

    NONE = 0
    SCALABLE_REJECTED = auto()
    INCOME_REJECTED = auto()
    MINIMUMS_REJECTED = auto()
    INDIVISIBLE_OUT = auto()
    SWITCHED_OFF = auto()
    HELD_BY_RAMP = auto()
    FORCED_BY_RAMP = auto()
    INDIVISIBLE_IN = auto()
    AT_MINIMUM_VOLUME = auto()
    AT_MINIMUM_OUTPUT = auto()
    AT_MINIMUM_DEMAND = auto()
    INCOME_JUST_MET = auto()
    """Its share of a tie is what lets it meet its minimum income."""
    ORDER_ACCEPTED = auto()
    ORDER_IN_PART = auto()
    ORDER_PARADOX = auto()
    ORDER_OUT_FOR_GROUP = auto()
    ORDER_OUT_FOR_PARENT = auto()
    ORDER_WITHOUT_PRICE = auto()
    ORDER_WITHOUT_GAIN = auto()
    """It is in merit in some periods, but would gain nothing over the day."""


_LABELS = {
    Binding.SCALABLE_REJECTED: N_("Rejected: scalable order"),
    Binding.INCOME_REJECTED: N_("Rejected: minimum income"),
    Binding.MINIMUMS_REJECTED: N_("Rejected: minimum volumes"),
    Binding.INDIVISIBLE_OUT: N_("Indivisible block left out"),
    Binding.SWITCHED_OFF: N_("Switched off"),
    Binding.HELD_BY_RAMP: N_("Held back by a ramp"),
    Binding.FORCED_BY_RAMP: N_("Forced in by a ramp"),
    Binding.INDIVISIBLE_IN: N_("Indivisible block taken whole"),
    Binding.AT_MINIMUM_VOLUME: N_("Held at its minimum volume"),
    Binding.AT_MINIMUM_OUTPUT: N_("Held at its minimum output"),
    Binding.AT_MINIMUM_DEMAND: N_("Held at its minimum demand"),
    Binding.INCOME_JUST_MET: N_("Minimum income just met"),
    Binding.ORDER_ACCEPTED: N_("Block order accepted"),
    Binding.ORDER_IN_PART: N_("Accepted in part"),
    Binding.ORDER_PARADOX: N_("Rejected although in merit"),
    Binding.ORDER_OUT_FOR_GROUP: N_("Kept out by its group"),
    Binding.ORDER_OUT_FOR_PARENT: N_("Kept out by its parent"),
    Binding.ORDER_WITHOUT_PRICE: N_("Rejected: a period has no price"),
    Binding.ORDER_WITHOUT_GAIN: N_("Rejected: no gain over the day"),
}
_REJECTIONS: dict[type, Binding] = {
    OrderParadox: Binding.ORDER_PARADOX,
    ExcludedByGroup: Binding.ORDER_OUT_FOR_GROUP,
    ParentRejected: Binding.ORDER_OUT_FOR_PARENT,
    OrderWithoutPrice: Binding.ORDER_WITHOUT_PRICE,
}


@dataclass(frozen=True)
class Effects:
    """A table with the largest change first, and what each row stands for."""

    table: list[Field]
    unit: Ints
    order: Objects
    """The name of a block order, or else blank."""


@dataclass(frozen=True)
class _Bidders:
    """Every unit's blocks, then every block order, then each border's imports, and then its exports."""

    unit: Ints
    order: Objects
    sells: Bools
    simple: Ints
    """By bidder and period, like `final`: the Wh that it sells or buys."""
    final: Ints


@once_per_result
def simple_matching(result: Result) -> Result:
    """Return the same book under the `simple` rules, with the result's own price rule. It is not audited."""
    settings = replace(result.settings, rules=SIMPLE.name)
    outcome = clear_simple(result.auction, settings, Effort())
    accounts = settle(result.auction, outcome, settings)
    return replace(result, settings=settings, outcome=outcome, accounts=accounts, warnings=(), findings=())


def binding_conditions(result: Result, period: int | None = None) -> Effects:
    """Return the units and orders whose conditions bind, and the accepted orders, in one period or in any.

    One may have the same energy in both results, as a rejected unit does that only the final price would pay.
    """
    binding = _main_binding(result, period)
    words = objects(tr(_LABELS[kind]) if kind else "" for kind in Binding)
    return _effects(result, period, binding != Binding.NONE, Field(N_("Condition"), words[binding]))


def making_up(result: Result, period: int | None = None) -> Effects:
    """Return the other units, and the neighbours, whose energy differs."""
    is_plain = _main_binding(result, period) == Binding.NONE
    side = Field(N_("Side"), either(_bidders(result).sells, tr("sell"), tr("buy")))
    return _effects(result, period, is_plain & (_moved(result, period) > 0), side)


def _effects(result: Result, period: int | None, is_listed: Bools, about: Field) -> Effects:
    bidders = _bidders(result)
    periods = _periods(period)
    moved = _moved(result, period)
    rows = np.flatnonzero(is_listed)
    rows = rows[np.argsort(-moved[rows], kind="stable")]
    table = [
        Field(N_("Unit"), _names(result)),
        about,
        energy(result, N_("Simple"), bidders.simple[:, periods].sum(axis=1) / WH),
        energy(result, N_("Final"), bidders.final[:, periods].sum(axis=1) / WH),
        energy(result, N_("Moved"), moved / WH),
    ]
    return Effects([field.take(rows) for field in table], bidders.unit[rows], bidders.order[rows])


def _periods(period: int | None) -> slice:
    return slice(None) if period is None else slice(period, period + 1)


def _moved(result: Result, period: int | None) -> Ints:
    """By bidder: the changes added up without their signs, since a ramp may only shift energy in time."""
    bidders = _bidders(result)
    change = np.abs(bidders.final - bidders.simple)[:, _periods(period)]
    return np.asarray(np.where(change > SOLVER_WH, change, 0).sum(axis=1))


def _names(result: Result) -> Objects:
    auction = result.auction
    labels = auction.units.label
    orders = zip(labels[auction.orders.unit], auction.orders.name, strict=True)
    neighbours = auction.network.neighbours
    return objects(
        [
            *labels,
            *(f"{unit}: {order}" for unit, order in orders),
            *(tr("Import from {neighbour}", neighbour=name) for name in neighbours),
            *(tr("Export to {neighbour}", neighbour=name) for name in neighbours),
        ]
    )


@once_per_result
def _bidders(result: Result) -> _Bidders:
    units = result.auction.units
    orders = result.auction.orders
    borders = len(result.auction.network.neighbours)
    return _Bidders(
        unit=np.concatenate([np.arange(len(units)), orders.unit, np.full(2 * borders, NEIGHBOUR)]),
        order=objects([""] * len(units) + orders.name.tolist() + [""] * 2 * borders),
        sells=np.concatenate([units.sells, units.sells[orders.unit], np.repeat([True, False], borders)]),
        simple=_energies(simple_matching(result)),
        final=_energies(result),
    )


def _energies(result: Result) -> Ints:
    """Return the Wh of each of the `_Bidders`, by period."""
    auction = result.auction
    outcome = result.outcome
    of_blocks = np.zeros((len(auction.units), auction.periods), dtype=np.int64)
    np.add.at(of_blocks, (auction.blocks.unit, auction.blocks.period), outcome.accepted)
    imports = np.maximum(-outcome.exchange, 0)
    exports = np.maximum(outcome.exchange, 0)
    return np.vstack([of_blocks, outcome.order_energy, imports, exports])


def _main_binding(result: Result, period: int | None) -> Ints:
    """By bidder: the `Binding` that holds the most of its energy."""
    auction = result.auction
    blocks = auction.blocks
    binding, held = _block_bindings(result)
    counts = binding != Binding.NONE
    if period is not None:
        counts &= blocks.period == period
    by_binding = np.zeros((len(_bidders(result).unit), len(Binding)), dtype=np.int64)
    np.add.at(by_binding, (blocks.unit[counts], binding[counts]), held[counts])

    orders = len(auction.units) + np.arange(len(auction.orders))
    binding, held = _order_bindings(result)
    by_binding[orders, binding] = held[:, _periods(period)].sum(axis=1)
    # Where all are zero this picks the first, which is NONE.
    return np.asarray(by_binding.argmax(axis=1))


@once_per_result
def _order_bindings(result: Result) -> tuple[Ints, Ints]:
    """By block order: its `Binding`, and by period too the Wh that this brings in or keeps out.

    Simple matching leaves the orders out, so an accepted one counts wherever it has energy. A rejected one
    counts where a plain bid at its price would have traded.
    """
    orders = result.auction.orders
    ratio = result.outcome.order_ratio
    binding = np.where(ratio == 1, Binding.ORDER_ACCEPTED, Binding.ORDER_IN_PART)
    held = result.outcome.order_energy.copy()
    if not result.settings.rule_set.applies(Condition.BLOCK_ORDERS):
        return binding, held
    for order in np.flatnonzero(ratio == 0).tolist():
        binding[order] = _REJECTIONS.get(type(order_fate(result, order)), Binding.ORDER_WITHOUT_GAIN)
        held[order] = np.where(_would_trade(result, order), orders.energy[order], 0)
    return binding, held


def _would_trade(result: Result, order: int) -> Bools:
    """By period: whether an order is in merit. Without a price, whether a bid in its zone would take it."""
    units = result.auction.units
    blocks = result.auction.blocks
    orders = result.auction.orders
    unit = orders.unit[order]
    direction = 1 if units.sells[unit] else -1
    gain = direction * (result.outcome.prices[units.zone[unit]] - orders.price[order])
    would_trade = gain.round(9) > 0
    if np.isnan(gain).any():
        is_opposite = (units.zone == units.zone[unit]) & (units.sells != units.sells[unit])
        pays_enough = direction * (blocks.price - orders.price[order]) >= 0
        periods = blocks.period[is_opposite[blocks.unit] & pays_enough & (blocks.energy > 0)]
        would_trade[periods] |= np.isnan(gain[periods])
    return np.asarray(would_trade)


@once_per_result
def _block_bindings(result: Result) -> tuple[Ints, Ints]:
    """By block: its `Binding`, and the Wh that this keeps out or forces in."""
    blocks = result.auction.blocks
    accepted = result.outcome.accepted
    bidders = _bidders(result)
    change = (bidders.final - bidders.simple)[blocks.unit, blocks.period]
    gain = block_gains(result)
    is_in_merit = gain > half_a_tick(result)
    is_out_of_merit = gain < -half_a_tick(result)
    # At the price itself, or without one, a plain bid may get any share. A limit counts there if its unit
    # has moved the way that the limit pushes.
    is_undecided = ~is_in_merit & ~is_out_of_merit
    unsold = blocks.energy - accepted
    is_short = (unsold > SOLVER_WH) & (is_in_merit | (is_undecided & (change < -SOLVER_WH)))
    is_forced = (accepted > SOLVER_WH) & (is_out_of_merit | (is_undecided & (change > SOLVER_WH)))
    binding = np.select([is_short, is_forced], [_upper_limits(result), _lower_limits(result)], Binding.NONE)
    return binding, np.where(is_short, unsold, accepted)


def _upper_limits(result: Result) -> Ints:
    """By block: what keeps it from getting more. The first that holds is named."""
    units = result.auction.units
    blocks = result.auction.blocks
    outcome = result.outcome
    is_off = outcome.available == 0
    is_rejected = is_off & outcome.withdrawn[blocks.unit] & ~blocks.stop
    limits = {
        Binding.SCALABLE_REJECTED: is_rejected & units.scalable[blocks.unit],
        Binding.INCOME_REJECTED: is_rejected & units.has_minimum_income[blocks.unit],
        Binding.MINIMUMS_REJECTED: is_rejected,
        Binding.SWITCHED_OFF: is_off & result.settings.rule_set.commits_units,
        Binding.INDIVISIBLE_OUT: is_off,
        Binding.HELD_BY_RAMP: ramp_use(result).holds_back[blocks.unit, blocks.period],
        Binding.INCOME_JUST_MET: _just_meets_income(result)[blocks.unit],
    }
    return np.select(list(limits.values()), list(limits), Binding.NONE)


def _lower_limits(result: Result) -> Ints:
    """By block: what keeps it from getting less. The first that holds is named."""
    blocks = result.auction.blocks
    minimum = binding_minimums(result)
    has_minimum = minimum != Minimum.NONE
    limits = {
        Binding.AT_MINIMUM_DEMAND: has_minimum & ~result.auction.units.sells[blocks.unit],
        Binding.INDIVISIBLE_IN: minimum == Minimum.INDIVISIBLE,
        Binding.AT_MINIMUM_VOLUME: minimum == Minimum.OF_BLOCK,
        Binding.AT_MINIMUM_OUTPUT: has_minimum,
        Binding.FORCED_BY_RAMP: ramp_use(result).forces_in[blocks.unit, blocks.period],
        Binding.INCOME_JUST_MET: _just_meets_income(result)[blocks.unit],
    }
    return np.select(list(limits.values()), list(limits), Binding.NONE)


def _just_meets_income(result: Result) -> Bools:
    """By unit: whether it earns its minimum income and no more, but for the rounding of the prices."""
    units = result.auction.units
    sold = _bidders(result).final[: len(units)] / WH
    income = (sold * np.nan_to_num(result.outcome.prices[units.zone])).sum(axis=1)
    day = sold.sum(axis=1)
    margin = income - units.fixed - units.variable * day
    is_held_to_it = result.income_applies & units.has_minimum_income & ~result.outcome.withdrawn
    return np.asarray(is_held_to_it & (margin <= half_a_tick(result) * day + HALF_A_CENT))
