"""Check the block orders."""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault
from ..language import tr
from ..market.conditions import Condition
from .context import AuditContext
from .evidence import Evidence
from .findings import findings
from .order_evidence import with_descendants
from .tolerances import CENT

NEGLIGIBLE_RATIO = 1e-6
"""An order that could move by less than this ratio counts as unable to move."""
_RATIO_RESIDUE = 1e-9
"""What binary arithmetic may leave between two ratios that should be equal."""
_SOLVER_RATIO_ERROR = 1e-7
"""How far a solver may pass a limit that ties the ratios of two orders together."""


def order_findings(context: AuditContext) -> Iterator[Fault]:
    evidence = context.evidence
    yield from _ratios(evidence)
    yield from _groups_and_parents(evidence)
    yield from _losses(evidence)
    yield from _merit(evidence)


def _ratios(evidence: Evidence) -> Iterator[Fault]:
    """An order is rejected, or has one ratio from its minimum up to 1, the same in all its periods."""
    orders = evidence.orders
    most = 1 if evidence.rule_set.applies(Condition.BLOCK_ORDERS) else 0
    is_below_minimum = (orders.ratio > 0) & (orders.ratio < orders.least_ratio - _RATIO_RESIDUE)
    yield from findings(
        (orders.ratio < 0) | (orders.ratio > most) | is_below_minimum,
        lambda order: tr(
            "Order {order} is accepted at a ratio of {ratio:g}, which it does not allow",
            order=orders.names[order],
            ratio=orders.ratio[order],
        ),
    )
    expected = orders.ratio[:, None] * orders.offered
    yield from findings(
        np.abs(orders.accepted - expected) > evidence.tolerance.energy,
        lambda order, period: tr(
            "Order {order} does not have its ratio in {when}",
            order=orders.names[order],
            when=evidence.when(period),
        ),
    )


def _groups_and_parents(evidence: Evidence) -> Iterator[Fault]:
    """The ratios of an exclusive group add up to 1 at most, and a child's is no more than its parent's."""
    orders = evidence.orders
    is_beside_rivals = (orders.ratio > 0) & (orders.rivals_ratio > 0)
    yield from findings(
        is_beside_rivals & (orders.ratio + orders.rivals_ratio > 1 + _SOLVER_RATIO_ERROR),
        lambda order: tr(
            "Order {order} is accepted beside others of its exclusive group", order=orders.names[order]
        ),
    )
    yield from findings(
        orders.ratio > orders.parent_ratio + _SOLVER_RATIO_ERROR,
        lambda order: tr("Order {order} is accepted further than its parent", order=orders.names[order]),
    )


def _losses(evidence: Evidence) -> Iterator[Fault]:
    """An accepted order does not lose, once the gains of its descendants are added to its own."""
    orders = evidence.orders
    rounding = evidence.tolerance.price * orders.offered.sum(axis=1) * orders.ratio
    gain_at_best = orders.gains(orders.accepted, evidence.prices) + rounding
    family_gain = with_descendants(gain_at_best, orders.parent)
    yield from findings(
        (orders.ratio > 0) & (family_gain < -CENT),
        lambda order: tr(
            "Order {order}, with its children, loses {loss:,.2f} EUR",
            order=orders.names[order],
            loss=-family_gain[order],
        ),
    )


def _merit(evidence: Evidence) -> Iterator[Fault]:
    """An accepted order that gains has the most that it may, and one that loses the least that it must."""
    orders = evidence.orders
    gain = orders.gains(orders.offered, evidence.prices_or_duals)
    tolerance = evidence.tolerance.price * orders.offered.sum(axis=1) + CENT
    could_have_more = (orders.ratio > 0) & (orders.ratio < orders.most_ratio - NEGLIGIBLE_RATIO)
    yield from findings(
        could_have_more & (gain > tolerance),
        lambda order: tr(
            "Order {order} is in merit, but is accepted at a ratio of only {ratio:g}, "
            "and neither its group nor its parent requires that",
            order=orders.names[order],
            ratio=orders.ratio[order],
        ),
    )

    children = np.flatnonzero(orders.parent >= 0)
    needed = orders.least_ratio.copy()
    np.maximum.at(needed, orders.parent[children], orders.ratio[children])
    could_have_less = orders.ratio > needed + NEGLIGIBLE_RATIO
    yield from findings(
        could_have_less & (gain < -tolerance),
        lambda order: tr(
            "Order {order} is out of merit, but is accepted further than its minimum or a child requires",
            order=orders.names[order],
        ),
    )
