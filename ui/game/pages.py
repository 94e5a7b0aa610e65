"""The game's pages, in the order of its sidebar."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from mosim.game import tables, team_tables
from mosim.game.briefing import briefing, forecast_table
from mosim.game.game import Game
from mosim.game.scenario import spoken
from mosim.language import N_, tr

from ..shell.page import Page
from ..widgets.layouts import side_by_side, stacked
from .bid_page import BidPage
from .cards import Fields, GameChart, GameTable, GameText
from .context import GameContext, Status


def _once_cleared(fields: Callable[[Game], Fields]) -> Callable[[Game], Fields]:
    return lambda game: fields(game) if game.rounds else ()


def _entry_table(status: Status) -> Fields:
    game = status.game
    fields = tables.entry_table(status.game, status.entries)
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


def _submissions(context: GameContext) -> QWidget:
    return stacked(
        (GameTable(context, tr("Who has handed in"), context.status, _entry_table), 1),
        (GameText(context, tr("Faults"), context.status, _faults), 1),
    )


def _briefing(context: GameContext) -> QWidget:
    def told(game: Game) -> list[str]:
        return [spoken(game.scenario.about), *briefing(game, context.number)]

    def forecast(game: Game) -> Fields:
        return forecast_table(game, context.number)

    def megawatts(game: Game) -> Fields:
        return [field for field in forecast(game) if field.measure != "%"]

    chart = GameChart(context, tr("Demand and supply"), megawatts)
    return stacked(
        (GameText(context, tr("Briefing"), context.games, told), 2),
        (side_by_side((GameTable(context, tr("Forecast"), context.games, forecast), 1), (chart, 1)), 3),
    )


def _own_results(context: GameContext) -> QWidget:
    def own(title: str, fields: Callable[..., Fields]) -> QWidget:
        shown = _once_cleared(lambda game: fields(game, game.seats[0], context.cleared_number))
        return GameTable(context, title, context.games, shown)

    def verdict(game: Game) -> list[str]:
        if not game.rounds:
            return [tr("No round has been cleared yet.")]
        return team_tables.verdict(game, game.seats[0], context.cleared_number)

    return stacked(
        (GameText(context, tr("Summary"), context.games, verdict), 2),
        (own(tr("Your plants"), team_tables.result_table), 3),
        (own(tr("By hour"), team_tables.day_table), 4),
    )


def _leaderboard(context: GameContext) -> QWidget:
    return stacked(
        (GameTable(context, tr("Leaderboard"), context.games, tables.leaderboard), 1),
        (GameChart(context, tr("Total profit"), _once_cleared(tables.profit_table)), 1),
    )


def _debrief(context: GameContext) -> QWidget:
    def by_hour(game: Game) -> Fields:
        hours.heading.setText(tr("Price by hour in round {number}", number=context.cleared_number))
        return tables.hour_table(game, context.cleared_number)

    hours = GameChart(context, tr("Price by hour"), _once_cleared(by_hour))
    prices = GameChart(context, tr("Mean price by round"), _once_cleared(tables.price_table))
    markups = GameChart(context, tr("Mean mark-up over cost"), _once_cleared(tables.markup_table))
    welfare = GameChart(context, tr("Welfare lost"), _once_cleared(tables.welfare_table), has_bars=True)
    return stacked((side_by_side((prices, 1), (hours, 1)), 1), (side_by_side((markups, 1), (welfare, 1)), 1))


PAGES: tuple[Page[GameContext], ...] = (
    Page(N_("Submissions"), _submissions),
    Page(N_("Briefing"), _briefing),
    Page(N_("Your bids"), BidPage, sheets=("bids", "units")),
    Page(N_("Your results"), _own_results),
    Page(N_("Leaderboard"), _leaderboard),
    Page(N_("Debrief"), _debrief),
)
ALONE = ("Your bids", "Your results")
IN_CLASS = ("Submissions", "Briefing")
