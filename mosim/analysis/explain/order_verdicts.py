"""The verdict on a block order, and on all those of a unit."""

from dataclasses import dataclass

import numpy as np

from ...arrays import WH
from ...language import N_, tr
from ...market.conditions import Condition
from ...result import Result
from .orders import (
    AtTheMoney,
    CoveredByChildren,
    ExcludedByGroup,
    OrderAccepted,
    OrderAcceptedInPart,
    OrderFate,
    OrderNotApplied,
    OrderParadox,
    OrderWithoutPrice,
    OutOfTheMoney,
    ParentRejected,
    lacks_a_price,
    order_fate,
    order_gains,
)
from .verdict import (
    ASKS_AND_EARNS,
    ASKS_AND_WOULD_EARN,
    MONEY_NOISE,
    BalanceLabels,
    VerdictClaim,
    VerdictTable,
    balance_rows,
    energy_rows,
    price_row,
)

_SENTENCES: dict[type[OrderFate], str] = {
    OrderNotApplied: N_("{subject} was ignored: these rules do not apply block orders."),
    CoveredByChildren: N_("{subject} was accepted at a loss: the orders linked below it cover that."),
    OrderWithoutPrice: N_("{subject} was rejected: in one of its periods, nothing traded."),
    AtTheMoney: N_("{subject} was rejected: it would neither gain nor lose."),
    ExcludedByGroup: N_("{subject} was rejected: it would gain, but its exclusive group has no room for it."),
    ParentRejected: N_("{subject} was rejected: it would gain, but its parent order was rejected."),
}


@dataclass(frozen=True)
class OrderVerdict(VerdictClaim):
    order: str
    unit: str
    """Its label."""
    sells: bool
    fate: OrderFate
    is_proved: bool
    table: VerdictTable

    def text(self) -> str:
        subject = tr("Block order {order} of {unit}", order=self.order, unit=self.unit)
        if isinstance(self.fate, OrderAccepted | OrderAcceptedInPart):
            return tr(
                "{subject} was accepted: {cause}."
                if isinstance(self.fate, OrderAccepted)
                else "{subject} was accepted in part, and {cause}.",
                subject=subject,
                cause=self._standing(self.fate.gain),
            )
        return tr(self._sentence(), subject=subject)

    def _standing(self, gain: float) -> str:
        if gain > MONEY_NOISE:
            return tr("it earns more than it asks" if self.sells else "it costs less than it bid")
        if gain < -MONEY_NOISE:
            return tr("it loses nothing before the prices are rounded")
        return tr("it just breaks even")

    def _sentence(self) -> str:
        if isinstance(self.fate, OutOfTheMoney):
            if self.sells:
                return N_("{subject} was rejected: it asked more than it would earn.")
            return N_("{subject} was rejected: it bid less than it would cost.")
        if isinstance(self.fate, OrderParadox):
            if self.is_proved:
                return N_("{subject} was rejected: it would gain, but no result with it has more welfare.")
            return N_("{subject} was rejected: it would gain, but an unproved search left it out.")
        return _SENTENCES[type(self.fate)]


@dataclass(frozen=True)
class OrderTally(VerdictClaim):
    """For a unit that has several."""

    unit: str
    accepted: int
    count: int
    are_applied: bool
    table: VerdictTable

    def text(self) -> str:
        if not self.are_applied:
            return tr(
                "The block orders of {unit} were ignored: these rules do not apply them.", unit=self.unit
            )
        return tr(
            "{unit} had {accepted:,} of its {count:,} block orders accepted.",
            unit=self.unit,
            accepted=self.accepted,
            count=self.count,
        )


@dataclass(frozen=True)
class EveryOrderWouldLose(VerdictClaim):
    """The table is that of the order that came nearest."""

    unit: str
    sells: bool
    count: int
    table: VerdictTable

    def text(self) -> str:
        return tr(
            "{unit} had no block order accepted: each of its {count:,} asked more than it would earn."
            if self.sells
            else "{unit} had no block order accepted: each of its {count:,} bid less than it would cost.",
            unit=self.unit,
            count=self.count,
        )


def order_verdict(result: Result, order: int) -> OrderVerdict:
    units = result.auction.units
    orders = result.auction.orders
    optimum = result.outcome.optimum
    unit = orders.unit[order]
    sells = bool(units.sells[unit])
    fate = order_fate(result, order)
    if isinstance(fate, OrderNotApplied | OrderWithoutPrice):
        energy = energy_rows({N_("Offered") if sells else N_("Bid for"): int(orders.energy[order].sum())})
        price = price_row(N_("Asks") if sells else N_("Its bid"), float(orders.price[order]))
        table = VerdictTable((*energy, price))
    else:
        table = _money(result, order, sells)
    is_proved = optimum is not None and optimum.is_proved
    return OrderVerdict(orders.name[order], units.label[unit], sells, fate, is_proved, table)


def _money(result: Result, order: int, sells: bool) -> VerdictTable:
    """Set an order's own price against its zone's, for the part accepted, or else for all of it."""
    orders = result.auction.orders
    ratio = float(result.outcome.order_ratio[order])
    share = ratio or 1
    own = float(orders.price[order] * orders.energy[order].sum() / WH) * share
    gain = float(order_gains(result)[order]) * share
    if sells:
        rows = balance_rows(ASKS_AND_EARNS if ratio else ASKS_AND_WOULD_EARN, own, own + gain)
    else:
        rows = balance_rows(
            BalanceLabels(N_("Costs") if ratio else N_("Would cost"), N_("Its bid")), own - gain, own
        )
    return VerdictTable(rows, N_("At the final prices"))


def orders_verdicts(result: Result, unit: int) -> list[VerdictClaim]:
    """Return the verdict on a unit's one order, or else their tally and the verdict on the best of them."""
    auction = result.auction
    own = np.flatnonzero(auction.orders.unit == unit)
    if len(own) <= 1:
        return [order_verdict(result, order) for order in own.tolist()]
    ratios = result.outcome.order_ratio[own]
    are_applied = result.settings.rule_set.applies(Condition.BLOCK_ORDERS)
    won_label = N_("Sold") if auction.units.sells[unit] else N_("Bought")
    table = VerdictTable(energy_rows({won_label: int(result.outcome.order_energy[own].sum())}))
    tally = OrderTally(auction.units.label[unit], int(np.count_nonzero(ratios)), len(own), are_applied, table)
    if not are_applied:
        return [tally]
    gains = np.where(lacks_a_price(result), -np.inf, order_gains(result))[own]
    # The last key is the weightiest.
    best = order_verdict(result, int(own[np.lexsort((gains, ratios))[-1]]))
    if all(isinstance(order_fate(result, order), OutOfTheMoney) for order in own.tolist()):
        nearest = VerdictTable(best.table.rows, N_("Nearest: {name}"), name=best.order)
        return [EveryOrderWouldLose(best.unit, best.sells, len(own), nearest)]
    return [tally, best]
