"""The open book, its what-ifs and its history of edits."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from mosim.language import tr
from mosim.market.book import Book
from mosim.market.what_if import WhatIf


@dataclass(frozen=True, eq=False)
class State:
    book: Book = field(default_factory=Book)
    what_if: WhatIf = field(default_factory=WhatIf)


class _Edit(QUndoCommand):
    """Books share their unchanged columns, so an edit simply keeps the one before and the one after."""

    def __init__(self, document: "Document", label: str, after: State, gesture: int) -> None:
        super().__init__(label)
        self._document, self._before, self._after, self._gesture = document, document.state, after, gesture

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)

    def id(self) -> int:
        return self._gesture

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, _Edit)
        self._after = other._after
        self.setText(other.text())
        return True


class Document(QObject):
    opened = Signal()
    changed = Signal()
    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(500)
        self.state, self.is_open = State(), False
        self.path: Path | None = None
        """Where Save writes. None until the book has a workbook of its own."""
        self.preferred_prices: Path | None = None
        """The file of France's prices that the user chose last. A real day is opened with it."""
        self._saved_book, self._gestures = self.state.book, 0

    @property
    def book(self) -> Book:
        return self.state.book

    @property
    def title(self) -> str:
        return self.path.name if self.path else self.book.title

    @property
    def is_modified(self) -> bool:
        """A what-if is no change to the book."""
        return self.book is not self._saved_book

    def open(self, book: Book, path: Path | None = None, is_saved: bool = True) -> None:
        self.history.clear()
        self.state, self.path, self.is_open = State(book), path, True
        self._saved_book = book if is_saved else Book()
        self.opened.emit()
        self.changed.emit()

    def take_over(self, other: "Document") -> None:
        """Go on where another window's document stands, with its undo steps."""
        steps = [other.history.command(index) for index in range(other.history.count())]
        with QSignalBlocker(self):
            for step in steps:
                assert isinstance(step, _Edit)
                self.state = step._before
                self.history.push(_Edit(self, step.text(), step._after, -1))
            self.history.setIndex(other.history.index())
        self.state, self.path, self.is_open = other.state, other.path, other.is_open
        self._saved_book = other._saved_book
        if self.is_open:
            self.changed.emit()

    def mark_saved(self, book: Book, path: Path) -> None:
        self._saved_book, self.path = book, path
        self.saved.emit()

    def new_gesture(self) -> int:
        """Return a number under which the edits of one drag become one undo step."""
        self._gestures += 1
        return self._gestures

    def edit(self, label: str, book: Book, gesture: int = -1) -> None:
        self.history.push(_Edit(self, label, replace(self.state, book=book), gesture))

    def suppose(self, label: str, what_if: WhatIf, gesture: int = -1) -> None:
        if what_if != self.state.what_if:
            self.history.push(_Edit(self, label, replace(self.state, what_if=what_if), gesture))

    def keep_what_if(self) -> None:
        book = self.state.what_if.applied_to(self.book)
        self.history.push(_Edit(self, tr("Write the what-if into the book"), State(book), -1))

    def show(self, state: State) -> None:
        self.state = state
        self.changed.emit()
