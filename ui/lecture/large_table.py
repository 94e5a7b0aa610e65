"""How large a table's type can be when the table has the screen to itself."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from ..tables.view import FieldsView
from ..widgets.text_size import font_at, text_percent

_FACTORS = (2.0, 1.8, 1.6, 1.45, 1.3, 1.15)
_FEWEST_ROWS = 12
"""Of a longer table, so many stay in sight."""
# In heights of a line of text.
_ROW = 1.45
_HIGHEST_ROW = 2.4
_HEADER = 2.5
_HEADER_MARGIN = 1.5
_CELL_MARGIN = 1.0


def type_factor(view: FieldsView) -> float:
    """Return the most by which the type can grow without pushing a column out of sight."""
    lines = _HEADER + _ROW * min(view.sheet.rowCount(), _FEWEST_ROWS)
    columns = [_texts_of(view, column) for column in view.shown_columns()]
    for factor in _FACTORS:
        metrics = QFontMetrics(font_at(text_percent() * factor))
        needed = sum(_column_width(header, cells, metrics) for header, cells in columns)
        if needed <= _room_across(view) and lines * metrics.height() <= view.contentsRect().height():
            return factor
    return 1.0


def _room_across(view: FieldsView) -> int:
    """Larger rows may bring a scroll bar."""
    return view.contentsRect().width() - view.verticalScrollBar().sizeHint().width()


def _texts_of(view: FieldsView, column: int) -> tuple[list[str], list[str]]:
    """Return the lines of a column's header, and its widest cells."""
    header = view.sheet.headerData(column, Qt.Orientation.Horizontal, Qt.ItemDataRole.DisplayRole)
    return header.split("\n"), list(view.sheet.wide_texts(column))


def _column_width(header: list[str], cells: list[str], metrics: QFontMetrics) -> float:
    for_header = max(map(metrics.horizontalAdvance, header)) + _HEADER_MARGIN * metrics.height()
    for_cells = max(map(metrics.horizontalAdvance, cells), default=0) + _CELL_MARGIN * metrics.height()
    return max(for_header, for_cells)


def spread_cells(view: FieldsView) -> None:
    """Share the spare height among the rows, and the spare width among the columns."""
    line = view.fontMetrics().height()
    share = view.viewport().height() // max(view.sheet.rowCount(), 1)
    view.verticalHeader().setDefaultSectionSize(round(min(max(share, _ROW * line), _HIGHEST_ROW * line)))
    columns = view.shown_columns()
    # They may have been spread over a wider view.
    view.fit_columns(again=True)
    spare = _room_across(view) - view.horizontalHeader().length()
    if spare > 0:
        for column in columns:
            view.setColumnWidth(column, view.columnWidth(column) + spare // len(columns))
