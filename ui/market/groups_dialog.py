"""The table in which the user gathers agents into company groups."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QHeaderView, QLineEdit, QWidget

from mosim.language import tr
from mosim.market.book import Book
from mosim.market.groups import is_marked_as_guess, proposal_for, with_groups, with_guess_marked
from mosim.sheets.cells import CellError

from ..tables.clipboard import pasted_cells
from ..tables.view import SheetView
from ..widgets import dialogs
from ..widgets.controls import button, label
from ..widgets.layouts import column, row
from .context import MarketContext
from .groups_model import AGENT_COLUMN, GROUP_COLUMN, GroupsModel

_LETTERS_ACROSS = 150
_LINES_DOWN = 34


def edit_groups(context: MarketContext) -> None:
    """Open the table. All that the user changes in it becomes one undo step."""
    document = context.document
    if not len(document.book.auction.units):
        context.shell.said.emit(tr("There is no agent yet."))
        return
    dialog = GroupsDialog(context.shell.window, document.book)
    if dialog.exec():
        book = dialog.applied_to(document.book)
        if book is not document.book:
            document.edit(tr("Company groups"), book)
    dialog.deleteLater()


class GroupsDialog(QDialog):
    def __init__(self, parent: QWidget, book: Book) -> None:
        super().__init__(parent)
        self._book = book
        self.setWindowTitle(tr("Company groups"))
        self.model = GroupsModel(book.auction)
        self.view = SheetView(self.model)
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setSectionResizeMode(AGENT_COLUMN, QHeaderView.ResizeMode.Stretch)
        self.sought = QLineEdit(placeholderText=tr("Find an agent or a group"), clearButtonEnabled=True)
        self.sought.setAccessibleName(self.sought.placeholderText())
        self.sought.textChanged.connect(self.model.narrow)
        self.propose = button(tr("&Guess from the names"), self._propose)
        self.propose.setEnabled(bool(proposal_for(book)))
        self.is_guess = QCheckBox(
            tr("&Say that these groups are a guess. Untick it once you have checked them.")
        )
        self.is_guess.setChecked(is_marked_as_guess(book))
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self._discard)
        self.propose.setAutoDefault(False)

        about = tr(
            "Agents with the same group count as one company. An agent with a blank group stands alone. "
            "Groups change no price."
        )
        top = row(self.sought, self.propose)
        self.setLayout(
            column(label(about, wraps=True), top, self.view, self.is_guess, self.buttons, margin=14)
        )
        self._add_shortcuts()
        self._fit(parent)
        self.view.go_to(0, GROUP_COLUMN)
        self.view.setFocus()

    def _add_shortcuts(self) -> None:
        """The window's Edit menu does not reach into a dialog."""
        commands = {
            "Ctrl+C": self.view.copy,
            "Ctrl+X": self.view.cut,
            "Ctrl+V": self._paste,
            "Del": self.view.erase,
            "Ctrl+D": self.view.fill_down,
            "Ctrl+Z": self.model.undo,
            "Ctrl+F": self.sought.setFocus,
        }
        for key, command in commands.items():
            QShortcut(QKeySequence(key), self).activated.connect(command)

    def _fit(self, parent: QWidget) -> None:
        metrics = self.fontMetrics()
        width = min(_LETTERS_ACROSS * metrics.averageCharWidth(), parent.width())
        self.resize(width, min(_LINES_DOWN * metrics.height(), parent.height()))

    def _paste(self) -> None:
        if self.sought.text() and any(len(cells) > 1 for cells in pasted_cells()):
            # A table names its own agents, and the search must hide none of them.
            self.sought.clear()
            self.view.go_to(0, GROUP_COLUMN)
        try:
            self.view.paste()
        except CellError as error:
            dialogs.tell_refusal(self, error)

    def _propose(self) -> None:
        self.model.set_groups(proposal_for(self._book))
        self.is_guess.setChecked(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in the search field goes on to the rows that it found, and does not close the dialog."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.sought.hasFocus():
            self.view.go_to(0, GROUP_COLUMN)
            self.view.setFocus()
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        self.view.finish_typing()
        super().accept()

    def reject(self) -> None:
        """Esc is easily pressed once too often, so it asks, as closing does. Cancel says what it means."""
        self.view.finish_typing()
        if self.applied_to(self._book) is self._book:
            self._discard()
            return
        keep = tr("Keep the changes")
        answer = dialogs.ask(self, tr("You have changed the company groups."), keep, tr("Discard"))
        if answer == keep:
            self.accept()
        elif answer:
            self._discard()

    def _discard(self) -> None:
        super().reject()

    def applied_to(self, book: Book) -> Book:
        """Return the book with what was typed, or the very same book if nothing has changed."""
        return with_guess_marked(with_groups(book, self.model.changes), self.is_guess.isChecked())
