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

from .result_chart import ResultChart

_LEAST_DRAG = 4
"""Pixels. Until the pointer has moved so far up or down, it is a click, which changes no price."""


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
    """Where the block has been moved to so far."""


class BlockDrag:
    def __init__(self, chart: ResultChart, block_at: Callable[[float, float], int | None]) -> None:
        self._chart = chart
        self._context = chart.context
        self._block_at = block_at
        self._grip: _Grip | None = None

    def take(self, result: Result, event: QMouseEvent) -> bool:
        """Return whether a mouse event begins, continues or ends a drag."""
        if self._grip:
            if event.type() == QEvent.Type.MouseMove:
                self._move(self._grip, event.position())
            elif event.type() == QEvent.Type.MouseButtonRelease:
                self._grip = None
            return True
        block = self._draggable_block(result, event.position())
        cursor = Qt.CursorShape.ArrowCursor if block is None else Qt.CursorShape.SizeVerCursor
        self._chart.plot.viewport().setCursor(cursor)
        is_press = event.type() == QEvent.Type.MouseButtonPress
        if block is None or not is_press or event.button() != Qt.MouseButton.LeftButton:
            return False
        self._grip = self._take_hold(result, block, event.position())
        self._context.selection.choose_block(result, block)
        return True

    def _draggable_block(self, result: Result, position: QPointF) -> int | None:
        """A block can be dragged only while the chart shows the book as it is, and will follow the edit."""
        clearing = self._context.clearing
        can_drag = clearing.is_live and not clearing.is_stale and result is self._context.results.result
        point = self._chart.plot.data_at(position)
        return self._block_at(point.x(), point.y()) if can_drag and point is not None else None

    def _take_hold(self, result: Result, block: int, position: QPointF) -> _Grip:
        document = self._context.document
        # The result is of the book with its what-if, whose blocks may be numbered otherwise.
        shown = result.auction.blocks
        in_book = document.book.auction.blocks
        (same,) = np.flatnonzero((in_book.row == shown.row[block]) & (in_book.period == shown.period[block]))
        units = result.auction.units
        unit = shown.unit[block]
        fuel = document.state.what_if.fuel_factor(units.technology[unit]) if units.sells[unit] else 1
        # Fuel that costs nothing puts every block at zero, whatever its price in the book.
        return _Grip(document.book, int(same), position, fuel or 1, document.new_gesture())

    def _price_at(self, grip: _Grip, position: QPointF) -> float:
        """Return the price to put in the book, for the block to be drawn under the pointer."""
        plot = self._chart.plot
        settings = grip.book.settings
        price: float = plot.box.mapSceneToView(plot.mapToScene(position.toPoint())).y()
        if price > 0:
            price /= grip.fuel
        ticks = round(price / settings.price_tick)
        price = round(ticks * settings.price_tick, 9)
        return min(max(price, settings.price_floor), settings.price_cap)

    def _move(self, grip: _Grip, position: QPointF) -> None:
        if grip.price is None and abs(position.y() - grip.start.y()) < _LEAST_DRAG:
            return
        auction = grip.book.auction
        self._chart.keeps_zoom = True
        wanted = self._price_at(grip, position)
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
