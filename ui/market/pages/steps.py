"""From simple matching to the final result: step by step where the rules repair, or else at one go."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget

from mosim.language import N_
from mosim.result import Result

from ...shell.page import Tab
from ..context import MarketContext
from .condition_effects import EffectsView
from .repair import NEXT_JUMP_KEY, PREVIOUS_JUMP_KEY, RepairView
from .suiting import of_result

_ALL_THE_WAY = 10**9


class StepsPage(QStackedWidget):
    """Where there are no steps, its methods move through the orders that make the difference."""

    moved = Signal()
    """The caption may have changed."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self.repair = RepairView(context)
        self.effects = EffectsView(context)
        self.addWidget(self.repair)
        self.addWidget(self.effects)
        for key, by in ((NEXT_JUMP_KEY, 1), (PREVIOUS_JUMP_KEY, -1)):
            QShortcut(QKeySequence(key), self).activated.connect(partial(self.jump, by))
        context.results.changed.connect(self._follow_result)
        table = self.effects.table
        for signal in (
            self.currentChanged,
            self.repair.steps.frames.changed,
            table.view.selectionModel().selectionChanged,
            table.model.modelReset,
            table.model.dataChanged,
        ):
            signal.connect(self.moved)
        self._follow_result()

    @property
    def _view(self) -> RepairView | EffectsView:
        result = self._context.results.result
        return self.effects if result and result.settings.rule_set.optimises else self.repair

    def _follow_result(self) -> None:
        self.setCurrentWidget(self._view)

    def caption(self) -> str:
        """Return the chosen step, or the chosen order, in words."""
        return self._view.caption()

    def step(self, by: int) -> None:
        self._view.step(by)

    def jump(self, by: int) -> None:
        """Go to the next withdrawal, or with -1 to the previous one. If there is none, go to that end."""
        self._view.jump(by)

    def go_to_first(self) -> None:
        self.step(-_ALL_THE_WAY)

    def go_to_last(self) -> None:
        self.step(_ALL_THE_WAY)


def _may_differ_from_simple_matching(result: Result) -> bool:
    auction = result.auction
    states_any = auction.has_conditions.any() or auction.blocks.minimum.any() or len(auction.orders)
    return bool(result.settings.rule_set.conditions and states_any)


STEPS = Tab(
    N_("Steps"),
    StepsPage,
    manual="steps-and-compare.md#steps",
    suits=of_result(_may_differ_from_simple_matching),
)
