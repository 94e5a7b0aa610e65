"""Demand a cause for each block in merit that is not accepted whole, and each accepted out of merit.

A block is in merit if the price pays it: a seller asks less, or a buyer bids more.
"""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault
from ..language import N_, tr
from .context import AuditContext
from .findings import findings
from .links import at_receiver, at_sender
from .schedules import could_pay_better
from .tolerances import SOLVER_PRICE_ERROR

_TRADE_LEFT_IN_ZONE = N_(
    "In {when} bidders in {source} are left who could trade: energy at {low:g} is unused, "
    "and is worth {high:g} to another"
)
_TRADE_LEFT_OVER_LINKS = N_(
    "In {when} the links from {source} to {target} have room: energy at {low:g} is unused, "
    "and is worth {high:g} there"
)


def merit_findings(context: AuditContext) -> Iterator[Fault]:
    yield from _blocks(context)
    yield from _borders(context)
    yield from _trades_left(context)
    if context.evidence.rule_set.optimises:
        yield from _ramped_schedules(context)


def _blocks(context: AuditContext) -> Iterator[Fault]:
    """A block out of merit gets the least that its conditions allow, and one in merit the most."""
    evidence = context.evidence
    limits = context.limits
    blocks = evidence.blocks
    tolerance = evidence.tolerance
    price = evidence.at_blocks(evidence.prices_or_duals)
    gain = np.where(blocks.sells, price - blocks.price, blocks.price - price)

    is_at_its_least = limits.less <= tolerance.negligible
    if evidence.rule_set.forbids_losses:
        # An indivisible block is an order of its own, which may not lose.
        is_at_its_least &= ~(blocks.is_indivisible & (blocks.accepted > 0))
    yield from findings(
        (gain < -tolerance.price) & ~is_at_its_least,
        lambda block: tr(
            "{block} is accepted at a price of {price:g}",
            block=evidence.block_name(block),
            price=price[block],
        ),
    )

    must_be_filled = gain > tolerance.price
    if evidence.settings.price_rule != "midpoint":
        # Under last-sell, a buyer above the price may be cut. Its cause is that no seller is left for it.
        must_be_filled &= blocks.sells
    yield from findings(
        must_be_filled & (limits.more > tolerance.negligible),
        lambda block: tr(
            "{block} is in merit at a price of {price:g}, but is not accepted whole, "
            "and no condition of its unit requires that",
            block=evidence.block_name(block),
            price=price[block],
        ),
    )

    is_out_of_merit = gain < 0
    yield from findings(
        limits.is_held_back & ~is_out_of_merit,
        lambda block: tr(
            "{block} is held back by a ceiling whose cause has gone. "
            "The rules keep such a ceiling when lifting it does not settle",
            block=evidence.block_name(block),
        ),
        is_error=False,
    )


def _borders(context: AuditContext) -> Iterator[Fault]:
    """A border without a fixed exchange follows the price, as a seller of imports and a buyer of exports."""
    evidence = context.evidence
    flexibility = context.flexibility
    borders = evidence.borders
    tolerance = evidence.tolerance
    zone_price = evidence.prices_or_duals[borders.zone]
    is_cheaper_abroad = zone_price - borders.price > tolerance.price
    is_dearer_abroad = borders.price - zone_price > tolerance.price

    exports_at_a_loss = is_cheaper_abroad & (borders.exports > 0)
    imports_at_a_loss = is_dearer_abroad & (borders.exports < 0)
    yield from findings(
        ~borders.is_fixed & (exports_at_a_loss | imports_at_a_loss),
        lambda border, period: tr(
            "In {when} {neighbour} trades at a price that it did not offer",
            when=evidence.when(period),
            neighbour=borders.neighbours[border],
        ),
    )

    more_import = flexibility.upward[flexibility.block_count :].reshape(borders.exports.shape)
    more_export = flexibility.downward[flexibility.block_count :].reshape(borders.exports.shape)
    is_under_used = is_cheaper_abroad & (more_import > tolerance.negligible)
    if evidence.settings.price_rule == "midpoint":
        # Under last-sell an export may be cut above the price, like any buyer.
        is_under_used |= is_dearer_abroad & (more_export > tolerance.negligible)
    yield from findings(
        ~borders.is_fixed & is_under_used,
        lambda border, period: tr(
            "In {when} {neighbour} is in merit at {offer:g} against a price of {price:g}, "
            "but its border has room left",
            when=evidence.when(period),
            neighbour=borders.neighbours[border],
            offer=borders.price[border, period],
            price=zone_price[border, period],
        ),
    )


def _trades_left(context: AuditContext) -> Iterator[Fault]:
    """Whatever the prices say, energy that is offered cheaply must not be left beside a dearer use for it."""
    evidence = context.evidence
    flexibility = context.flexibility

    def describe(period: int, source: int, target: int) -> str:
        words = _TRADE_LEFT_IN_ZONE if source == target else _TRADE_LEFT_OVER_LINKS
        return tr(
            words,
            when=evidence.when(period),
            source=evidence.zones[source],
            target=evidence.zones[target],
            low=max(flexibility.cheapest_upward[source, period], evidence.settings.price_floor),
            high=min(flexibility.dearest_downward[target, period], evidence.settings.price_cap),
        )

    would_gain = at_sender(flexibility.cheapest_upward) < at_receiver(flexibility.dearest_downward)
    yield from findings(flexibility.reach & would_gain, describe)


def _ramped_schedules(context: AuditContext) -> Iterator[Fault]:
    """Under an optimisation, a ramped unit has the schedule that pays it best within its ramps."""
    evidence = context.evidence
    tolerance = evidence.tolerance.price + SOLVER_PRICE_ERROR
    yield from findings(
        could_pay_better(
            evidence, context.limits, evidence.blocks.accepted, evidence.prices_or_duals, tolerance
        ),
        lambda row, period: tr(
            "{unit}'s ramps do not account for its energy up to {when}: "
            "at these prices they allow a schedule that pays better",
            unit=evidence.units.names[evidence.ramps.units[row]],
            when=evidence.when(period),
        ),
    )
