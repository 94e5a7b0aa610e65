"""Why a block order was accepted or not."""

from ..orders import order_gains, order_status
from ..result import Result
from .words import counted, eur, mwh, per_mwh

_WHY = {
    "not applied": "These rules do not apply block orders.",
    "accepted": "It is accepted whole, and makes {gain} above its price.",
    "accepted in part": (
        "It is accepted at a ratio of {ratio:.3f}. Accepted whole, it would make {gain} at these prices."
    ),
    "accepted, covered by its children": (
        "It is accepted although it loses {loss}, because its children gain more."
    ),
    "out of the money": "It is rejected: at these prices it would lose {loss} over the day.",
    "excluded by its group": (
        "It would make {gain}, but another order of its exclusive group adds more welfare."
    ),
    "its parent is rejected": "It would make {gain}, but its parent is rejected.",
    "paradoxically rejected": (
        "It is paradoxically rejected. "
        "It would make {gain} at these prices, but accepting it would move them, "
        "so that some order lost, or lower the welfare."
    ),
}


def explain_order(result: Result, order: int) -> str:
    orders, gain = result.auction.orders, float(order_gains(result)[order])
    periods = counted(int((orders.energy[order] > 0).sum()), result.settings.period_word)
    why = _WHY[order_status(result, order)].format(
        gain=eur(gain), loss=eur(-gain), ratio=result.outcome.order_ratio[order]
    )
    return (
        f"Order {orders.name[order]} is for {mwh(orders.energy[order].sum())} "
        f"over {periods} at {per_mwh(orders.price[order])}. {why}"
    )
