"""The main window."""

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import numpy as np
from PySide6.QtCore import QByteArray, QSettings, QSize, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QSplitter, QStackedWidget, QWidget

from mosim.language import language, set_language, tr

from . import dialogs
from .activity import Activity
from .commands.files import FileCommands
from .commands.neighbour_prices import NeighbourPrices
from .desk import Desk
from .game.workspace import Classroom
from .learn.record import Record
from .learn.tutor import Tutor
from .lecture.commands import LectureCommands
from .manual import Manual
from .menus import Menus
from .pages.catalogue import PAGES
from .pages.replay import ReplayPage
from .pages.start import StartPage
from .producer.workspace import Producer
from .recovery import Recovery
from .speech import translate_qt
from .theme import LOOKS, apply_look, icon
from .workspace import Workspace


class Window(QMainWindow):
    replaced = Signal(QMainWindow)
    """With the window that goes on in another language."""

    def __init__(self, store: QSettings) -> None:
        super().__init__()
        translate_qt()
        self._store, self.desk = store, Desk(self)
        look = str(store.value("look", "system"))
        self.desk.theme = apply_look(look)
        self.files = FileCommands(self, self.desk, store)
        self.neighbour_prices = NeighbourPrices(self, self.desk, store)
        self.start, self.workspace, self._centre = StartPage(), Workspace(self.desk), QStackedWidget()
        self._centre.addWidget(self.start)
        self._centre.addWidget(self.workspace)
        self.producer = Producer(self, self.desk)
        self._centre.addWidget(self.producer)
        self.game = Classroom(self, self.desk, store)
        self._centre.addWidget(self.game)
        self.recoveries = [
            Recovery(self, self.desk, files, store, kind)
            for files, kind in ((self.files, "book"), (self.producer.files, "study"))
        ]
        self.setCentralWidget(self._centre)
        self.tutor, self.lecture = Tutor(self, self._centre, Record(store)), LectureCommands(self)
        self.menus, self.activity = Menus(self), Activity(self.desk)
        self.statusBar().addPermanentWidget(self.activity)
        self._manual: Manual | None = None
        self._is_fresh = self._may_close = False
        self._connect()

        self.setAcceptDrops(True)
        self.setWindowIcon(icon("mosim"))
        self.resize(self.screen().availableSize().boundedTo(QSize(1560, 940)) * 0.95)
        if isinstance(geometry := store.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.menus.actions[(look if look in LOOKS else "system").capitalize()].setChecked(True)
        self.menus.live.setChecked(store.value("live", "true") in (True, "true"))
        self.desk.auctioneer.set_live(self.menus.live.isChecked())
        self.menus.refresh()
        self.show_start()
        self._retitle()

    def _connect(self) -> None:
        desk = self.desk
        self.start.chosen.connect(self.files.open)
        self.start.browse.connect(self.files.browse)
        self.start.back.connect(self.show_market)
        self.start.blank.connect(self.files.new)
        self.start.lessons.connect(self.tutor.show_shelf)
        self.start.template.connect(self.files.save_template)
        self.workspace.page_built.connect(self._restore_splitters)
        self.start.producer_chosen.connect(self.producer.files.open)
        self.files.study_read.connect(self.producer.files.take)
        self.producer.bidder.opened.connect(self.show_producer)
        self.producer.bidder.status_changed.connect(self._retitle)
        self.producer.files.submitted.connect(self._submitted)
        self.game.session.opened.connect(lambda: self._centre.setCurrentWidget(self.game))
        self.game.commands.market_wanted.connect(self.files.open_made)
        self._centre.currentChanged.connect(self._retitle)
        self._centre.currentChanged.connect(self.menus.refresh)
        self.workspace.page_built.connect(self._connect_page)
        self.start.replay.connect(self.replay_days)
        self.workspace.headline.score.prices_wanted.connect(self.neighbour_prices.load)
        desk.document.opened.connect(self._opened)
        desk.document.changed.connect(self._retitle)
        desk.document.saved.connect(self._retitle)
        desk.auctioneer.checked.connect(self._first_check)
        desk.auctioneer.refused.connect(self.workspace.problems.go_to_first)
        desk.said.connect(lambda text: self.statusBar().showMessage(text, 12_000))
        for worker in desk.workers:
            worker.refused.connect(lambda error: dialogs.tell_refusal(self, error))

    def _retitle(self) -> None:
        document = self.producer.bidder if self.is_producing else self.desk.document
        is_open = self.is_producing or (self.desk.document.is_open and not self.is_playing)
        self.setWindowTitle(
            f"{document.title.replace('[*]', '[*][*]')}[*] - mosim" if is_open else "mosim[*]"
        )
        self.setWindowModified(document.is_modified)

    def _opened(self) -> None:
        self._is_fresh = True
        self.statusBar().clearMessage()
        if (
            self.workspace.isVisible()
            and self.workspace.page.title == "Replay"
            and self.desk.document.book.published
        ):
            if not self.desk.auctioneer.is_live:
                QTimer.singleShot(0, self, self.desk.auctioneer.clear)
            return
        self.show_page(
            "Overview" if self.desk.auctioneer.is_live and len(self.desk.document.book.bids) else "Bids"
        )

    def keep_selection(self) -> None:
        """Have the book that was just opened stay on the chosen period."""
        self._is_fresh = False

    def _first_check(self) -> None:
        """A new book opens on its first error, or else on its dearest period."""
        result, auctioneer = self.desk.results.result, self.desk.auctioneer
        if not self._is_fresh or not (result or auctioneer.has_errors):
            return
        self._is_fresh = False
        if result:
            self.desk.selection.choose_period(
                int(np.nan_to_num(result.outcome.prices[0], nan=-np.inf).argmax())
            )
        elif len(self.desk.document.book.bids):
            self.workspace.problems.go_to_first()

    def show_start(self) -> None:
        self.start.game_tiles = self.menus.game.tiles()
        document = self.desk.document
        self.start.show_recent(self.files.recent, document.title if document.is_open else None)
        self._centre.setCurrentWidget(self.start)

    def show_page(self, title: str) -> QWidget:
        page = self.workspace.show_page(title)
        self._centre.setCurrentWidget(self.workspace)
        return page

    def show_market(self) -> None:
        self.show_page(self.workspace.page.title)

    @property
    def is_producing(self) -> bool:
        return self._centre.currentWidget() is self.producer

    @property
    def is_playing(self) -> bool:
        return self._centre.currentWidget() is self.game

    def show_producer(self) -> None:
        self.producer.show_page(self.producer.page)
        self._centre.setCurrentWidget(self.producer)

    def switch_workspace(self) -> None:
        if not self.is_producing:
            self.show_producer()
        elif self.desk.document.is_open:
            self.show_market()
        else:
            self.show_start()

    def _connect_page(self, title: str, page: QWidget) -> None:
        if isinstance(page, ReplayPage):
            page.day_wanted.connect(self.files.open_made)
            page.prices_wanted.connect(self.neighbour_prices.choose_for_real_days)
            self.neighbour_prices.changed.connect(page.follow_prices)
            page.what_if_wanted.connect(self._go_to_what_if)

    def _go_to_what_if(self) -> None:
        self.desk.pin()
        self.menus.actions["What if"].setChecked(True)
        self.show_page("Compare")

    def replay_days(self) -> None:
        if not self.desk.document.is_open:
            self.desk.document.open(self.desk.document.book)
        page = self.show_page("Replay")
        assert isinstance(page, ReplayPage)
        page.choose_days()

    def _submitted(self) -> None:
        self.show_page("Units")
        self.desk.auctioneer.clear()

    def turn_page(self, by: int) -> None:
        self.show_page(PAGES[(PAGES.index(self.workspace.page) + by) % len(PAGES)].title)

    def clear(self) -> None:
        self.show_page("Overview" if self.workspace.page.sheets else self.workspace.page.title)
        self.desk.auctioneer.clear()

    def set_look(self, look: str) -> None:
        self._store.setValue("look", look)
        self.desk.theme = apply_look(look)
        self.desk.restyled.emit()

    def switch_language(self, code: str) -> None:
        """Texts are set as a window is built, so a new one takes over the work."""
        if self.desk.files.is_busy:
            self.desk.files.queue(lambda _: None, lambda _: self.switch_language(code))
            return
        self._store.setValue("language", code)
        if code == language():
            return
        self._leave()
        set_language(code)
        new = Window(self._store)
        new._take_over(self)
        new.show()
        self.replaced.emit(new)
        self.close_now()
        self.deleteLater()

    def _take_over(self, old: "Window") -> None:
        desk, chosen = self.desk, old.desk.selection
        desk.folder = old.desk.folder
        desk.document.take_over(old.desk.document)
        desk.pinned.show(old.desk.pinned.result)
        desk.selection.choose(
            period=chosen.period, zone=chosen.zone, agent=chosen.agent, unit=chosen.unit, block=chosen.block
        )
        self.producer.bidder.take_over(old.producer.bidder)
        self.producer.page = old.producer.page
        self.tutor.take_over(old.tutor)
        if isinstance(old_replay := old.workspace.built("Replay"), ReplayPage):
            self.workspace.prepare("Replay")
            replay = self.workspace.built("Replay")
            assert isinstance(replay, ReplayPage)
            replay.take_over(old_replay)
        self.menus.actions["What if"].setChecked(old.menus.actions["What if"].isChecked())
        if old.is_playing:
            self.game.take_over(old.game)
        elif old.is_producing:
            self.show_producer()
        elif old.workspace.isVisible():
            self.show_page(old.workspace.page.title)

    def show_manual(self, place: str = "") -> None:
        """Without a place, open it at the present view."""
        self._manual = self._manual or Manual(self)
        page = self.workspace.page.manual if self.workspace.isVisible() else "first-steps.md"
        page = "game.md" if self.is_playing else page
        if not place and (self.lecture.is_on or self.tutor.is_in_sight):
            place = "teaching.md#lecture-mode" if self.lecture.is_on else "teaching.md#lessons"
        self._manual.open_at(place or ("producer.md" if self.is_producing else page))

    def show_about(self) -> None:
        text = tr(
            "mosim {version}\n\nA simulator of the Spanish day-ahead electricity market, for teaching.",
            version=version("mosim"),
        )
        dialogs.tell(self, text, icon=QMessageBox.Icon.Information)

    @staticmethod
    def _splitters(page: QWidget) -> list[QSplitter]:
        return [*([page] if isinstance(page, QSplitter) else []), *page.findChildren(QSplitter)]

    def _restore_splitters(self, title: str, page: QWidget) -> None:
        for index, splitter in enumerate(self._splitters(page)):
            key = f"layout/{title} {index}"
            if isinstance(state := self._store.value(key), QByteArray):
                splitter.restoreState(state)
            splitter.splitterMoved.connect(
                lambda *_, key=key, own=splitter: self._store.setValue(key, own.saveState())
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in [url for url in event.mimeData().urls() if url.isLocalFile()][:1]:
            self.files.open(Path(url.toLocalFile()))

    def close_now(self) -> None:
        """Close without asking about unsaved work."""
        self._may_close = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            if view := self.menus.cells.view:
                view.finish_typing()
            if self.desk.files.is_busy:
                # A save or an export is finished first.
                self.desk.files.queue(lambda progress: None, lambda _: self._close_later(self.close))
                event.ignore()
                return
            if self.desk.document.is_modified or self.producer.bidder.is_modified:
                then = self.producer.files.when_safe
                self.files.when_safe(lambda: then(lambda: self._close_later(self.close_now)))
                event.ignore()
                return
        self._leave()

    def _leave(self) -> None:
        for recovery in self.recoveries:
            recovery.stop()
        for worker in self.desk.workers:
            worker.stop()
        # The undo stack announces its own end, when the menus may be gone already.
        self.desk.document.history.blockSignals(True)
        self.producer.bidder.history.blockSignals(True)
        self._store.setValue("geometry", self.saveGeometry())
        self._store.setValue("live", self.menus.live.isChecked())

    def _close_later(self, close: Callable[[], object]) -> None:
        """Qt ignores a request to close while it is handling one."""
        QTimer.singleShot(0, self, close)
