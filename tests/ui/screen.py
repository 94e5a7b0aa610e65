"""Compare what an X screen really shows with a fresh painting.

`QWidget.grab()` paints anew, so by itself it cannot see a part that the screen failed to repaint.
"""

import time

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QTabWidget, QToolTip

from mosim_ui.charts.chart import Chart
from mosim_ui.shell.card import Card
from mosim_ui.tables.view import SheetView

_PATIENCE = 10
"""Seconds that a busy machine may take to repaint. A part that is stale stays so for ever."""


def _pixels(picture):
    image = picture.convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), dtype=np.uint32).reshape(image.height(), -1) & 0xFFFFFF


def in_sight(parent, kind):
    return [widget for widget in parent.findChildren(kind) if widget.isVisible()]


class Screen:
    def __init__(self, user):
        assert QApplication.platformName() == "xcb"
        QApplication.setCursorFlashTime(0)
        self.user = user
        self.window = user.window
        self.window.move(0, 0)

    def _shown(self):
        corner = self.window.mapToGlobal(QPoint())
        return self.window.screen().grabWindow(0, *corner.toTuple(), *self.window.size().toTuple()).toImage()

    def _painted(self):
        for chart in in_sight(self.window, Chart):
            # An axis keeps a recording of its labels, which even a fresh painting would play again.
            chart.plot.up.picture = None
            chart.plot.across.picture = None
        return self.window.grab().toImage()

    def _without_text_cursor(self, picture):
        """Qt gives the text cursor another colour on the screen than in a picture."""
        pixels = _pixels(picture)
        editor = QApplication.focusWidget()
        if isinstance(editor, QLineEdit):
            cursor = editor.cursorRect().translated(editor.mapTo(self.window, QPoint()))
            pixels[cursor.top() : cursor.bottom() + 1, cursor.left() : cursor.right() + 1] = 0
        return pixels

    def difference(self):
        """Return the screen and a fresh painting if they differ, and None if they are equal."""
        shown = self._shown()
        painted = self._painted()
        is_equal = np.array_equal(self._without_text_cursor(shown), self._without_text_cursor(painted))
        return None if is_equal else (shown, painted)

    def check(self, action):
        self.user.wait()
        QToolTip.hideText()
        deadline = time.monotonic() + _PATIENCE
        while pictures := self.difference():
            if time.monotonic() > deadline:
                self._fail(action, *pictures)
            QTest.qWait(20)

    def check_redrawn(self, action):
        """Also have every card work out its content again, in case it missed a change."""
        self.check(action)
        shown = self._shown()
        for card in in_sight(self.window, Card):
            card._drawn_from = ()
            card.refresh()
        self.check(f"{action}, and a redrawing")
        redrawn = self._shown()
        for card in in_sight(self.window, Card):
            area = card.rect().translated(card.mapTo(self.window, QPoint()))
            if not np.array_equal(_pixels(shown.copy(area)), _pixels(redrawn.copy(area))):
                self._fail(action, shown, redrawn)

    def _fail(self, action, shown, painted):
        shown.save(str(self.user.folder / "screen.png"))
        painted.save(str(self.user.folder / "fresh.png"))
        raise AssertionError(f"The screen is stale after: {action}. See the pictures in {self.user.folder}.")

    def work(self, name, page, edit):
        """On each tab of a page: switch every list, sort every table, edit, and undo the edit."""
        self._work_in_sight(name, page, edit)
        for tabs in in_sight(page, QTabWidget):
            for index in range(1, tabs.count()):
                tabs.setCurrentIndex(index)
                self._work_in_sight(f"{name}, {tabs.tabText(index)}", tabs.currentWidget(), edit)

    def _work_in_sight(self, name, page, edit):
        self.check(f"going to {name}")
        for box in in_sight(page, QComboBox):
            self._switch(name, box)
        for view in in_sight(page, SheetView):
            self._sort(name, view)
            if view.is_editable:
                self._type_in(name, view)
        if in_sight(page, Card):
            edit()
            self.check_redrawn(f"an edit under {name}")

    def _switch(self, name, box):
        steps = min(box.count() - 1, 3 if box.count() <= 4 else 1)
        for key in [Qt.Key.Key_Down] * steps + [Qt.Key.Key_Home]:
            QTest.keyClick(box, key)
            self.check(f"choosing {box.currentText()} under {name}")

    def _sort(self, name, view):
        header = view.horizontalHeader()
        if header.isSortIndicatorShown() and header.count():
            header.setSortIndicator(min(header.count() - 1, 2), Qt.SortOrder.DescendingOrder)
            self.check(f"sorting under {name}")

    def _type_in(self, name, view):
        """Type in the last row, which in most sheets adds one."""
        model = view.model()
        row = model.rowCount() - 1
        cells = [model.index(row, column) for column in range(model.columnCount())]
        editable = [cell for cell in cells if cell.flags() & Qt.ItemFlag.ItemIsEditable]
        cell = next((cell for cell in editable if not model.choices(cell)), editable[0])
        self.user.clicks_cell(view, row, cell.column())
        self.check(f"a click under {name}")
        self.user.types("7\n")
        self.check(f"typing under {name}")
        self.user.presses("Ctrl+Z")
        self.check(f"undoing under {name}")
