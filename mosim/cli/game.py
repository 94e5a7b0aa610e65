"""The `mosim game` commands."""

from collections.abc import Sequence
from pathlib import Path

import click

from ..faults import Fault, refusal
from ..game import folders, tables
from ..game.briefing import round_title
from ..game.computers import COMPUTERS
from ..game.game import Game, HandIn
from ..game.play import new_game, play_round, round_to_play
from ..game.publishing import publish
from ..game.scenario_file import read_scenario, shipped
from ..game.store import load_game
from ..game.submissions import entries
from ..language import N_, tr
from .options import FILE
from .printing import print_faults, print_fields, print_json

_folder = click.argument("folder", type=FILE)


@click.group(help=N_("Run a classroom game in a folder."))
def game() -> None:
    pass


@game.command(help=N_("Start a game, and write each team its first workbook."))
@_folder
@click.option(
    "--scenario", metavar="NAME|FILE", default="pool", help=N_("pool, wind, income, or a TOML file.")
)
@click.option("--team", "teams", metavar="NAME", multiple=True, required=True, help=N_("Once for each team."))
@click.option(
    "--computer",
    "computers",
    type=click.Choice(list(COMPUTERS)),
    multiple=True,
    help=N_("Who fills the empty seats. Several kinds take turns."),
)
def new(folder: Path, scenario: str, teams: Sequence[str], computers: Sequence[str]) -> None:
    made, unwritten = new_game(read_scenario(_scenario_path(scenario)), folder, teams, computers)
    click.echo(round_title(made, 1))
    for seat in made.teams:
        click.echo(f"  {folders.team_folder(made, seat)}")
    click.echo(tr("Give each team its own folder only. The rest holds everybody's costs and bids."))
    _print_unwritten(unwritten)


@game.command(help=N_("Say who has handed in, and list each book's faults."))
@_folder
@click.option(
    "--round", "number", type=int, metavar="N", help=N_("Look at the workbooks of an earlier round.")
)
def status(folder: Path, number: int | None) -> None:
    loaded = load_game(folder)
    if number is None and loaded.open_round is None:
        click.echo(tr("The game is over: all its rounds are cleared."))
    else:
        number = round_to_play(loaded, number)
        _print_entries(loaded, number, entries(loaded, number))


@game.command("round", help=N_("Clear the open round, and write the reports and the next workbooks."))
@_folder
@click.option("--again", "number", type=int, metavar="N", help=N_("Clear round N again, from its workbooks."))
def round_(folder: Path, number: int | None) -> None:
    if number is not None and number == load_game(folder).open_round:
        raise refusal(folder, tr("Round {number} has not been cleared yet.", number=number))
    played, unwritten = play_round(folder, number)
    number = number or len(played.rounds)
    _print_entries(played, number, played.rounds[number - 1].entries)
    for fields in (tables.hour_table(played, number), tables.leaderboard(played)):
        click.echo()
        print_fields(fields)
    _print_unwritten(unwritten)


@game.command(help=N_("Print the leaderboard, and write the debrief and every report again."))
@_folder
@click.option("--json", "as_json", is_flag=True, help=N_("Print the results as one JSON object."))
def report(folder: Path, as_json: bool) -> None:
    loaded, unwritten = publish(load_game(folder))
    _print_unwritten(unwritten)
    if as_json:
        print_json({"rounds": _figures(loaded)})
    elif not loaded.rounds:
        click.echo(tr("No round has been cleared yet."))
    else:
        _, welfare_lost, *_ = tables.welfare_table(loaded)
        for fields in (tables.leaderboard(loaded), [*tables.price_table(loaded), welfare_lost]):
            print_fields(fields)
            click.echo()
        click.echo(tr("The debrief, with its charts, is {path}.", path=str(folders.debrief_path(loaded))))


def _scenario_path(name_or_file: str) -> Path:
    paths = shipped()
    if name_or_file in paths:
        return paths[name_or_file]
    if not Path(name_or_file).suffix:
        message = tr("There is no such scenario. Name a file, or one of: {names}.", names=", ".join(paths))
        raise refusal(name_or_file, message)
    return Path(name_or_file)


def _figures(loaded: Game) -> list[dict[str, object]]:
    return [
        {
            "prices": played.trade.prices,
            "competitive_prices": played.competitive.prices,
            "welfare_lost": round(played.competitive.welfare - played.trade.welfare, 2),
            "teams": {
                seat.name: {"standing": entry.standing, "profit": round(played.trade.profit(seat), 2)}
                for seat, entry in zip(loaded.seats, played.entries, strict=True)
            },
        }
        for played in loaded.rounds
    ]


def _print_entries(loaded: Game, number: int, found: Sequence[HandIn]) -> None:
    click.echo(f"{round_title(loaded, number)}\n")
    print_fields(tables.entry_table(loaded, found))
    for seat, entry in zip(loaded.seats, found, strict=True):
        if lines := [*entry.errors, *entry.warnings]:
            click.echo(f"\n{seat.name}")
            for line in lines:
                click.echo(f"  {line}")


def _print_unwritten(unwritten: Sequence[Fault]) -> None:
    print_faults(unwritten)
    if unwritten:
        click.echo(tr("The game is saved. 'mosim game report' writes the missing files."), err=True)
