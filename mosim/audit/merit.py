"""Demand a cause for each block in merit that is not accepted whole, and each accepted out of merit."""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault
from ..language import tr
from .evidence import Evidence, findings
from .leeway import Leeway
from .limits import Limits
from .ramps import RampRooms
from .schedules import could_pay_better


def merit_findings(e: Evidence, ramps: RampRooms, limits: Limits, leeway: Leeway) -> Iterator[Fault]:
    yield from _blocks(e, limits)
    yield from _borders(e, leeway)
    yield from _trades_left(e, leeway)
    if e.settings.rule_set.optimises:
        yield from _ramped_schedules(e, ramps, limits)


def _blocks(e: Evidence, limits: Limits) -> Iterator[Fault]:
    price, slack = e.all_prices[e.zone, e.period], e.price_slack
    gain = np.where(e.sells, price - e.bid_price, e.bid_price - price)
    may_be_forced = limits.down <= e.crumb
    if e.settings.rule_set.forbids_losses:
        # An indivisible block is an order of its own, which may not lose.
        may_be_forced &= ~(e.indivisible & (e.accepted > 0))
    yield from findings(
        ~may_be_forced & (gain < -slack),
        lambda b: tr("{block} is accepted at a price of {price:g}", block=e.block(b), price=price[b]),
    )
    # Under last-sell, a buyer above the price may be cut. Its cause is that no seller is left for it.
    in_merit = (gain > slack) & (e.sells | (e.settings.price_rule == "midpoint"))
    yield from findings(
        in_merit & (limits.up > e.crumb),
        lambda b: tr(
            "{block} is in merit at a price of {price:g}, but is not accepted whole, "
            "and no condition of its unit requires that",
            block=e.block(b),
            price=price[b],
        ),
    )
    yield from findings(
        limits.is_kept & ~(gain < 0),
        lambda b: tr(
            "{block} is held back by a ceiling whose cause has gone. "
            "The rules keep such a ceiling when lifting it does not settle",
            block=e.block(b),
        ),
        is_error=False,
    )


def _borders(e: Evidence, leeway: Leeway) -> Iterator[Fault]:
    gives, takes = (
        amounts[leeway.blocks :].reshape(e.exports.shape) for amounts in (leeway.gives, leeway.takes)
    )
    is_priced = np.isnan(e.fixed_exchange)
    above = e.all_prices[e.border_zone] - e.border_price
    yield from findings(
        is_priced & (np.sign(e.exports) * above > e.price_slack),
        lambda b, t: tr(
            "In {when} {neighbour} trades at a price that it did not offer",
            when=e.when(t),
            neighbour=e.borders[b][1],
        ),
    )
    cheap_import = (above > e.price_slack) & (gives > e.crumb)
    dear_export = (above < -e.price_slack) & (takes > e.crumb) & (e.settings.price_rule == "midpoint")
    yield from findings(
        is_priced & (cheap_import | dear_export),
        lambda b, t: tr(
            "In {when} {neighbour} is in merit at {offer:g} against a price of {price:g}, "
            "but its border has room left",
            when=e.when(t),
            neighbour=e.borders[b][1],
            offer=e.border_price[b, t],
            price=e.all_prices[e.border_zone[b], t],
        ),
    )


def _trades_left(e: Evidence, leeway: Leeway) -> Iterator[Fault]:
    """Whatever the prices say, energy that is offered cheaply must not be left beside a dearer use for it."""
    cheapest, dearest = leeway.cheapest.T[:, :, None], leeway.dearest.T[:, None, :]

    def say(period: int, source: int, target: int) -> str:
        return tr(
            "In {when} bidders in {source} are left who could trade: energy at {low:g} is unused, "
            "and is worth {high:g} to another"
            if source == target
            else "In {when} the links from {source} to {target} have room: energy at {low:g} is unused, "
            "and is worth {high:g} there",
            when=e.when(period),
            source=e.zones[source],
            target=e.zones[target],
            low=max(leeway.cheapest[source, period], e.settings.price_floor),
            high=min(leeway.dearest[target, period], e.settings.price_cap),
        )

    yield from findings(leeway.reach & (cheapest < dearest), say)


def _ramped_schedules(e: Evidence, ramps: RampRooms, limits: Limits) -> Iterator[Fault]:
    yield from findings(
        could_pay_better(e, ramps, limits, e.accepted, e.all_prices, e.price_slack + 1e-5),
        lambda row, t: tr(
            "{unit}'s ramps do not account for its energy up to {when}: "
            "at these prices they allow a schedule that pays better",
            unit=e.names[ramps.units[row]],
            when=e.when(t),
        ),
    )
