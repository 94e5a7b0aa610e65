"""Open a lesson's market in the window, keep its guide beside it, and check the task."""

from collections.abc import Callable
from functools import partial
from typing import Self

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDockWidget, QWidget

from mosim.bidding import Study
from mosim.faults import refusal
from mosim.language import tr
from mosim.lessons.cells import Cell, Market, with_typed
from mosim.lessons.lesson import Lesson
from mosim.lessons.script import Script, prepare
from mosim.lessons.task import Verdict, breach, check
from mosim.progress import Progress

from ..shell.window import Window
from .guide import LessonGuide
from .hosts import LessonHost
from .lesson_list import LessonList
from .progress import LessonProgress


def _prepared(lesson: Lesson, page_titles: list[str], progress: Progress) -> Script:
    for step in (*lesson.steps, lesson.task):
        if step.page and step.page not in page_titles:
            pages = ", ".join(page_titles)
            message = tr("There is no page '{page}'. Use: {pages}.", page=step.page, pages=pages)
            raise refusal(lesson.path.name, message, "page")
    return prepare(lesson, progress)


class LessonController(QObject):
    def __init__(self, window: Window, market_host: LessonHost, study_host: LessonHost) -> None:
        super().__init__(window)
        self._window = window
        self._shell = window.shell
        self._market_host = market_host
        self._study_host = study_host
        self._host = market_host
        """That of the open lesson."""
        self._progress = LessonProgress(window.shell.preferences)
        self.guide: LessonGuide | None = None
        self.list = LessonList(window.shell, self._progress)
        self.list.chosen.connect(self.start)
        window.centre.addWidget(self.list)

        self._dock = QDockWidget(window)
        self._dock.setObjectName("lesson")
        self._dock.setTitleBarWidget(QWidget())
        self._dock.toggleViewAction().setVisible(False)
        self._dock.hide()
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self._dock)

        window.front_changed.connect(self._place_guide)
        for host in (market_host, study_host):
            host.document.opened.connect(partial(self._follow_opening, host))
            host.document.changed.connect(self._follow_edit)

    def manual_place(self) -> str:
        return "teaching.md#lessons" if self.list.isVisible() or self._dock.isVisible() else ""

    def take_over(self, other: Self) -> None:
        self.list.lessons = other.list.lessons
        if other.list.isVisible():
            self.show_list()
        elif guide := other.guide:
            self._prepare(guide.script.lesson, partial(self._attach_guide, step=guide.step))

    def show_list(self) -> None:
        self.list.read(partial(self._window.centre.setCurrentWidget, self.list))

    def _host_of(self, lesson: Lesson) -> LessonHost:
        return self._study_host if isinstance(lesson.market, Study) else self._market_host

    def _prepare(self, lesson: Lesson, then: Callable[[Script], None]) -> None:
        workspace = self._host_of(lesson).workspace
        page_titles = list(workspace.tabs | workspace.pages)
        self._shell.files.queue(partial(_prepared, lesson, page_titles), then)

    def start(self, lesson: Lesson) -> None:
        def begin_when_safe(script: Script) -> None:
            self._give_up_answer()
            self._host_of(lesson).workspace.files.when_safe(partial(self._begin, script))

        self._prepare(lesson, begin_when_safe)

    def _begin(self, script: Script) -> None:
        self._drop_guide()
        self._host_of(script.lesson).open(script.lesson.market)
        self._attach_guide(script, 0)

    def _attach_guide(self, script: Script, step: int) -> None:
        guide = LessonGuide(self._shell, script)
        self.guide = guide
        self._host = self._host_of(script.lesson)
        self._dock.setWidget(guide)
        guide.show()
        guide.turned.connect(partial(self._show_step, guide))
        guide.inputs.typed.connect(self._type)
        guide.check_wanted.connect(partial(self._check, guide))
        guide.answer_wanted.connect(partial(self._start_over, tr("Worked answer"), script.answer))
        guide.restart_wanted.connect(partial(self._start_over, tr("Start again"), script.lesson.market))
        guide.next_wanted.connect(partial(self._go_on_from, script.lesson))
        guide.close_wanted.connect(self._back_to_list)
        self._follow_edit()
        self._host.work_out()
        guide.turn_to(step)

    def _back_to_list(self) -> None:
        self._give_up_answer()
        self._drop_guide()
        self.show_list()

    def _give_up_answer(self) -> None:
        """An answer to the task is no unsaved work. Any other edit is."""
        document = self._host.document
        if not self.guide or document.path or not document.is_modified:
            return
        lesson = self.guide.script.lesson
        if not breach(lesson, document.content):
            self._host.open(lesson.market)

    def _follow_opening(self, host: LessonHost) -> None:
        """A lesson ends when something else is opened in place of its market."""
        if host is self._host:
            self._drop_guide()

    def _drop_guide(self) -> None:
        guide = self.guide
        self.guide = None
        self._place_guide()
        if guide:
            # An input that loses the focus would type its text into the next market.
            guide.inputs.blockSignals(True)
            guide.deleteLater()

    def _place_guide(self) -> None:
        is_host_in_sight = self._window.centre.currentWidget() is self._host.workspace
        guide = self.guide if is_host_in_sight else None
        self._dock.setVisible(guide is not None)
        self._shell.presenting.turn_guide = guide.turn_by if guide else None

    def _show_step(self, guide: LessonGuide) -> None:
        lesson = guide.script.lesson
        step = (*lesson.steps, lesson.task)[guide.step]
        workspace = self._host.workspace
        name = step.page or workspace.tab.name
        # Where a tab and a page have one name, a lesson means the tab.
        if name in workspace.tabs:
            workspace.show_tab(name)
        else:
            workspace.show_page(name)
        if step.hour:
            self._host.choose_period(step.hour - 1)
        self._place_guide()

    def _follow_edit(self) -> None:
        if self.guide:
            self.guide.inputs.follow(self._host.document.content)
            self.guide.show_verdict(None)

    def _type(self, cells: list[Cell], typed: str) -> None:
        document = self._host.document
        # A signal turns named tuples into plain ones.
        answer = with_typed(document.content, [Cell(*cell) for cell in cells], typed)
        document.edit(tr("Try an answer"), answer)
        self._host.work_out()

    def _start_over(self, label: str, market: Market) -> None:
        self._host.start_over(label, market)
        self._host.work_out()

    def _check(self, guide: LessonGuide) -> None:
        guide.inputs.finish_typing()
        self._window.menus.typing_must_end.emit()
        lesson = guide.script.lesson
        document = self._host.document
        checked_content = document.content

        def show(verdict: Verdict) -> None:
            if verdict.passed:
                self._progress.mark_passed(lesson)
            if self.guide is guide and document.content is checked_content:
                guide.show_verdict(verdict)

        self._host.worker.queue(partial(check, lesson, self._host.attempt()), show)

    def _go_on_from(self, lesson: Lesson) -> None:
        paths = [listed.path for listed in self.list.lessons]
        if lesson.path in paths[:-1]:
            self.start(self.list.lessons[paths.index(lesson.path) + 1])
        else:
            self._back_to_list()
