"""One lesson's steps and task, beside the charts."""

from html import escape

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QLabel, QScrollArea, QWidget

from mosim.language import localised, tr
from mosim.lessons.script import Script
from mosim.lessons.task import Verdict

from ..shell.context import ShellContext
from ..widgets.controls import button, label
from ..widgets.layouts import column, holder, row
from ..widgets.text_size import follow_text_size, scaled
from .inputs import TaskInputs

_LAYOUT_DELAY = 50
"""Milliseconds. A part that has just been shown has no place to scroll to until it is laid out."""
_WIDTH = 360
"""Pixels, at the usual text size."""
_SHARE_OF_WINDOW = 0.3
_MARGIN = 12


def _prose(text: str = "", style: str = "") -> QLabel:
    made = label(text, style, wraps=True)
    made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return made


class LessonGuide(QFrame):
    turned = Signal()
    check_wanted = Signal()
    answer_wanted = Signal()
    restart_wanted = Signal()
    next_wanted = Signal()
    close_wanted = Signal()

    def __init__(self, shell: ShellContext, script: Script) -> None:
        super().__init__()
        self._shell = shell
        self.script = script
        self.step = 0
        self.setObjectName("guide")

        self.place = label(style="muted")
        self.text = _prose(style="prose")
        self.inputs = TaskInputs(script.lesson)
        self.verdict = _prose()
        self.verdict.setTextFormat(Qt.TextFormat.RichText)
        self.hint = _prose(script.hint, "aside")
        self.solution = _prose(script.solution, "aside")

        self.back = button(tr("Back"), lambda: self.turn_to(self.step - 1))
        self.forward = button(tr("Next"), lambda: self.turn_to(self.step + 1))
        self.check = button(tr("Check"), self.check_wanted.emit)
        self.onward = button(tr("Next lesson"), self.next_wanted.emit)
        for main_button in (self.forward, self.check, self.onward):
            main_button.setObjectName("primary")
        self.give_hint = button(tr("Hint"), lambda: self._bring_into_sight(self.hint))
        self.give_answer = button(tr("Worked answer"), self._give_answer)
        self.restart = button(tr("Start again"), self.restart_wanted.emit)
        self.leave = button(tr("Close the lesson"), self.close_wanted.emit)

        self._task = QWidget()
        self._scroll = QScrollArea(widgetResizable=True)
        self._lay_out()
        shell.window.installEventFilter(self)
        follow_text_size(self, self._fit_width)

    def _lay_out(self) -> None:
        helps = row(self.check, self.give_hint, self.give_answer)
        self._button_rows = [helps]
        self._task.setLayout(column(self.inputs, helps, self.verdict, self.hint, self.solution))
        body = column(self.text, self._task, None)
        body.setSpacing(12)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setWidget(holder(body))
        title = label(localised(self.script.lesson.title), "figure", wraps=True)
        turns = row(self.back, None, self.forward, self.onward)
        ways_out = row(self.restart, self.leave)
        self._button_rows += [turns, ways_out]
        self.setLayout(column(title, self.place, self._scroll, turns, ways_out, margin=_MARGIN))
        for part in (self.verdict, self.hint, self.solution, self.onward):
            part.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit_width()
        return False

    def _fit_width(self) -> None:
        """Leave most of the window to the charts. Buttons that do not fit a row are stacked."""
        width = min(scaled(_WIDTH), round(self._shell.window.width() * _SHARE_OF_WINDOW))
        self.setFixedWidth(width)
        room = width - 2 * _MARGIN - self._scroll.verticalScrollBar().sizeHint().width()
        directions = QBoxLayout.Direction
        for buttons in self._button_rows:
            buttons.setDirection(directions.LeftToRight)
            if buttons.sizeHint().width() > room:
                buttons.setDirection(directions.TopToBottom)

    def turn_by(self, by: int) -> None:
        """Stop at the first step and at the task."""
        step = self.step + by
        if 0 <= step <= len(self.script.steps):
            self.turn_to(step)

    def turn_to(self, step: int) -> None:
        """The step after the last is the task."""
        steps = self.script.steps
        self.step = step
        is_task = step >= len(steps)
        if is_task:
            self.place.setText(tr("Your task"))
            self.text.setText(self.script.task)
        else:
            self.place.setText(tr("Step {step} of {steps}", step=step + 1, steps=len(steps)))
            self.text.setText(steps[step])
        self.back.setEnabled(step > 0)
        self._task.setVisible(is_task)
        self.forward.setVisible(not is_task)
        self._scroll.verticalScrollBar().setValue(0)
        self.turned.emit()
        if not is_task:
            self.forward.setFocus()
        elif self.inputs.editors:
            self.inputs.editors[0].widget.setFocus(Qt.FocusReason.TabFocusReason)

    def _bring_into_sight(self, part: QWidget) -> None:
        part.show()
        QTimer.singleShot(_LAYOUT_DELAY, self, lambda: self._scroll.ensureWidgetVisible(part))

    def _give_answer(self) -> None:
        self.hint.hide()
        self._bring_into_sight(self.solution)
        self.answer_wanted.emit()

    def show_verdict(self, verdict: Verdict | None) -> None:
        self.onward.setVisible(bool(verdict and verdict.passed))
        self._fit_width()
        if verdict is None:
            self.verdict.hide()
            return
        theme = self._shell.theme
        tick = f"<b style='color: {theme.accent}'>✓</b>"
        cross = f"<b style='color: {theme.error}'>✗</b>"
        rows = [
            f"<tr><td>{tick if is_met else cross}</td><td>{escape(words)}</td></tr>"
            for is_met, words in verdict.lines
        ]
        head = tr("Passed.") if verdict.passed else tr("Not yet.")
        self.verdict.setText(f"<b>{head}</b><table cellspacing=4>{''.join(rows)}</table>")
        self._bring_into_sight(self.verdict)
