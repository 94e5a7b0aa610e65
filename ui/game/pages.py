"""The game's pages, in the order of its sidebar."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from mosim.game import tables, team_tables
from mosim.game.briefing import briefing, forecast_table
from mosim.game.game import Game
from mosim.game.scenario import spoken
from mosim.language import N_, tr

from ..widgets import side_by_side, stacked
from .bid_page import BidPage
from .cards import Fields, GameChart, GameTable, GameText
from .draft import Draft
from .session import Session, Status


def _once_cleared(fields: Callable[[Game], Fields]) -> Callable[[Game], Fields]:
    return lambda game: fields(game) if game.rounds else ()


def _entry_table(status: Status) -> Fields:
    game, fields = status.game, tables.entry_table(status.game, status.entries)
    if status.number <= len(game.rounds):
        counted = tables.entry_table(game, game.rounds[status.number - 1].entries)[2]
        fields[2:] = [
            replace(counted, title=N_("What counted")),
            replace(fields[2], title=N_("If cleared again")),
        ]
    return fields


def _faults(status: Status) -> list[str]:
    lines = [
        f"{seat.name} \u2014 {line}"
        for seat, entry in zip(status.game.seats, status.entries, strict=True)
        for line in (*entry.errors, *entry.warnings)
    ]
    return lines or [
        tr("None so far. Give each team its own folder only: the rest holds everybody's secrets.")
    ]


def _submissions(session: Session, _: Draft) -> QWidget:
    return stacked(
        (GameTable(session, tr("Who has handed in"), session.status, _entry_table), 1),
        (GameText(session, tr("Faults"), session.status, _faults), 1),
    )


def _briefing(session: Session, _: Draft) -> QWidget:
    def told(game: Game) -> list[str]:
        return [spoken(game.scenario.about), *briefing(game, session.number)]

    def forecast(game: Game) -> Fields:
        return forecast_table(game, session.number)

    def megawatts(game: Game) -> Fields:
        return [field for field in forecast(game) if field.measure != "%"]

    chart = GameChart(session, tr("Demand and supply"), megawatts)
    return stacked(
        (GameText(session, tr("Briefing"), session.games, told), 2),
        (side_by_side((GameTable(session, tr("Forecast"), session.games, forecast), 1), (chart, 1)), 3),
    )


def _own_results(session: Session, _: Draft) -> QWidget:
    def own(title: str, fields: Callable[..., Fields]) -> QWidget:
        shown = _once_cleared(lambda game: fields(game, game.seats[0], session.cleared_number))
        return GameTable(session, title, session.games, shown)

    def verdict(game: Game) -> list[str]:
        if not game.rounds:
            return [tr("No round has been cleared yet.")]
        return team_tables.verdict(game, game.seats[0], session.cleared_number)

    return stacked(
        (GameText(session, tr("Summary"), session.games, verdict), 2),
        (own(tr("Your plants"), team_tables.result_table), 3),
        (own(tr("By hour"), team_tables.day_table), 4),
    )


def _leaderboard(session: Session, _: Draft) -> QWidget:
    return stacked(
        (GameTable(session, tr("Leaderboard"), session.games, tables.leaderboard), 1),
        (GameChart(session, tr("Total profit"), _once_cleared(tables.profit_table)), 1),
    )


def _debrief(session: Session, _: Draft) -> QWidget:
    def by_hour(game: Game) -> Fields:
        hours.heading.setText(tr("Price by hour in round {number}", number=session.cleared_number))
        return tables.hour_table(game, session.cleared_number)

    hours = GameChart(session, tr("Price by hour"), _once_cleared(by_hour))
    prices = GameChart(session, tr("Mean price by round"), _once_cleared(tables.price_table))
    markups = GameChart(session, tr("Mean mark-up over cost"), _once_cleared(tables.markup_table))
    welfare = GameChart(session, tr("Welfare lost"), _once_cleared(tables.welfare_table), has_bars=True)
    return stacked((side_by_side((prices, 1), (hours, 1)), 1), (side_by_side((markups, 1), (welfare, 1)), 1))


PAGES: dict[str, Callable[[Session, Draft], QWidget]] = {
    N_("Submissions"): _submissions,
    N_("Briefing"): _briefing,
    N_("Your bids"): BidPage,
    N_("Your results"): _own_results,
    N_("Leaderboard"): _leaderboard,
    N_("Debrief"): _debrief,
}
ALONE = ("Your bids", "Your results")
IN_CLASS = ("Submissions", "Briefing")
