"""A list of pages, and the stack that shows the chosen one."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy, QStackedWidget


class Sidebar(QListWidget):
    def __init__(self, groups: Mapping[str, Sequence[str]]) -> None:
        super().__init__()
        self.setObjectName("sidebar")
        self.setAccessibleName("Pages")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        small, metrics = QFont(self.font()), self.fontMetrics()
        small.setPointSizeF(small.pointSizeF() * 0.85)
        for heading, titles in groups.items():
            item = QListWidgetItem(heading, self)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            item.setFont(small)
            self.addItems(titles)
        for index in range(self.count()):
            self.item(index).setSizeHint(QSize(0, metrics.height() + 12))
        self.setFixedWidth(
            max(metrics.horizontalAdvance(t) for titles in groups.values() for t in titles) + 48
        )

    def choose(self, title: str) -> None:
        self.setCurrentItem(self.findItems(title, Qt.MatchFlag.MatchCaseSensitive)[0])


class Pages(QStackedWidget):
    """Has a veil to lay over results that are out of date."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.veil = QFrame(self)
        self.veil.setObjectName("veil")
        self.veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.veil.resize(self.size())
