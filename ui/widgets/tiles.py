"""Large buttons with a title and a line of explanation."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QPushButton, QScrollArea, QWidget

from .controls import ElidedLabel, label, tooltip
from .layouts import column, holder, row

_WIDEST_PAGE = 1340
"""Pixels."""
_FOLDER_LETTERS = 80


def folder_text(folder: Path) -> str:
    """Return a folder's path, or the end of one that is too long for a page of tiles."""
    return str(folder)[-_FOLDER_LETTERS:]


class Tile(NamedTuple):
    title: str
    about: str
    clicked: Callable[[], object]


def _tile_button(tile: Tile) -> QPushButton:
    button = QPushButton()
    button.setObjectName("tile")
    button.setAccessibleName(tile.title)
    button.setToolTip(tooltip(tile.about))
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    button.setAutoDefault(True)
    title = ElidedLabel(tile.title, "heading")
    layout = column(title, label(tile.about, "muted", wraps=True), None, margin=10)
    layout.setSpacing(1)
    button.setLayout(layout)
    button.setFixedHeight(3 * button.fontMetrics().lineSpacing() + 24)
    button.clicked.connect(lambda: tile.clicked())
    return button


def tile_grid(tiles: Sequence[Tile], across: int) -> QGridLayout:
    grid = QGridLayout()
    # Blanks keep a short row's tiles in line with those of other grids.
    blanks = [QWidget() for _ in range(across - len(tiles))]
    for index, widget in enumerate([*map(_tile_button, tiles), *blanks]):
        grid.addWidget(widget, *divmod(index, across))
    for index in range(across):
        grid.setColumnStretch(index, 1)
    return grid


class TilePage(QScrollArea):
    """A page that is laid out afresh each time it is shown."""

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

    def replace_content(self, layout: QLayout) -> None:
        content = holder(layout)
        content.setMaximumWidth(_WIDEST_PAGE)
        # The click that asked for the new content may still be running in one of the old tiles.
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(holder(row(content)))
