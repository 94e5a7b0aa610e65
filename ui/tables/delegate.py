"""The editor of a cell. It completes choices, and shows a fault while it is being typed."""

import sys

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
    QWidget,
)

from ..widgets.controls import tooltip
from .model import ALIGNMENT, BACKGROUND, DISPLAY, LEFT, TOOLTIP, AnyIndex, TableModel

_ENDING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_UP_AND_DOWN = (Qt.Key.Key_Up, Qt.Key.Key_Down)
"""These end the typing too, unless a list of choices is open."""
_STYLED_STATES = QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus
_TEXT_MARGIN = 3
"""Pixels, as in the cells that Qt draws."""


def completed(typed: str, choices: tuple[str, ...]) -> str:
    """Return the one choice that begins with a text, or else the text."""
    start = typed.strip().casefold()
    fitting = [choice for choice in choices if choice.casefold().startswith(start)]
    return fitting[0] if start and len(fitting) == 1 else typed


class CellDelegate(QStyledItemDelegate):
    left_by_key = Signal(QKeyEvent)
    """The user ended the typing with a key that also moves. The view is to take the text, and the key."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        """Draw an ordinary cell directly. Qt would ask the model seven questions, and then the style sheet.

        A sheet is painted twice at every edit, so this decides how quickly the window follows.
        """
        wraps = option.features & QStyleOptionViewItem.ViewItemFeature.WrapText
        if wraps or option.state & _STYLED_STATES or not option.state & QStyle.StateFlag.State_Enabled:
            super().paint(painter, option, index)
            return
        try:
            self._paint_plainly(painter, option, index)
        except Exception:
            # An error that left this method would end the process, and with it the user's unsaved work.
            sys.excepthook(*sys.exc_info())

    def _paint_plainly(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        model = index.model()
        cell = option.rect
        if fill := model.data(index, BACKGROUND):
            painter.fillRect(cell, fill)
        if text := model.data(index, DISPLAY):
            room = cell.adjusted(_TEXT_MARGIN, 0, -_TEXT_MARGIN, 0)
            shown = option.fontMetrics.elidedText(str(text), Qt.TextElideMode.ElideRight, room.width())
            painter.setPen(option.palette.text().color())
            alignment = model.data(index, ALIGNMENT) or LEFT
            painter.drawText(room, alignment | Qt.TextFlag.TextSingleLine, shown)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: AnyIndex) -> QWidget:
        model: QAbstractItemModel = index.model()
        assert isinstance(model, TableModel)
        editor = QLineEdit(parent)
        place = (index.row(), index.column())
        choices = model.choices(index)
        editor.setFrame(False)

        def check(typed: str) -> None:
            complaint = model.complaint(model.index(*place), completed(typed, choices))
            editor.setProperty("typed", True)
            editor.setToolTip(tooltip(complaint))
            editor.setProperty("faulty", bool(complaint))
            editor.style().polish(editor)

        editor.textEdited.connect(check)
        if choices:
            self._offer(editor, choices)
        return editor

    def _offer(self, editor: QLineEdit, choices: tuple[str, ...]) -> None:
        completer = QCompleter(list(choices), editor)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        editor.setCompleter(completer)
        QTimer.singleShot(0, editor, lambda: self._open_list(editor, completer))

    def _open_list(self, editor: QLineEdit, completer: QCompleter) -> None:
        """List the choices after F2 or a double click, but not for somebody who is typing.

        The list is a window of its own, and keys on their way to it are lost when it closes.
        """
        if editor.property("typed") or not editor.isVisible():
            return
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        if popup := completer.popup():
            # The list would keep the first Enter for itself.
            popup.installEventFilter(self)
            popup.setMinimumWidth(popup.sizeHintForColumn(0) + editor.fontMetrics().height())
        completer.complete()

    def setEditorData(self, editor: QWidget, index: AnyIndex) -> None:
        """Qt calls this again when a check repaints the table, which must not undo the typing."""
        if isinstance(editor, QLineEdit) and not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: AnyIndex) -> None:
        assert isinstance(editor, QLineEdit)
        assert isinstance(model, TableModel)
        model.setData(index, completed(editor.text(), model.choices(index)))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt would take an Enter only later, by when a quick typist's next letter is in the same cell."""
        is_list = isinstance(watched, QAbstractItemView)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            ends_typing = event.key() in _ENDING_KEYS or (event.key() in _UP_AND_DOWN and not is_list)
            if ends_typing:
                if isinstance(watched, QAbstractItemView):
                    watched.hide()
                self.left_by_key.emit(event)
                return True
        elif isinstance(event, QKeyEvent) and self._fills_the_selection(event):
            event.accept()
            return True
        return not is_list and super().eventFilter(watched, event)

    def _fills_the_selection(self, event: QKeyEvent) -> bool:
        """With several cells selected, Ctrl+Enter is the editor's, even where a menu has the same keys."""
        if event.type() != QEvent.Type.ShortcutOverride or event.key() not in _ENDING_KEYS:
            return False
        view = self.parent()
        assert isinstance(view, QAbstractItemView)
        selection = view.selectionModel().selection()
        areas = (selection.at(index) for index in range(selection.count()))
        return sum(area.width() * area.height() for area in areas) > 1

    def helpEvent(
        self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: AnyIndex
    ) -> bool:
        """A text that its column cuts short is whole in its tooltip."""
        if index.isValid() and not index.data(TOOLTIP):
            is_cut_short = self.sizeHint(option, index).width() > view.visualRect(index).width()
            if is_cut_short:
                QToolTip.showText(event.globalPos(), tooltip(str(index.data(DISPLAY) or "")), view)
                return True
        return super().helpEvent(event, view, option, index)
