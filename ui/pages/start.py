"""The page shown before a book is open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QScrollArea, QWidget

from mosim.language import tr
from mosim_samples import PRODUCERS, SAMPLES

from ..widgets import Line, button, column, holder, label, row, tip


def start_tile(title: str, about: str, clicked: Callable[[], None]) -> QPushButton:
    tile, texts = QPushButton(), (Line(title, "heading"), label(about, "muted", wraps=True))
    tile.setObjectName("tile")
    tile.setAccessibleName(title)
    tile.setToolTip(tip(about))
    tile.setCursor(Qt.CursorShape.PointingHandCursor)
    tile.setAutoDefault(True)
    layout = column(*texts, None, margin=10)
    layout.setSpacing(1)
    tile.setLayout(layout)
    tile.setFixedHeight(3 * tile.fontMetrics().lineSpacing() + 24)
    tile.clicked.connect(lambda: clicked())
    return tile


class StartPage(QScrollArea):
    chosen = Signal(Path)
    producer_chosen = Signal(Path)
    browse = Signal()
    blank = Signal()
    lessons = Signal()
    replay = Signal()
    template = Signal()
    back = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.game_tiles: list[tuple[str, str, Callable[[], None]]] = []
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

    def show_recent(self, recent: list[Path], open_book: str | None = None) -> None:
        def opens(path: Path) -> Callable[[], None]:
            return lambda: self.chosen.emit(path)

        sections: dict[str, list[QWidget]] = {
            tr("Start"): [
                start_tile(
                    tr("Open a file…"),
                    tr("A workbook, a CSV of bids or an OMIE day. Or drop it anywhere here."),
                    self.browse.emit,
                ),
                start_tile(
                    tr("A new market"), tr("Type its units and bids here, without Excel."), self.blank.emit
                ),
                start_tile(
                    tr("A blank template…"),
                    tr("A workbook with notes and lists, to fill in with Excel."),
                    self.template.emit,
                ),
                start_tile(
                    tr("Replay real days…"),
                    tr("Clear OMIE's bids, and compare with the official prices."),
                    self.replay.emit,
                ),
            ],
            tr("Learn and play"): [
                start_tile(
                    tr("Lessons"), tr("New here? One idea at a time, each with a task."), self.lessons.emit
                ),
                *(start_tile(*tile) for tile in self.game_tiles),
            ],
            tr("Recent"): [start_tile(path.name, str(path.parent)[-80:], opens(path)) for path in recent[:4]],
            tr("Samples"): [
                start_tile(tr(sample.title), tr(sample.about), opens(sample.path)) for sample in SAMPLES
            ],
            tr("Bid as a producer"): [
                start_tile(tr(own.title), tr(own.about), partial(self.producer_chosen.emit, own.path))
                for own in PRODUCERS
            ],
        }
        top = row(label("mosim", "banner"), None)
        if open_book is not None:
            back = button(tr("Back to the open book"), self.back.emit)
            back.setToolTip(tip(open_book))
            top.addWidget(back)
        page = column(
            top,
            label(tr("The Spanish day-ahead electricity market, simulated."), "muted"),
            margin=20,
        )
        for title, tiles in sections.items():
            if tiles:
                grid = QGridLayout()
                # Blanks keep a short row's tiles in line with the others.
                for index, tile in enumerate([*tiles, *(QWidget() for _ in range(4 - len(tiles)))]):
                    grid.addWidget(tile, *divmod(index, 4))
                for index in range(4):
                    grid.setColumnStretch(index, 1)
                page.addSpacing(8)
                page.addLayout(column(label(title, "heading"), grid))
        page.addStretch()
        content = holder(page)
        content.setMaximumWidth(1340)
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(holder(row(content)))
