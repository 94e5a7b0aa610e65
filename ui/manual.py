"""The manual, offline."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from mosim_manual import FOLDER

from .widgets import row


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("mosim manual")
        self.resize(980, 660)
        self._files = sorted(FOLDER.glob("*.md"), key=lambda file: (file.stem != "window", file.stem))
        self._contents, self.text = QListWidget(), QTextBrowser()
        self._contents.setObjectName("sidebar")
        self._contents.setFixedWidth(230)
        self._contents.addItems(
            [file.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for file in self._files]
        )
        self._contents.setSpacing(4)
        self._contents.currentRowChanged.connect(self._read)
        self.text.document().setDocumentMargin(16)
        self.setLayout(row(self._contents, self.text))

    def _read(self, index: int) -> None:
        self.text.setSource(
            QUrl.fromLocalFile(self._files[index]), QTextDocument.ResourceType.MarkdownResource
        )

    def open_at(self, place: str) -> None:
        """Show a file of the manual, and after a #, a heading in it."""
        name, _, heading = place.partition("#")
        self._contents.setCurrentRow(self._files.index(FOLDER / name))
        self._read(self._contents.currentRow())
        self.show()
        self.raise_()
        document = self.text.document()
        block = document.begin()
        while heading and block.isValid():
            if block.blockFormat().headingLevel() and block.text().lower().startswith(heading):
                self.text.verticalScrollBar().setValue(
                    round(document.documentLayout().blockBoundingRect(block).top())
                )
                break
            block = block.next()
