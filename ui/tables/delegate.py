"""The editor of a cell. It completes choices, and shows a fault while it is being typed."""

from PySide6.QtCore import QAbstractItemModel, Qt, QTimer
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ..widgets.controls import tooltip
from .model import AnyIndex, TableModel


class CellDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: AnyIndex) -> QWidget:
        model: QAbstractItemModel = index.model()
        assert isinstance(model, TableModel)
        editor = QLineEdit(parent)
        place = (index.row(), index.column())
        editor.setFrame(False)

        def check(typed: str) -> None:
            complaint = model.complaint(model.index(*place), typed)
            editor.setToolTip(tooltip(complaint))
            editor.setProperty("faulty", bool(complaint))
            editor.style().polish(editor)

        editor.textEdited.connect(check)
        if choices := model.choices(index):
            completer = QCompleter(list(choices), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
            editor.setCompleter(completer)
            QTimer.singleShot(0, editor, completer.complete)
        return editor

    def setEditorData(self, editor: QWidget, index: AnyIndex) -> None:
        """Qt calls this again when a check repaints the table, which must not undo the typing."""
        if isinstance(editor, QLineEdit) and not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)
