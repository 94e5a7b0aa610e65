"""Why a block order was accepted or not."""

from ...language import later, tr, trn
from ..orders import order_gains, order_status
from ..result import Result
from .words import eur, mwh, per_mwh

_WHY = {
    "not applied": later("These rules do not apply block orders."),
    "accepted": later("It is accepted whole, and makes {gain} above its price."),
    "accepted in part": later(
        "It is accepted at a ratio of {ratio:.3f}. Accepted whole, it would make {gain} at these prices."
    ),
    "accepted, covered by its children": later(
        "It is accepted although it loses {loss}, because its children gain more."
    ),
    "no price": later(
        "It is rejected. Nothing trades in at least one of its periods, so there is no price to judge it by."
    ),
    "at the money": later("It is rejected: at these prices it would neither gain nor lose."),
    "out of the money": later("It is rejected: at these prices it would lose {loss} over the day."),
    "excluded by its group": later(
        "It would make {gain}, but another order of its exclusive group adds more welfare."
    ),
    "its parent is rejected": later("It would make {gain}, but its parent is rejected."),
    "paradoxically rejected": later(
        "It is paradoxically rejected. It would make {gain} at these prices, "
        "but accepting it would move them, so that some order lost, or lower the welfare."
    ),
}


def explain_order(result: Result, order: int) -> str:
    orders, gain = result.auction.orders, float(order_gains(result)[order])
    count = int((orders.energy[order] > 0).sum())
    periods = (
        trn(count, "{count} hour", "{count} hours")
        if result.settings.period_minutes == 60
        else trn(count, "{count} period", "{count} periods")
    )
    why = tr(
        _WHY[order_status(result, order)],
        gain=eur(gain),
        loss=eur(-gain),
        ratio=result.outcome.order_ratio[order],
    )
    return tr(
        "Order {order} is for {energy} over {periods} at {price}. {why}",
        order=orders.name[order],
        energy=mwh(orders.energy[order].sum()),
        periods=periods,
        price=per_mwh(orders.price[order]),
        why=why,
    )
