"""The box that finds a company or a plant, and opens it on the Company page."""

from functools import cached_property

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QSizePolicy, QWidget

from mosim.analysis.companies import groups_note
from mosim.analysis.directory import Directory, Listing
from mosim.files.omie.unit_list import lacks_unit_list
from mosim.language import tr

from .context import MarketContext
from .search_results import SearchResults

_COMPANY_TAB = "Units"
_MOST_LISTED = 100
_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
_PAGES = {Qt.Key.Key_PageDown: 1, Qt.Key.Key_PageUp: -1}
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_OWN_KEYS = (*_STEPS, *_PAGES, *_ENTER, Qt.Key.Key_Escape)


class SearchBox(QLineEdit):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self._directory: Directory | None = None
        self._came_from: QWidget | None = None
        self._is_open = False
        self.listed: list[Listing] = []
        self.setPlaceholderText(tr("Find a company or a plant"))
        self.setAccessibleName(self.placeholderText())
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.textEdited.connect(self._search)
        context.document.opened.connect(self.clear)
        context.document.changed.connect(self._follow_the_book)
        self._follow_the_book()

    @cached_property
    def results(self) -> SearchResults:
        """Made when first needed, since by then the box is in its window."""
        results = SearchResults(self.window())
        results.rows.clicked.connect(lambda index: self._take(self.listed[index.row()]))
        return results

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance(f"{self.placeholderText()}MM")
        return QSize(width, super().sizeHint().height())

    def begin(self) -> None:
        """Take the focus, as the shortcut does."""
        if not self.hasFocus():
            self._came_from = QApplication.focusWidget()
        self.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.selectAll()

    def _follow_the_book(self) -> None:
        self.setEnabled(self._context.document.is_open)
        self._directory = None
        if self._is_open:
            self._search()

    def _search(self) -> None:
        text = self.text().strip()
        if not text:
            self._close()
            return
        book = self._context.document.book
        self._directory = self._directory or Directory(book.auction)
        found = self._directory.find(text)
        self.listed = found[:_MOST_LISTED]
        if not found:
            remarks = [tr("No company or plant matches '{text}'.", text=text)]
        elif len(found) > _MOST_LISTED:
            remarks = [tr("The largest {shown} of {count:,}.", shown=_MOST_LISTED, count=len(found))]
        else:
            remarks = []
        # A part of a company's name may match a few codes, which is no answer either.
        if lacks_unit_list(book):
            remarks.append(tr("This day has only the units' codes. For their names, press List of units."))
        if found and groups_note(book):
            remarks.append(groups_note(book))
        self.results.drop(self, self.listed, " ".join(remarks))
        self._set_open(True)

    def _set_open(self, is_open: bool) -> None:
        """Only while the list is open are all the application's events watched, since that takes time."""
        application = QApplication.instance()
        assert application
        self._is_open = is_open
        if is_open:
            application.installEventFilter(self)
        else:
            application.removeEventFilter(self)

    def _close(self) -> None:
        if self._is_open:
            self._set_open(False)
            self.results.hide()

    def _leave(self) -> None:
        self._close()
        self.clear()
        # The widget that had the focus may have been deleted since.
        if self._came_from in self.window().findChildren(QWidget) and self._came_from.isVisible():
            self._came_from.setFocus()
        else:
            self.clearFocus()
        self._came_from = None

    def _take(self, listing: Listing) -> None:
        self._leave()
        selection = self._context.selection
        if listing.unit is not None:
            selection.choose_unit_in_company(self._context.document.book.auction, listing.unit)
        else:
            selection.choose_company(listing.company)
            selection.narrow(technology=listing.technology)
        self._context.tab_wanted.emit(_COMPANY_TAB)

    def event(self, event: QEvent) -> bool:
        """The keys that work the list come before the window's shortcuts."""
        is_offered = event.type() == QEvent.Type.ShortcutOverride
        if is_offered and isinstance(event, QKeyEvent) and event.key() in _OWN_KEYS:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key not in _OWN_KEYS:
            super().keyPressEvent(event)
        elif key == Qt.Key.Key_Escape:
            self._leave()
        elif not self._is_open:
            self._search()
        elif key in _STEPS:
            self.results.step(_STEPS[Qt.Key(key)])
        elif key in _PAGES:
            self.results.turn_page(_PAGES[Qt.Key(key)])
        elif self.listed:
            self._take(self.listed[self.results.current_row])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A click elsewhere closes the list, and so does a change of the window's size."""
        if event.type() == QEvent.Type.Resize and watched is self.window():
            self._close()
        elif event.type() == QEvent.Type.MouseButtonPress and isinstance(event, QMouseEvent):
            point = event.globalPosition().toPoint()
            if not any(own.rect().contains(own.mapFromGlobal(point)) for own in (self, self.results)):
                self._close()
        return False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._close()
        super().focusOutEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._close()
        super().hideEvent(event)
