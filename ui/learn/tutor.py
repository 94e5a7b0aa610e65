"""Open a lesson's market in the window, keep its guide beside it, and check the task."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDockWidget, QStackedWidget, QWidget

from mosim.bidding import Study
from mosim.faults import refusal
from mosim.language import tr
from mosim.lessons.cells import Cell, Market, with_typed
from mosim.lessons.lesson import Lesson
from mosim.lessons.script import Script, prepare
from mosim.lessons.task import Verdict, breach, check
from mosim.market.what_if import WhatIf
from mosim.progress import Progress

from ..pages.catalogue import PAGES
from ..producer.pages import PAGES as STUDY_PAGES
from .guide import Guide
from .record import Record
from .shelf import ShelfPage

if TYPE_CHECKING:
    from ..window import Window


def _prepared(lesson: Lesson, progress: Progress) -> Script:
    titles = list(STUDY_PAGES) if isinstance(lesson.market, Study) else [page.title for page in PAGES]
    for step in (*lesson.steps, lesson.task):
        if step.page and step.page not in titles:
            message = tr("There is no page '{page}'. Use: {pages}.", page=step.page, pages=", ".join(titles))
            raise refusal(lesson.path.name, message, "page")
    return prepare(lesson, progress)


class Tutor(QObject):
    def __init__(self, window: "Window", centre: QStackedWidget, record: Record) -> None:
        super().__init__(window)
        self._window, self._centre, self._record = window, centre, record
        self._desk, self._bidder = window.desk, window.producer.bidder
        self.shelf, self._dock = ShelfPage(window.desk, record), QDockWidget(window)
        self.guide: Guide | None = None
        centre.addWidget(self.shelf)
        self._dock.setObjectName("lesson")
        self._dock.setTitleBarWidget(QWidget())
        self._dock.toggleViewAction().setVisible(False)
        self._dock.hide()
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self._dock)
        self.shelf.chosen.connect(self.start)
        centre.currentChanged.connect(self._place_guide)
        for of_study, source in ((False, self._desk.document), (True, self._bidder)):
            source.opened.connect(partial(self._replaced, of_study))
            source.changed.connect(self._follow)

    @property
    def is_in_sight(self) -> bool:
        return self.shelf.isVisible() or self._dock.isVisible()

    @property
    def _of_study(self) -> bool:
        return self.guide is not None and isinstance(self.guide.script.answer, Study)

    @property
    def _attempt(self) -> Market:
        """What the charts show, so with any what-if."""
        state = self._desk.document.state
        return self._bidder.study if self._of_study else state.what_if.applied_to(state.book)

    @property
    def _typed(self) -> Market:
        return self._bidder.study if self._of_study else self._desk.document.book

    def show_shelf(self) -> None:
        self.shelf.read(lambda: self._centre.setCurrentWidget(self.shelf))

    def start(self, lesson: Lesson) -> None:
        files = self._window.producer.files if isinstance(lesson.market, Study) else self._window.files

        def ready(script: Script) -> None:
            self._give_up_answer()
            files.when_safe(partial(self._begin, script))

        self._desk.files.queue(partial(_prepared, lesson), ready)

    def _begin(self, script: Script) -> None:
        self._drop_guide()
        self._open(script.lesson.market)
        self._attach(script, 0)

    def _attach(self, script: Script, step: int) -> None:
        self.guide = guide = Guide(self._desk, script)
        self._dock.setWidget(guide)
        guide.show()
        guide.turned.connect(partial(self._show_step, guide))
        guide.inputs.typed.connect(self._type)
        guide.check_wanted.connect(partial(self._check, guide))
        guide.answer_wanted.connect(partial(self._replace_with, tr("Worked answer"), script.answer))
        guide.restart_wanted.connect(partial(self._replace_with, tr("Start again"), script.lesson.market))
        guide.next_wanted.connect(partial(self._go_on, script.lesson))
        guide.close_wanted.connect(self.close)
        guide.close_wanted.connect(self.show_shelf)
        self._follow()
        self._work_out()
        guide.turn_to(step)

    def take_over(self, other: "Tutor") -> None:
        """Go on where another window's lesson stands."""
        self.shelf.lessons = other.shelf.lessons
        if other.shelf.isVisible():
            self.show_shelf()
        elif guide := other.guide:
            job = partial(_prepared, guide.script.lesson)
            self._desk.files.queue(job, partial(self._attach, step=guide.step))

    def close(self) -> None:
        self._give_up_answer()
        self._drop_guide()

    def _give_up_answer(self) -> None:
        """An answer to the task is no unsaved work. Any other edit is."""
        document = self._bidder if self._of_study else self._desk.document
        if not self.guide or document.path or not document.is_modified:
            return
        if not breach(lesson := self.guide.script.lesson, self._typed):
            self._open(lesson.market)

    def _open(self, market: Market) -> None:
        if isinstance(market, Study):
            self._bidder.open(market)
        else:
            self._desk.document.open(market)
            self._window.keep_selection()

    def _replaced(self, of_study: bool) -> None:
        if of_study == self._of_study:
            self._drop_guide()

    def _drop_guide(self) -> None:
        guide, self.guide = self.guide, None
        self._dock.hide()
        if guide:
            guide.inputs.blockSignals(True)
            guide.deleteLater()

    def _place_guide(self) -> None:
        own = self._window.producer if self._of_study else self._window.workspace
        self._dock.setVisible(self.guide is not None and self._centre.currentWidget() is own)

    def _show_step(self, guide: Guide) -> None:
        lesson = guide.script.lesson
        step = (*lesson.steps, lesson.task)[guide.step]
        if self._of_study:
            self._window.producer.page = step.page or self._window.producer.page
            self._window.show_producer()
            if step.hour:
                self._bidder.choose_hour(step.hour - 1)
        else:
            self._window.show_page(step.page or self._window.workspace.page.title)
            if step.hour:
                self._desk.selection.choose_period(step.hour - 1)
        self._place_guide()

    def _follow(self) -> None:
        if self.guide:
            self.guide.inputs.follow(self._typed)
            self.guide.show_verdict(None)

    def _work_out(self) -> None:
        if self._of_study:
            self._bidder.optimise()
        elif not self._desk.auctioneer.is_live:
            self._desk.auctioneer.clear()

    def _edit(self, label: str, market: Market) -> None:
        if isinstance(market, Study):
            self._bidder.edit(label, market)
        else:
            self._desk.document.edit(label, market)
        self._work_out()

    def _type(self, cells: list[Cell], typed: str) -> None:
        self._edit(tr("Try an answer"), with_typed(self._typed, [Cell(*cell) for cell in cells], typed))

    def _replace_with(self, label: str, market: Market) -> None:
        if not self._of_study:
            self._desk.document.suppose(label, WhatIf())
        self._edit(label, market)

    def _check(self, guide: Guide) -> None:
        guide.inputs.finish_typing()
        if view := self._window.menus.cells.view:
            view.finish_typing()
        lesson, typed = guide.script.lesson, self._typed

        def show(verdict: Verdict) -> None:
            if verdict.passed:
                self._record.mark_passed(lesson)
            if self.guide is guide and self._typed is typed:
                guide.show_verdict(verdict)

        worker = self._desk.bidding if self._of_study else self._desk.files
        worker.queue(partial(check, lesson, self._attempt), show)

    def _go_on(self, lesson: Lesson) -> None:
        paths = [own.path for own in self.shelf.lessons]
        if lesson.path in paths[:-1]:
            self.start(self.shelf.lessons[paths.index(lesson.path) + 1])
        else:
            self.close()
            self.show_shelf()
