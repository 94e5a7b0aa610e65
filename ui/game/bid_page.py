"""The page on which somebody who plays alone bids."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QHeaderView

from mosim.faults import Place
from mosim.game.briefing import briefing, forecast_table, plant_table
from mosim.game.game import Game
from mosim.language import tr
from mosim.market.conditions import Condition
from mosim.market.rule_sets import RULE_SETS

from ..shell.page import EditPage
from ..shell.problems import ProblemList
from ..tables.fields_model import Fields
from ..tables.sheet_model import SheetModel
from ..tables.view import SheetView
from ..widgets.controls import label
from ..widgets.layouts import column, side_by_side, stacked
from .cards import GameTable, GameText
from .context import GameContext


def _latest_round(game: Game) -> int:
    return game.open_round or len(game.rounds)


def _briefing(game: Game) -> Sequence[str]:
    return briefing(game, _latest_round(game))


def _plants(game: Game) -> Fields:
    """Somebody who plays alone has the first seat."""
    return plant_table(game, game.seats[0], _latest_round(game))


def _forecast(game: Game) -> Fields:
    return forecast_table(game, _latest_round(game))


class _BidSheet(QFrame):
    def __init__(self, context: GameContext, key: str, title: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.model = SheetModel(context.shell, context.bid, key)
        self.view = SheetView(self.model)
        self.view.setAccessibleName(title)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setLayout(column(label(title, "heading"), self.view, margin=8))

    def show_columns(self, *keys: str) -> None:
        for index, sheet_column in enumerate(self.model.columns):
            self.view.setColumnHidden(index, sheet_column.key not in keys)


class BidPage(EditPage):
    def __init__(self, context: GameContext) -> None:
        super().__init__()
        self._context = context
        games = context.games
        self.bids = _BidSheet(context, "bids", tr("Your blocks"))
        self.terms = _BidSheet(context, "units", tr("Your minimum incomes"))
        self.problems = ProblemList(context.shell, context.bid)
        facts = stacked(
            (GameText(context, tr("Briefing"), games, _briefing), 8),
            (GameTable(context, tr("Your plants"), games, _plants), 6),
            (GameTable(context, tr("Forecast"), games, _forecast), 9),
        )
        sheets = stacked((self.bids, 5), (self.terms, 2))
        self.setLayout(column(side_by_side((facts, 6), (sheets, 5)), self.problems))
        self.problems.chosen.connect(self.reveal)
        context.bid.opened.connect(self._show_what_the_game_has)
        self._show_what_the_game_has()

    def _show_what_the_game_has(self) -> None:
        scenario = self._context.game.scenario
        flags = ("indivisible",) if RULE_SETS[scenario.rules].applies(Condition.INDIVISIBLE_BLOCKS) else ()
        self.bids.show_columns("unit", "period", "energy", "price", *flags)
        self.terms.show_columns("unit", "fixed", "variable")
        self.terms.setVisible(scenario.has_minimum_income)

    def finish_typing(self) -> None:
        self.bids.view.finish_typing()
        self.terms.view.finish_typing()

    def reveal(self, place: Place) -> None:
        sheet = self.terms if place.table == self.terms.model.key else self.bids
        # A fault of the whole sheet has no row.
        sheet.view.reveal(max(place.row, 0), place.column)
