"""Faults in the block orders and contracts."""

from collections.abc import Iterator

import numpy as np

from ...language import tr
from ..arrays import WH
from ..book import Book
from ..faults import Fault, listed
from ..transport import route


def order_faults(book: Book) -> Iterator[Fault]:
    yield from _one_order(book)
    yield from _parents(book)
    yield from _contracts(book)


def _one_order(book: Book) -> Iterator[Fault]:
    table = book.block_orders
    for key in ("unit", "price", "ratio", "group", "parent"):
        firsts: dict[str, int] = {}
        for row in np.flatnonzero(table.is_filled("order") & table.is_filled(key)).tolist():
            first = firsts.setdefault(table["order"][row], row)
            if table[key][row] != table[key][first]:
                yield Fault(
                    table.place(row, key),
                    tr(
                        "Order {order} has another {column} in row {row}. "
                        "An order has one for all its periods.",
                        order=table["order"][row],
                        column=tr(table.column(key).title),
                        row=table.row_number(first),
                    ),
                )
    rows, periods = table.by_period(table.is_filled("order"), book.auction.periods)
    seen: dict[tuple[str, int], int] = {}
    twice = {
        row: period
        for row, period in zip(rows.tolist(), periods.tolist(), strict=True)
        if seen.setdefault((table["order"][row], period), row) != row
    }
    for row, period in twice.items():
        yield Fault(
            table.place(row, "period"),
            tr("Order {order} names period {period} twice.", order=table["order"][row], period=period + 1),
        )


def _parents(book: Book) -> Iterator[Fault]:
    table, orders, known = book.block_orders, book.auction.orders, set(book.block_orders["order"])
    for row, parent in enumerate(table["parent"]):
        if parent and parent not in known:
            yield Fault(table.place(row, "parent"), tr("There is no order {order}.", order=parent))
    children = np.flatnonzero(orders.parent >= 0)
    for order in children[orders.families()[children, orders.parent[children]] > 0] if len(children) else ():
        yield Fault(
            table.place(orders.row[order], "parent"),
            tr("Order {order} descends from itself.", order=orders.name[order]),
        )


def _contracts(book: Book) -> Iterator[Fault]:
    table, auction, contracts = book.contracts, book.auction, book.auction.contracts
    for row in np.flatnonzero((table["seller"] == table["buyer"]) & table.is_filled("seller")):
        yield Fault(
            table.place(row, "buyer"),
            tr("{unit} cannot have a contract with itself.", unit=table["buyer"][row]),
        )
    for period in np.flatnonzero(auction.contracted.any(axis=0)):
        surplus = auction.contracted[:, period]
        _, senders = route(dict(enumerate(surplus.tolist())), auction.network.capacity[period].tolist())
        if senders:
            leaves = np.isin(auction.units.zone, senders)
            crossing = (
                contracts.is_bilateral
                & (contracts.period == period)
                & leaves[contracts.seller]
                & ~leaves[contracts.buyer]
            )
            yield Fault(
                table.place(contracts.row[crossing.argmax()], "energy"),
                tr(
                    "In period {period} the bilateral contracts send {energy:g} MWh out of {zones}, more "
                    "than the links can carry.",
                    period=period + 1,
                    energy=surplus[list(senders)].sum() / WH,
                    zones=listed(auction.zones[zone] for zone in senders),
                ),
            )
            return
