"""Put widgets in rows, columns, tabs and splitters."""

from collections.abc import Iterable, Mapping
from functools import partial

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QBoxLayout, QLayout, QSizePolicy, QSplitter, QTabWidget, QWidget


def _box(
    direction: QBoxLayout.Direction, parts: Iterable[QWidget | QLayout | None], margin: int
) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(6)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            grows = part.sizePolicy().verticalPolicy() == QSizePolicy.Policy.Expanding
            is_column = direction == QBoxLayout.Direction.TopToBottom
            layout.addWidget(part, stretch=1 if grows and is_column else 0)
    return layout


def row(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    """Lay parts out from left to right. None is empty space that stretches."""
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin)


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    """Lay parts out from top to bottom. Spare height goes to the widgets that expand, and to None."""
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin)


def holder(layout: QLayout) -> QWidget:
    """Wrap a layout in a widget, for a place that takes only widgets."""
    made = QWidget()
    made.setLayout(layout)
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    return made


def tabbed(pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def _split(orientation: Qt.Orientation, parts: tuple[tuple[QWidget, int], ...]) -> QSplitter:
    splitter = QSplitter(orientation)
    splitter.setHandleWidth(6)
    splitter.setChildrenCollapsible(False)
    splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    for widget, _ in parts:
        splitter.addWidget(widget)
    # Sizes too large to fit are scaled down in proportion, whatever the widgets' least sizes are.
    splitter.setSizes([share * 1000 for _, share in parts])
    return splitter


def side_by_side(*parts: tuple[QWidget, int]) -> QSplitter:
    """Each part comes with its share of the room."""
    return _split(Qt.Orientation.Horizontal, parts)


def stacked(*parts: tuple[QWidget, int]) -> QSplitter:
    return _split(Qt.Orientation.Vertical, parts)


def remember_splitters(page: QWidget, preferences: QSettings, key: str) -> None:
    """Put a page's splitters where the user left them, and store each move."""
    splitters = page.findChildren(QSplitter)
    if isinstance(page, QSplitter):
        splitters = [page, *splitters]
    for index, splitter in enumerate(splitters):
        splitter_key = f"{key} {index}"
        state = preferences.value(splitter_key)
        if isinstance(state, QByteArray) and _has_same_shape(splitter, state):
            splitter.restoreState(state)
        splitter.splitterMoved.connect(partial(_store_splitter, splitter, preferences, splitter_key))


def _has_same_shape(splitter: QSplitter, state: QByteArray) -> bool:
    """A state that another release stored may be that of another layout, and would turn this one round."""
    probe = QSplitter()
    probe.restoreState(state)
    has_as_many_parts = state.size() == splitter.saveState().size()
    return has_as_many_parts and probe.orientation() == splitter.orientation()


def _store_splitter(splitter: QSplitter, preferences: QSettings, key: str, *_: int) -> None:
    preferences.setValue(key, splitter.saveState())
