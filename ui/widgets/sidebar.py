"""A list of pages, and the stack that shows the chosen one."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy, QStackedWidget

from mosim.language import tr


class Sidebar(QListWidget):
    """Takes and gives English titles, and shows them translated."""

    chosen = Signal(str)

    def __init__(self, groups: Mapping[str, Sequence[str]]) -> None:
        """`groups` has the titles of the pages under each heading."""
        super().__init__()
        self.setObjectName("sidebar")
        self.setAccessibleName(tr("Pages"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._titles: list[str] = []
        """One for each row, be it a heading or a page."""
        metrics = self.fontMetrics()
        small = QFont(self.font())
        small.setPointSizeF(small.pointSizeF() * 0.85)
        for heading, titles in groups.items():
            item = QListWidgetItem(tr(heading), self)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            item.setFont(small)
            self.addItems([tr(title) for title in titles])
            self._titles += [heading, *titles]
        for index in range(self.count()):
            self.item(index).setSizeHint(QSize(0, metrics.height() + 12))
        widest = max(metrics.horizontalAdvance(tr(title)) for titles in groups.values() for title in titles)
        self.setFixedWidth(widest + 48)
        self.currentRowChanged.connect(lambda row: self.chosen.emit(self._titles[row]))

    def choose(self, title: str) -> None:
        """Highlight a page that is shown already, so without a signal."""
        with QSignalBlocker(self):
            self.setCurrentRow(self._titles.index(title))

    def offer_only(self, titles: Sequence[str]) -> None:
        for index, title in enumerate(self._titles):
            is_heading = self.item(index).flags() == Qt.ItemFlag.NoItemFlags
            self.setRowHidden(index, not is_heading and title not in titles)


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
