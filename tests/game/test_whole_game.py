"""Five rounds with six teams, through real workbooks and the commands."""

import json
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import mosim
from mosim.cli.commands import mosim as commands
from mosim.files.book_writer import save_book
from mosim.game import folders
from mosim.game.bids import Bid
from mosim.game.game import Truth
from mosim.game.publishing import publish
from mosim.game.store import load_game
from tests.game.games import cells_of, fill_in, start

TEAMS = ("Amperes", "Búhos", "=Coulombs", "Dynamos", "Electrons", "Farads")


def run(*words):
    done = CliRunner().invoke(
        commands, ["--language", "en", "game", *map(str, words)], catch_exceptions=False
    )
    assert done.exit_code == 0, done.output
    return done.output


def markup(seat, number):
    return 3.13 * seat.number + 0.71 * number


def locked(patch, path):
    """As on Windows, where a workbook that Excel has open cannot be replaced."""
    move = Path.replace

    def unless_open(source, target):
        if target == path.resolve():
            raise PermissionError
        return move(source, target)

    patch.setattr(Path, "replace", unless_open)


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    """Return the finished game, and what the commands printed along the way."""
    folder, said = tmp_path_factory.mktemp("class"), {}
    game = start(folder, TEAMS)
    amperes, buhos, coulombs, dynamos, electrons, farads = game.seats

    def all_bid(number, *but):
        for seat in game.seats:
            if seat not in but:
                fill_in(game, seat, number, markup(seat, number))

    # One team works in mosim instead of Excel.
    all_bid(1, farads)
    book = mosim.load(path := folders.bids_path(game, farads, 1))
    save_book(book.with_table(book.bids.with_cells("price", [0], [0.37])), path)
    run("round", folder)

    all_bid(2, buhos, coulombs)
    fill_in(game, coulombs, 2, 9, Bids_F3="dear")
    said["status"], said["second"] = run("status", folder), run("round", folder)

    all_bid(3, dynamos, electrons)
    fill_in(game, dynamos, 3, 9, Bids_A2=amperes.plants[0].name)
    path = fill_in(game, electrons, 3, markup(electrons, 3))
    path.with_name(f"~${path.name}").write_bytes(b"owner")
    said["third"] = run("round", folder)
    path.with_name(f"~${path.name}").unlink()

    # The computer is restarted, and a team is late. It is let in while another has its report open.
    all_bid(4, farads)
    subprocess.run([sys.executable, "-m", "mosim", "game", "round", folder], check=True, capture_output=True)
    said["late"] = load_game(folder).entry(farads, 4)
    fill_in(game, farads, 4, markup(farads, 4))
    all_bid(5)
    with pytest.MonkeyPatch.context() as patch:
        locked(patch, folders.report_path(game, amperes, 4))
        said["again"] = run("round", folder, "--again", 4)
    run("round", folder)
    said["json"] = json.loads(run("report", folder, "--json"))
    return load_game(folder), said


def test_each_mishap_falls_back_on_the_last_valid_bid(played):
    game, _ = played
    odd = {
        (seat.name, number): (entry.standing, entry.made_in)
        for number in range(1, 6)
        for seat in game.seats
        if (entry := game.entry(seat, number)).standing != "valid" or entry.made_in != number
    }
    assert odd == {
        ("Búhos", 2): ("missing", 1),
        ("=Coulombs", 2): ("faulty", 1),
        ("Dynamos", 3): ("faulty", 2),
    }
    for name, number in odd:
        seat = game.seats[TEAMS.index(name)]
        assert game.entry(seat, number).bid.blocks == game.entry(seat, number - 1).bid.blocks
        told = " ".join(map(str, cells_of(folders.report_path(game, seat, number))))
        assert f"Falls back on its valid bid of round {number - 1}" in told
    assert 0.37 in [block.price for block in game.entry(game.seats[5], 1).bid.blocks]


def test_the_lecturer_is_told_of_each_mishap(played):
    _, said = played
    for text in (said["status"], said["second"]):
        assert "Bids!F3: Price: 'dear' is not a number." in text
        assert "Not handed in" in next(line for line in text.splitlines() if "Búhos" in line)
    assert "Bids!A2: This is not one of your units" in said["third"]
    assert "Electrons\n  The workbook is still open in Excel" in said["third"]
    assert "round 4 report.xlsx: The file was not written" in said["again"]


def test_a_round_run_again_takes_the_late_book_and_leaves_the_next_round_s(played):
    game, said = played
    assert (said["late"].standing, said["late"].made_in) == ("missing", 3)
    for seat, number in ((game.seats[5], 4), *((seat, 5) for seat in game.seats)):
        costs = {plant.name: plant.cost for plant in seat.plants}
        asked = {round(block.price - costs[block.unit], 2) for block in game.entry(seat, number).bid.blocks}
        assert asked == {round(markup(seat, number), 2)}


def test_profits_add_up_to_the_settlement(played):
    """The teams' own reports are set against a fresh clearing of the lecturer's book."""
    game, said = played
    totals = dict.fromkeys(TEAMS, 0)
    for number, printed in enumerate(said["json"]["rounds"], 1):
        units = mosim.clear(mosim.load(folders.market_path(game, number))).as_dict()["units"]
        received = 0
        for seat in game.seats:
            sheet = openpyxl.load_workbook(folders.report_path(game, seat, number))["Your plants"]
            rows = list(sheet.iter_rows(min_row=2, values_only=True))
            profit = sum(units[p.name]["amount"] - p.cost * sum(units[p.name]["energy"]) for p in seat.plants)
            assert sum(row[-1] for row in rows) == pytest.approx(profit, abs=0.01)
            assert printed["teams"][seat.name]["profit"] == pytest.approx(profit, abs=0.01)
            received += sum(row[-1] + row[-2] for row in rows)
            totals[seat.name] += profit
        assert received == pytest.approx(-units["DEMAND"]["amount"], abs=0.01)
        assert received > 0 and printed["welfare_lost"] >= 0
    board = openpyxl.load_workbook(folders.debrief_path(game))["Leaderboard"]
    assert [(row[1].value, row[1].data_type, row[3].value) for row in board.iter_rows(min_row=2)] == [
        (name, "s", pytest.approx(totals[name], abs=0.01)) for name in sorted(totals, key=totals.get)[::-1]
    ]
    assert number == 5


def test_no_team_s_files_hold_another_s_data(played):
    game, _ = played
    public = {price for own in game.rounds for price in own.trade.prices}

    def secrets(seat):
        bids = {block.price for n in range(1, 6) for block in game.entry(seat, n).bid.blocks}
        return bids | {plant.cost for plant in seat.plants} | {own.trade.profit(seat) for own in game.rounds}

    for seat in game.seats:
        rivals = [other for other in game.seats if other is not seat]
        files = sorted(folders.team_folder(game, seat).iterdir())
        assert len(files) == 10
        numbers = set().union(*map(secrets, rivals)) - secrets(seat) - public
        assert len(numbers) > 50
        names = [name for other in rivals for name in (other.name, *(plant.name for plant in other.plants))]
        for file in files:
            with zipfile.ZipFile(file) as archive:
                everything = b"".join(map(archive.read, archive.namelist())).decode("utf-8")
            is_own_typing = (seat.name, file.name[-17:]) == ("Dynamos", "round 3 bids.xlsx")
            assert [name for name in names if name in everything] == ["ALB-NUC"] * is_own_typing
            assert (
                numbers & {cell for cell in cells_of(file) if isinstance(cell, float) and cell % 1} == set()
            )
            assert game.folder.name not in everything


def test_a_team_s_files_are_the_same_whatever_the_secrets_are(played, tmp_path):
    """Rivals' costs and bids, the competitive outcome and the coming weather are all changed."""
    game, _ = played
    game = replace(game, rounds=game.rounds[:3], issued={}, folder=tmp_path / "a")
    first, *rivals = game.seats
    other = replace(
        game,
        folder=tmp_path / "b",
        seats=(
            first,
            *(replace(s, plants=tuple(replace(p, cost=p.cost + 1e-3) for p in s.plants)) for s in rivals),
        ),
        truths=(*game.truths[:3], *[Truth([1] * 4, [0] * 4, [first.plants[0].name])] * 2),
        rounds=tuple(
            replace(
                r,
                competitive=r.trade,
                entries=(r.entries[0], *(replace(e, bid=Bid((), {})) for e in r.entries[1:])),
            )
            for r in game.rounds
        ),
    )
    seen = [
        {file.name: cells_of(file) for file in folders.team_folder(publish(own)[0], first).iterdir()}
        for own in (game, other)
    ]
    assert seen[0] == seen[1] and len(seen[0]) == 4
