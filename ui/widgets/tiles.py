"""Large buttons with a title and a line of explanation."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QPushButton, QScrollArea, QSizePolicy, QWidget

from .controls import label, tooltip
from .layouts import column, holder, row
from .text_size import scaled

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


class _TileButton(QPushButton):
    """It is as high as its words need, at any width and text size."""

    def __init__(self, tile: Tile, leads: bool) -> None:
        super().__init__()
        self.setObjectName("tile")
        self.setAccessibleName(tile.title)
        self.setToolTip(tooltip(tile.about))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAutoDefault(True)
        title = label(tile.title, "figure" if leads else "heading", wraps=True)
        about = label(tile.about, "muted", wraps=True)
        self._words = column(title, about, None, margin=24 if leads else 10)
        self._words.setSpacing(8 if leads else 1)
        self.setLayout(self._words)
        # Its width is the grid's to give, even where a file's name is one long word.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.clicked.connect(lambda: tile.clicked())

    def sizeHint(self) -> QSize:
        return self._words.sizeHint()


def tile_grid(tiles: Sequence[Tile], across: int, leads: bool = False) -> QGridLayout:
    """Tiles that lead are larger."""
    grid = QGridLayout()
    buttons = [_TileButton(tile, leads) for tile in tiles]
    # Blanks keep a short row's tiles in line with those of other grids.
    blanks = [QWidget() for _ in range(across - len(tiles))]
    for index, widget in enumerate([*buttons, *blanks]):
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
        content.setMaximumWidth(scaled(_WIDEST_PAGE))
        # The click that asked for the new content may still be running in one of the old tiles.
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(holder(row(content)))
