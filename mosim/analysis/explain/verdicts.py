"""Which verdicts answer "Why?" for a block, a unit and a unit's period."""

import numpy as np

from ...market.conditions import Condition
from ...result import Result
from .bid_verdicts import WonNothing, blocks_verdict
from .blocks import bid_blocks
from .causes import Bidder
from .order_verdicts import orders_verdicts
from .reasons import OUT_FOR_THE_DAY, block_reasons
from .verdict import VerdictClaim
from .withdrawal_verdicts import is_kept_out, withdrawal_verdict


def block_verdict(result: Result, block: int) -> VerdictClaim:
    """A block that is out with its whole unit has the unit's verdict."""
    blocks = result.auction.blocks
    unit = int(blocks.unit[block])
    if block_reasons(result)[block] in OUT_FOR_THE_DAY:
        return withdrawal_verdict(result, unit)
    bidder = Bidder.of(result, unit, int(blocks.period[block]), int(blocks.number[block]))
    return blocks_verdict(result, bidder, np.array([block]))


def unit_verdicts(result: Result, unit: int) -> list[VerdictClaim]:
    """Return the verdict on a unit's day, and then any on another part of what it bid."""
    auction = result.auction
    own = auction.blocks.of_unit(unit)
    on_orders = orders_verdicts(result, unit)
    if on_orders and not auction.blocks.energy[own].any():
        return on_orders
    if is_kept_out(result, unit):
        on_blocks: VerdictClaim = withdrawal_verdict(result, unit)
    else:
        on_blocks = blocks_verdict(result, Bidder.of(result, unit), own)
    # Whichever part won something comes first. A plant often bids in earnest only with its orders.
    orders_won = result.outcome.order_ratio[auction.orders.unit == unit].any()
    orders_apply = result.settings.rule_set.applies(Condition.BLOCK_ORDERS)
    orders_lead = orders_won or (orders_apply and isinstance(on_blocks, WonNothing))
    return [*on_orders, on_blocks] if orders_lead else [on_blocks, *on_orders]


def bid_verdict(result: Result, unit: int, period: int) -> VerdictClaim | None:
    """Return the verdict on a unit's period, or None if that on its day says it all."""
    auction = result.auction
    has_energy = auction.blocks.energy[auction.blocks.of_unit(unit)].any()
    if auction.periods == 1 or not has_energy or is_kept_out(result, unit):
        return None
    return blocks_verdict(result, Bidder.of(result, unit, period), bid_blocks(result, unit, period))
