"""Present the window itself to an audience: any page, worked by keys, a clicker or the mouse."""

from collections.abc import Callable
from functools import partial
from operator import methodcaller
from typing import Self

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from mosim.language import N_, tr

from ..market.workspace import MarketWorkspace
from ..shell.card import AnyCard
from ..shell.commands import Command
from ..shell.window import Window
from ..shell.workspace import AnyWorkspace, Workspace
from ..widgets.controls import ElidedLabel, label
from ..widgets.text_size import font_at, text_percent
from .enlarger import Enlarger, cards_of
from .full_screen import FullScreen, Placement
from .keys import PresentationKeys
from .marks import MarksBar
from .repair_steps import RepairSteps
from .strip import PresentationStrip

_SMALL_TYPE = 0.7
"""The strip and the hints are for the lecturer, and not for the back row."""
_CAPTION_LINES = 3
"""So many lines are kept free, or the chart would jump from step to step."""


class Presentation(QObject):
    def __init__(self, window: Window, market: MarketWorkspace) -> None:
        super().__init__(window)
        self._window = window
        self._market = market
        self._state = window.shell.presenting
        self._full_screen = FullScreen(window)
        self._focus_before: QWidget | None = None
        self._wants_large = False
        """Stays on over a tab that has no card to enlarge."""
        self.enlarger = Enlarger(self)
        self._steps = RepairSteps(market, self.enlarger)
        self._keys = PresentationKeys(window, self._commands(), self._escape)

        self.action = window.menus.new_action(N_("&Present"), self.toggle, "F11")
        leave = QAction(tr("Leave"), self)
        leave.triggered.connect(self.end)
        pin = QAction(tr("Pin"), self)
        pin.triggered.connect(market.context.pin)
        self.strip = PresentationStrip(window, leave, market.what_if_action, pin)
        self.strip.hide()
        window.addToolBarBreak()
        window.addToolBar(self.strip)
        self.marks = MarksBar(market)
        window.addToolBarBreak()
        window.addToolBar(self.marks)
        self.hint = ElidedLabel(style="hint")
        window.statusBar().addWidget(self.hint, 1)
        self.hint.hide()
        self.caption = label(style="caption", wraps=True)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)

        self.strip.pages.chosen.connect(self._show_page)
        self.strip.cards.aboutToShow.connect(self._list_cards)
        self.strip.menus.aboutToShow.connect(self._list_menus)
        self._steps.moved.connect(self._tell_step)
        self.enlarger.changed.connect(self._tell_step)
        self.enlarger.card_hidden.connect(self._follow_turn, Qt.ConnectionType.QueuedConnection)
        self._state.changed.connect(self._describe)
        window.shell.restyled.connect(self._follow_text_size)
        self._keys.focus_moved.connect(self._show_toolbar_in_use)
        window.centre.currentChanged.connect(self._follow_turn)
        market.context.results.changed.connect(self._describe)
        for workspace in window.workspaces:
            workspace.turned.connect(self._follow_turn)

    def _commands(self) -> dict[str, Callable[[], object]]:
        return {
            "PgDown": partial(self._turn, 1),
            "Space": partial(self._turn, 1),
            "PgUp": partial(self._turn, -1),
            "Backspace": partial(self._turn, -1),
            "Right": partial(self._run, Command.NEXT_PERIOD),
            "Left": partial(self._run, Command.PREVIOUS_PERIOD),
            "Down": partial(self._move_steps, methodcaller("step", 1)),
            "Up": partial(self._move_steps, methodcaller("step", -1)),
            "F7": partial(self._move_steps, methodcaller("jump", 1)),
            "Shift+F7": partial(self._move_steps, methodcaller("jump", -1)),
            "Home": partial(self._move_steps, methodcaller("go_to_first")),
            "End": partial(self._move_steps, methodcaller("go_to_last")),
            "F4": self._toggle_enlarged,
        }

    def manual_place(self) -> str:
        return "teaching.md#presenting" if self._state.is_on else ""

    def take_over(self, other: Self) -> None:
        if other._state.is_on:
            self.begin(other._full_screen.before, other._window.appearance.text_size)

    @property
    def _workspace(self) -> AnyWorkspace | None:
        """None on the start page and the list of lessons."""
        front = self._window.centre.currentWidget()
        return front if isinstance(front, Workspace) else None

    @property
    def _tab(self) -> QWidget | None:
        return self._workspace.stack.currentWidget() if self._workspace else None

    def toggle(self) -> None:
        if self._state.is_on:
            self.end()
        else:
            self.begin()

    def begin(self, before: Placement | None = None, text_size: int = 0) -> None:
        window = self._window
        self._focus_before = window.focusWidget()
        # First, so that whatever is not for an audience is covered before the screen fills.
        self._state.switch(True)
        self._full_screen.enter(before, text_size)
        window.statusBar().clearMessage()
        self.strip.show()
        self.hint.show()
        self._keys.switch(True)
        self._take_the_keys()
        clearing = self._market.context.clearing
        is_waiting = clearing.is_stale and not clearing.is_live and not self._market.document.has_errors
        if self._workspace is self._market and is_waiting:
            clearing.clear()

    def end(self) -> None:
        window = self._window
        self._show_large(None)
        self._keys.switch(False)
        self.strip.hide()
        # The status bar shows its widgets again when a message ends, so the hint must have nothing to say.
        self.hint.clear()
        self.hint.hide()
        self._state.switch(False)
        self._full_screen.leave()
        # The widget may have been deleted since.
        if self._focus_before in window.findChildren(QWidget) and self._focus_before.isVisible():
            self._focus_before.setFocus()

    def _escape(self) -> None:
        if self.enlarger.card:
            self._show_large(None)
        else:
            self.end()

    def _take_the_keys(self) -> None:
        """A table or a slider that has the focus would keep the arrows."""
        self._window.centre.setFocus()

    def _show_toolbar_in_use(self) -> None:
        """A key can send the focus to the search box, which then has to be seen."""
        focus = QApplication.focusWidget()
        # The box's list and a dialog take the focus only for a while.
        if focus and focus.window() is self._window and (toolbar := self._market.toolbar):
            toolbar.setVisible(toolbar.isAncestorOf(focus))

    def _run(self, command: Command) -> None:
        if self._workspace:
            self._window.menus.shared[command].trigger()

    def _show_page(self, title: str) -> None:
        if workspace := self._workspace:
            self._window.menus.typing_must_end.emit()
            workspace.show_page(title)
            self._take_the_keys()

    def _turn(self, by: int) -> None:
        """Go to a lesson's next step, or else to the next enlarged card, or else to the next tab."""
        self._window.menus.typing_must_end.emit()
        if self._state.turn_guide:
            self._state.turn_guide(by)
            return
        cards = self._cards()
        place = cards.index(self.enlarger.card) + by if self.enlarger.card in cards else -1
        if not 0 <= place < len(cards):
            self._run(Command.NEXT_TAB if by > 0 else Command.PREVIOUS_TAB)
            cards = self._cards()
            place = 0 if by > 0 else -1
        if cards and self._wants_large:
            self._show_large(cards[place])
        self._take_the_keys()

    def _move_steps(self, move: Callable[[object], object]) -> None:
        if self._workspace is self._market and (player := self._steps.player()):
            move(player)
            self._take_the_keys()

    def _cards(self) -> list[AnyCard]:
        return cards_of(self._tab) if self._tab else []

    def _toggle_enlarged(self) -> None:
        """Enlarge the card under the pointer, or else the one with the focus, or else the first."""
        cards = self._cards()
        focus = self._window.focusWidget()
        pointed_at = [card for card in cards if card.underMouse()]
        focused = [card for card in cards if focus and card.isAncestorOf(focus)]
        if self.enlarger.card:
            self._show_large(None)
        elif cards:
            self._show_large([*pointed_at, *focused, *cards][0])

    def _show_large(self, card: AnyCard | None) -> None:
        self._wants_large = card is not None
        if card and self._tab:
            self.enlarger.enlarge(card, self._tab)
        else:
            self.enlarger.restore()
        self._take_the_keys()
        self._describe()

    def _follow_turn(self) -> None:
        if not self._state.is_on:
            return
        cards = self._cards()
        if self.enlarger.card not in cards:
            self.enlarger.restore()
            if cards and self._wants_large:
                self._show_large(cards[0])
        self._describe()

    def _list_cards(self) -> None:
        menu = self.strip.cards
        menu.clear()
        for card in (None, *self._cards()):
            title = card.heading.text() if card else tr("The whole page")
            action = menu.addAction(title.replace("&", "&&"), partial(self._show_large, card))
            action.setCheckable(True)
            action.setChecked(card is self.enlarger.card)

    def _list_menus(self) -> None:
        self.strip.menus.addActions(self._window.menuBar().actions())

    def _tell_step(self) -> None:
        """The story of a step stands under the enlarged chart that shows it."""
        card = self.enlarger.card
        words = self._steps.caption()
        self.caption.setText(words)
        if card and words:
            card.body.addWidget(self.caption)
            self.caption.setMinimumHeight(_CAPTION_LINES * card.fontMetrics().lineSpacing())
        self.caption.setVisible(bool(card and words))

    def _follow_text_size(self) -> None:
        points = font_at(max(text_percent() * _SMALL_TYPE, 100)).pointSizeF()
        small = f"* {{ font-size: {points}pt; }}" if self._state.is_on else ""
        for bar in (self.strip, self._window.statusBar()):
            if bar.styleSheet() != small:
                bar.setStyleSheet(small)
        self.enlarger.follow_text_size()

    def _describe(self) -> None:
        """Bring the strip and the hints into line with what is in sight."""
        is_market = self._workspace is self._market
        # A headline gives the figures of the final result, which a chart of a step would contradict.
        hides_headline = is_market and self.enlarger.card is not None
        self._market.headline.setVisible(not hides_headline)
        self.marks.setVisible(hides_headline)
        if not self._state.is_on:
            return
        workspace = self._workspace
        titles = workspace.offered_titles() if workspace else []
        self.strip.offer(titles, workspace.page.title if workspace else "", is_market)
        hints = []
        if workspace:
            hints.append(tr("PgDown next"))
            if Command.NEXT_PERIOD in workspace.handlers():
                hints.append(tr("← → hour"))
            if is_market:
                hints += [*self._steps.hints(), tr("Ctrl+W what if"), tr("Ctrl+P pin")]
            if self._cards() and not self.enlarger.card:
                hints.append(tr("F4 enlarge"))
        hints.append(tr("Esc whole page") if self.enlarger.card else tr("Esc leave"))
        self.hint.setText("   ·   ".join(hints))
