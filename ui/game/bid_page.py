"""The page on which somebody who plays alone bids."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QHeaderView, QWidget

from mosim.faults import Fault, Place
from mosim.game.briefing import briefing, forecast_table, plant_table
from mosim.game.game import Game
from mosim.language import tr
from mosim.market.conditions import Condition
from mosim.market.rule_sets import RULE_SETS

from ..problems import Problems
from ..tables.book_model import BookModel
from ..tables.view import SheetView
from ..widgets import column, label, side_by_side, stacked
from .cards import GameTable, GameText
from .draft import Draft
from .session import Session


def _last(game: Game) -> int:
    return game.open_round or len(game.rounds)


class DraftProblems(Problems):
    def __init__(self, session: Session, draft: Draft) -> None:
        self._draft = draft
        super().__init__(session.desk)
        draft.checked.connect(self._refresh)

    def found(self) -> tuple[Sequence[Fault], Sequence[Fault]]:
        return (), self._draft.faults


class _Sheet(QFrame):
    def __init__(self, session: Session, draft: Draft, key: str, title: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.model = BookModel(session.desk, key, draft.source)
        self.view = SheetView(self.model)
        self.view.setAccessibleName(title)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setLayout(column(label(title, "heading"), self.view, margin=8))

    def show_columns(self, *keys: str) -> None:
        for index, own in enumerate(self.model.columns):
            self.view.setColumnHidden(index, own.key not in keys)


class BidPage(QWidget):
    def __init__(self, session: Session, draft: Draft) -> None:
        super().__init__()
        self._session, games = session, session.games
        self.bids = _Sheet(session, draft, "bids", tr("Your blocks"))
        self.terms = _Sheet(session, draft, "units", tr("Your minimum incomes"))
        self.problems = DraftProblems(session, draft)
        facts = stacked(
            (GameText(session, tr("Briefing"), games, lambda game: briefing(game, _last(game))), 8),
            (GameTable(session, tr("Your plants"), games, lambda g: plant_table(g, g.seats[0], _last(g))), 6),
            (GameTable(session, tr("Forecast"), games, lambda game: forecast_table(game, _last(game))), 9),
        )
        sheets = stacked((self.bids, 5), (self.terms, 2))
        self.setLayout(column(side_by_side((facts, 6), (sheets, 5)), self.problems))
        self.problems.chosen.connect(self._reveal)
        draft.opened.connect(self._lay_out)
        self._lay_out()

    def _lay_out(self) -> None:
        scenario = self._session.game.scenario
        flags = ("indivisible",) if RULE_SETS[scenario.rules].applies(Condition.INDIVISIBLE_BLOCKS) else ()
        self.bids.show_columns("unit", "period", "energy", "price", *flags)
        self.terms.show_columns("unit", "fixed", "variable")
        self.terms.setVisible(scenario.has_minimum_income)

    def _reveal(self, place: Place) -> None:
        sheet = self.terms if place.table == "units" else self.bids
        keys = [own.key for own in sheet.model.columns]
        sheet.view.go_to_data(max(place.row, 0), keys.index(place.column) if place.column in keys else 0)
        sheet.view.setFocus()
