"""Audit the block orders."""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault
from ..language import tr
from ..market.conditions import Condition
from .evidence import Evidence, findings
from .incomes import order_gains, with_descendants


def order_findings(e: Evidence) -> Iterator[Fault]:
    yield from _ratios(e)
    yield from _merit(e)


def _ratios(e: Evidence) -> Iterator[Fault]:
    names, ratio = e.order_names, e.order_ratio
    most = 1 if e.settings.rule_set.applies(Condition.BLOCK_ORDERS) else 0
    yield from findings(
        (ratio < 0) | (ratio > most) | ((ratio > 0) & (ratio < e.order_least - 1e-9)),
        lambda o: tr(
            "Order {order} is accepted at a ratio of {ratio:g}, which it does not allow",
            order=names[o],
            ratio=ratio[o],
        ),
    )
    yield from findings(
        np.abs(e.order_accepted - ratio[:, None] * e.order_offered) > e.slack,
        lambda o, t: tr("Order {order} does not have its ratio in {when}", order=names[o], when=e.when(t)),
    )
    yield from findings(
        (ratio > 0) & (e.order_rivals > 0) & (ratio + e.order_rivals > 1 + 1e-7),
        lambda o: tr("Order {order} is accepted beside others of its exclusive group", order=names[o]),
    )
    yield from findings(
        ratio > np.append(ratio, 1)[e.order_parent] + 1e-7,
        lambda o: tr("Order {order} is accepted further than its parent", order=names[o]),
    )


def _merit(e: Evidence) -> Iterator[Fault]:
    names, ratio = e.order_names, e.order_ratio
    slack = e.price_slack * e.order_offered.sum(axis=1)
    family = with_descendants(e, order_gains(e, e.order_accepted, e.prices) + slack * ratio)
    yield from findings(
        (ratio > 0) & (family < -1e-2),
        lambda o: tr(
            "Order {order}, with its children, loses {loss:,.2f} EUR", order=names[o], loss=-family[o]
        ),
    )
    gain = order_gains(e, e.order_offered, e.all_prices)
    yield from findings(
        (ratio > 0) & (ratio < e.order_ceiling - 1e-6) & (gain > slack + 1e-2),
        lambda o: tr(
            "Order {order} is in merit, but is accepted at a ratio of only {ratio:g}, "
            "and neither its group nor its parent requires that",
            order=names[o],
            ratio=ratio[o],
        ),
    )
    children = np.flatnonzero(e.order_parent >= 0)
    needed = e.order_least.copy()
    np.maximum.at(needed, e.order_parent[children], ratio[children])
    yield from findings(
        (ratio > needed + 1e-6) & (gain < -slack - 1e-2),
        lambda o: tr(
            "Order {order} is out of merit, but is accepted further than its minimum or a child requires",
            order=names[o],
        ),
    )
