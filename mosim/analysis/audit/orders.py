"""Audit the block orders."""

from collections.abc import Iterator

import numpy as np

from ...language import tr
from ...market.faults import Fault
from .evidence import Evidence, findings


def order_findings(e: Evidence) -> Iterator[Fault]:
    table, names, ratio = e.result.book.block_orders, e.order_names, e.result.outcome.order_ratio

    def term(key: str, blank: object) -> list[object]:
        stated = {table["order"][row]: table[key][row] for row in np.flatnonzero(table.is_filled(key))}
        return [stated.get(name, blank) for name in names]

    least, groups = np.array(term("ratio", 1), dtype=float), np.array(term("group", ""), dtype=object)
    parent = [names.index(str(name)) if name else -1 for name in term("parent", "")]
    most = 1 if e.settings.rules == "european" else 0
    yield from findings(
        (ratio < 0) | (ratio > most) | ((ratio > 0) & (ratio < least - 1e-9)),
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
        np.array([group != "" and ratio[groups == group].sum() > 1 + 1e-7 for group in groups], dtype=bool)
        & (ratio > 0),
        lambda o: tr("Order {order} is accepted beside others of its exclusive group", order=names[o]),
    )
    yield from findings(
        ratio > np.append(ratio, 1)[parent] + 1e-7,
        lambda o: tr("Order {order} is accepted further than its parent", order=names[o]),
    )

    gain = np.nan_to_num(e.prices[e.unit_zone[e.order_unit]]) - e.order_price[:, None]
    own = (np.where(e.unit_sells[e.order_unit, None], gain, -gain) + e.price_slack) * e.order_accepted
    family = np.zeros(len(names))
    for order, surplus in enumerate(own.sum(axis=1)):
        while order >= 0:
            family[order] += surplus
            order = parent[order]
    yield from findings(
        (ratio > 0) & (family < -1e-2),
        lambda o: tr(
            "Order {order}, with its children, loses {loss:,.2f} EUR", order=names[o], loss=-family[o]
        ),
    )
