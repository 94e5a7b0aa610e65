"""Drag a block up or down its curve to change its price. It stops short of the next block of its bid."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent

from mosim.analysis.explain.words import per_mwh
from mosim.language import tr
from mosim.market.book import Book
from mosim.market.edits import with_numbers, with_own_row
from mosim.result import Result

from ..card import ResultChart


def room_in_bid(book: Book, block: int) -> tuple[float, float]:
    """Return the lowest and the highest price at which a block keeps its place among those of its bid."""
    blocks = book.auction.blocks
    tick = book.settings.price_tick
    price = blocks.price[block]
    bid = np.flatnonzero((blocks.unit == blocks.unit[block]) & (blocks.period == blocks.period[block]))
    cheaper = blocks.price[bid[bid < block]]
    dearer = blocks.price[bid[bid > block]]
    if not book.auction.units.sells[blocks.unit[block]]:
        cheaper, dearer = dearer, cheaper
    lowest = cheaper.max(initial=-np.inf) + tick
    highest = dearer.min(initial=np.inf) - tick
    # A block that already has its neighbour's price may keep it.
    return round(float(min(lowest, price)), 9), round(float(max(highest, price)), 9)


def _with_price(book: Book, block: int, price: float) -> Book:
    """Change one block's price in its own period, and nothing else."""
    blocks = book.auction.blocks
    period = int(blocks.period[block]) + 1
    bids, row = with_own_row(book.bids, int(blocks.row[block]), period, book.auction.periods)
    column = bids.column("price")
    typed = price / column.factor
    return book.with_table(with_numbers(bids, "price", np.array([row]), np.array([typed])))


@dataclass
class _Grip:
    book: Book
    """As it was when the drag began. Every move is made from it afresh."""
    block: int
    start: QPointF
    fuel: float
    """What a what-if multiplies this block's price by."""
    gesture: int
    price: float | None = None


class BlockDrag:
    def __init__(self, chart: ResultChart, block_at: Callable[[float, float], int | None]) -> None:
        self._chart = chart
        self._context = chart.context
        self._block_at = block_at
        self._grip: _Grip | None = None

    def take(self, result: Result, event: QMouseEvent) -> bool:
        plot = self._chart.plot
        if self._grip:
            if event.type() == QEvent.Type.MouseMove:
                self._move(self._grip, event.position())
            elif event.type() == QEvent.Type.MouseButtonRelease:
                self._grip = None
            return True
        point = plot.data_at(event.position())
        clearing = self._context.clearing
        can_drag = clearing.is_live and not clearing.is_stale and result is self._context.results.result
        block = self._block_at(point.x(), point.y()) if can_drag and point is not None else None
        plot.viewport().setCursor(
            Qt.CursorShape.ArrowCursor if block is None else Qt.CursorShape.SizeVerCursor
        )
        if (
            block is None
            or event.type() != QEvent.Type.MouseButtonPress
            or event.button() != Qt.MouseButton.LeftButton
        ):
            return False
        document = self._context.document
        blocks = result.auction.blocks
        units = result.auction.units
        own = document.book.auction.blocks
        (same,) = ((own.row == blocks.row[block]) & (own.period == blocks.period[block])).nonzero()[0]
        unit = blocks.unit[block]
        fuel = dict(document.state.what_if.fuel).get(units.technology[unit], 0) * bool(units.sells[unit])
        self._grip = _Grip(document.book, int(same), event.position(), 1 + fuel / 100, document.new_gesture())
        self._context.selection.choose_block(result, block)
        return True

    def _move(self, grip: _Grip, position: QPointF) -> None:
        if grip.price is None and abs(position.y() - grip.start.y()) < 4:
            return
        plot = self._chart.plot
        settings = grip.book.settings
        auction = grip.book.auction
        self._chart.keeps_zoom = True
        price = plot.box.mapSceneToView(plot.mapToScene(position.toPoint())).y()
        price = round(
            round(price / (grip.fuel if price > 0 else 1) / settings.price_tick) * settings.price_tick, 9
        )
        wanted = min(max(price, settings.price_floor), settings.price_cap)
        lowest, highest = room_in_bid(grip.book, grip.block)
        price = min(max(wanted, lowest), highest)
        name = auction.units.name[auction.blocks.unit[grip.block]]
        label = tr("Move {unit}'s block to {price}", unit=name, price=per_mwh(price))
        if price != grip.price:
            grip.price = price
            self._context.document.edit(label, _with_price(grip.book, grip.block, price), grip.gesture)
        if price == wanted:
            self._context.shell.said.emit(label)
        else:
            self._context.shell.said.emit(
                tr(
                    "The block stops at {price}: it cannot pass another block of {unit}. "
                    "Move that one first.",
                    price=per_mwh(price),
                    unit=name,
                )
            )
