"""A list of pages, the bar of a page's tabs, and the stack that shows the chosen one."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QWidget,
)

from mosim.language import tr

from .text_size import follow_text_size


class Sidebar(QListWidget):
    """Takes and gives English titles, and shows them translated."""

    chosen = Signal(str)

    def __init__(self, groups: Mapping[str, Sequence[str]], tooltips: Mapping[str, str]) -> None:
        """`groups` has the titles of the pages under each heading."""
        super().__init__()
        self._titles: list[str] = []
        """One for each row. That of a heading is blank."""
        self.setObjectName("sidebar")
        self.setAccessibleName(tr("Pages"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for heading, titles in groups.items():
            if heading:
                QListWidgetItem(tr(heading), self).setFlags(Qt.ItemFlag.NoItemFlags)
                self._titles.append("")
            for title in titles:
                item = QListWidgetItem(tr(title), self)
                item.setToolTip(tr(tooltips[title]) if tooltips[title] else "")
                self._titles.append(title)
        follow_text_size(self, self._fit_to_font)
        self.currentRowChanged.connect(self._announce)

    def _fit_to_font(self) -> None:
        metrics = self.fontMetrics()
        line = metrics.height()
        small = QFont(self.font())
        small.setPointSizeF(self.fontInfo().pointSizeF() * 0.85)
        for index, title in enumerate(self._titles):
            self.item(index).setSizeHint(QSize(0, line * 2))
            if not title:
                self.item(index).setFont(small)
        widest = max((metrics.horizontalAdvance(tr(title)) for title in self._titles if title), default=0)
        self.setFixedWidth(widest + line + 24)

    def _announce(self, row: int) -> None:
        if row >= 0 and self._titles[row]:
            self.chosen.emit(self._titles[row])

    def choose(self, title: str) -> None:
        """Highlight a page that is shown already, so without a signal."""
        with QSignalBlocker(self):
            self.setCurrentRow(self._titles.index(title))

    def offer_only(self, titles: Sequence[str]) -> None:
        for index, title in enumerate(self._titles):
            is_left_out = bool(title) and title not in titles
            # Qt would lay the list out again at every edit.
            if is_left_out != self.isRowHidden(index):
                self.setRowHidden(index, is_left_out)


class TabBar(QTabBar):
    """Gives the name of the chosen tab. It hides while there is only one."""

    chosen = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.names: list[str] = []
        self.setAccessibleName(tr("Tabs"))
        self.setDrawBase(False)
        self.setExpanding(False)
        self.hide()
        self.currentChanged.connect(lambda index: self.chosen.emit(self.names[index]))

    def offer(self, titles: Mapping[str, str], present: str) -> None:
        """`titles` has the English title of each tab, by its name."""
        with QSignalBlocker(self):
            if list(titles) != self.names:
                self.names = list(titles)
                while self.count():
                    self.removeTab(0)
                for title in titles.values():
                    self.addTab(tr(title))
            self.setCurrentIndex(self.names.index(present))
        self.setVisible(len(self.names) > 1)


class PageStack(QStackedWidget):
    """Has a veil to lay over results that are out of date."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.veil = QFrame(self)
        self.veil.setObjectName("veil")
        self.veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.veil.hide()

    def set_veiled(self, is_veiled: bool) -> None:
        self.veil.setVisible(is_veiled)
        self.veil.raise_()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.veil.resize(self.size())
