"""The game's pages, in the order of its sidebar."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from mosim.game import tables, team_tables
from mosim.game.briefing import briefing, forecast_table
from mosim.game.game import Game, Seat
from mosim.language import N_, localised, tr

from ..shell.page import Tab
from ..tables.fields_model import Fields
from ..widgets.layouts import side_by_side, stacked
from .bid_page import BidPage
from .cards import GameChart, GameTable, GameText
from .context import GameContext, RoundStatus


def _once_cleared(fields: Callable[[Game], Fields]) -> Callable[[Game], Fields]:
    return lambda game: fields(game) if game.rounds else ()


def _entry_table(status: RoundStatus) -> Fields:
    """For a round that is cleared already, what counted then stands beside what would count now."""
    game = status.game
    team, submission, counts = tables.entry_table(game, status.entries)
    if status.number > len(game.rounds):
        return [team, submission, counts]
    _, _, counted = tables.entry_table(game, game.rounds[status.number - 1].entries)
    return [
        team,
        submission,
        replace(counted, title=N_("What counted")),
        replace(counts, title=N_("If cleared again")),
    ]


def _faults(status: RoundStatus) -> list[str]:
    lines = [
        f"{seat.name} \N{EM DASH} {line}"
        for seat, entry in zip(status.game.seats, status.entries, strict=True)
        for line in (*entry.errors, *entry.warnings)
    ]
    if lines:
        return lines
    return [tr("None so far. Give each team its own folder only: the rest holds everybody's secrets.")]


def _submissions(context: GameContext) -> QWidget:
    return stacked(
        (GameTable(context, tr("Who has handed in"), context.status, _entry_table), 1),
        (GameText(context, tr("Faults"), context.status, _faults), 1),
    )


def _briefing(context: GameContext) -> QWidget:
    def told(game: Game) -> list[str]:
        return [localised(game.scenario.about), *briefing(game, context.number)]

    def forecast(game: Game) -> Fields:
        return forecast_table(game, context.number)

    def megawatts(game: Game) -> Fields:
        return [field for field in forecast(game) if field.measure != "%"]

    text = GameText(context, tr("Briefing"), context.games, told)
    table = GameTable(context, tr("Forecast"), context.games, forecast)
    chart = GameChart(context, tr("Demand and supply"), megawatts)
    below = side_by_side((table, 1), (chart, 1))
    return stacked((text, 2), (below, 3))


def _own_results(context: GameContext) -> QWidget:
    """Somebody who plays alone has the first seat."""

    def table(title: str, fields: Callable[[Game, Seat, int], Fields]) -> QWidget:
        shown = _once_cleared(lambda game: fields(game, game.seats[0], context.cleared_number))
        return GameTable(context, title, context.games, shown)

    def verdict(game: Game) -> list[str]:
        if not game.rounds:
            return [tr("No round has been cleared yet.")]
        return team_tables.verdict(game, game.seats[0], context.cleared_number)

    return stacked(
        (GameText(context, tr("Summary"), context.games, verdict), 2),
        (table(tr("Your plants"), team_tables.result_table), 3),
        (table(tr("By hour"), team_tables.day_table), 4),
    )


def _leaderboard(context: GameContext) -> QWidget:
    def places(game: Game) -> Fields:
        # What a team would make by bidding its costs is a hint of those costs.
        secret = "Competitive profit" if context.keeps_secrets else None
        return [field for field in tables.leaderboard(game) if field.title != secret]

    return stacked(
        (GameTable(context, tr("Leaderboard"), context.games, places), 1),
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
    above = side_by_side((prices, 1), (hours, 1))
    below = side_by_side((markups, 1), (welfare, 1))
    return stacked((above, 1), (below, 1))


SUBMISSIONS = Tab(N_("Submissions"), _submissions)
BRIEFING = Tab(N_("Briefing"), _briefing)
YOUR_BIDS: Tab[GameContext] = Tab(N_("Your bids"), BidPage, sheets=("bids", "units"))
YOUR_RESULTS = Tab(N_("Your results"), _own_results)
LEADERBOARD = Tab(N_("Leaderboard"), _leaderboard)
DEBRIEF = Tab(N_("Debrief"), _debrief)

PAGES = (SUBMISSIONS, BRIEFING, YOUR_BIDS, YOUR_RESULTS, LEADERBOARD, DEBRIEF)
ONLY_ALONE = (YOUR_BIDS, YOUR_RESULTS)
ONLY_IN_CLASS = (SUBMISSIONS, BRIEFING)
SECRET = (SUBMISSIONS, DEBRIEF)
"""The faults of a workbook quote its bids, and the mark-ups give the costs away."""
