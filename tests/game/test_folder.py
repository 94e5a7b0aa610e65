"""The game's folder and state, and what is refused."""

import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from mosim import language
from mosim.cli.commands import mosim as commands
from mosim.faults import InputError
from mosim.game import folders
from mosim.game.play import play_round
from mosim.game.publishing import publish
from mosim.game.store import load_game
from mosim.game.submissions import entry, hand_in
from tests.game.games import fill_in, scenario, start


def test_any_team_name_gives_a_folder_of_its_own_that_windows_allows(tmp_path):
    game = start(tmp_path / "game", ["../../up", "CON", "C:\\x*?", "a b.", "a/b", "…"])
    assert [folder.name for folder in sorted(folders.teams_folder(game).iterdir())] == [
        "1 up", "2 CON", "3 C x", "4 a b", "5 a b", "6",
    ]  # fmt: skip
    assert list(tmp_path.iterdir()) == [game.folder]


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("new {}/b --team a --team A", "Two teams are called A"),
        ("new {}/b " + " ".join(f"--team {n}" for n in range(7)), "from 1 to 6 teams, not 7"),
        ("new {}/b --team a --scenario poll", "There is no such scenario"),
        ("new {}/b --team a --scenario {}/a/game.json", "not a scenario in TOML"),
        ("new {}/a --team a", "The folder is not empty"),
        ("new {}/a/game.json --team a", "The folder cannot be made"),
        ("status {}", "There is no game here"),
        ("round {}/a --again 1", "Round 1 has not been cleared yet"),
        ("round {}/a --again 0", "reached round 1, not 0"),
    ],
)
def test_a_refused_command_says_why_and_changes_nothing(tmp_path, words, reason):
    start(tmp_path / "a", ["Red"])
    before = {file: file.is_file() and file.read_bytes() for file in tmp_path.rglob("*")}
    typed = [word.replace("{}", str(tmp_path)) for word in words.split()]
    done = CliRunner().invoke(commands, ["--language", "en", "game", *typed], catch_exceptions=False)
    assert done.exit_code == 2 and reason in done.stderr
    assert {file: file.is_file() and file.read_bytes() for file in tmp_path.rglob("*")} == before


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"format": 2}, "format: A newer mosim"),
        ({"price_cap": "high"}, "price_cap: Write a number from 1 to 4000"),
        ({"demand_eror": 0.1}, "demand_eror: A scenario has no such key"),
        (
            {"rounds": [{"demand": [1, 2]}, {"demand": [1]}]},
            "rounds[2].demand: Write one number for each hour",
        ),
        ({"rounds": [{"demand": [1], "outages": ["X"]}]}, "rounds[1].outages: Write one of: ALB-NUC"),
        ({"firms": [{"name": "A", "plants": [{"name": "DEMAND"}]}]}, "firms[1].plants[1].name: Write a name"),
        ({"demand_blocks": [{"share": 0.5, "price": 9}]}, "demand_blocks: The shares must add up to 1"),
    ],
)
def test_a_faulty_scenario_is_refused_at_its_key(changes, reason):
    with pytest.raises(InputError) as refused:
        scenario(**changes)
    assert f"own.toml, {reason}" in str(refused.value)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda text: text[:-40], "damaged"),
        (lambda text: "[]", "damaged"),
        (lambda text: text.replace('"Red"', '"Rod"'), "damaged or was edited"),
        (lambda text: json.dumps({"format": 2}), "A newer mosim"),
    ],
)
def test_a_spoilt_state_is_refused(tmp_path, spoil, reason):
    start(tmp_path, ["Red"])
    state = tmp_path / "game.json"
    state.write_text(spoil(state.read_text(encoding="ascii")), encoding="ascii")
    with pytest.raises(InputError, match=reason):
        load_game(tmp_path)


def test_a_round_whose_state_cannot_be_saved_leaves_no_trace(tmp_path, monkeypatch):
    start(tmp_path)
    before = sorted(tmp_path.rglob("*"))

    def no_room(source, target):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "replace", no_room)
    with pytest.raises(InputError, match="disk is full"):
        play_round(tmp_path)
    assert sorted(tmp_path.rglob("*")) == before and load_game(tmp_path).rounds == ()


def test_a_game_goes_on_after_a_move_a_lost_folder_and_a_change_of_language(tmp_path, monkeypatch):
    game = start(tmp_path / "a")
    fill_in(game, game.seats[0], 1, markup=4)
    shutil.rmtree(folders.team_folder(game, game.seats[1]))
    (tmp_path / "a").rename(tmp_path / "b")
    monkeypatch.setattr(language, "_current", "es")
    game, unwritten = play_round(tmp_path / "b")
    assert [own.standing for own in game.rounds[0].entries[:2]] == ["valid", "missing"] and not unwritten
    assert (tmp_path / "b" / "teams" / "2 Blue" / "2 Blue - round 2 bids.xlsx").is_file()


def test_a_damaged_or_misnamed_workbook_is_reported_and_kept(tmp_path):
    game = start(tmp_path)
    red, blue = game.teams
    folders.bids_path(game, red, 1).write_bytes(b"PK half a file")
    shutil.copy(path := folders.bids_path(game, blue, 1), path.with_name("final (2).xlsx"))
    assert entry(game, red, 1).standing == "faulty"
    assert "Not read: final (2).xlsx" in entry(game, blue, 1).warnings[0]
    publish(game)
    assert folders.bids_path(game, red, 1).read_bytes() == b"PK half a file"


def test_a_link_in_a_team_s_folder_is_neither_read_nor_written_through(tmp_path):
    game = start(tmp_path)
    red, blue = game.teams
    rival = fill_in(game, blue, 1)
    before = rival.read_bytes()
    folders.bids_path(game, red, 1).unlink()
    try:
        for link in (folders.bids_path(game, red, 1), folders.report_path(game, red, 1)):
            link.symlink_to(rival)
            link.lstat()  # Wine reports success without making one.
    except OSError:
        pytest.skip("this account may not make links")
    game, unwritten = play_round(tmp_path)
    assert "link" in game.entry(red, 1).errors[0] and "link" in unwritten[0].message
    assert rival.read_bytes() == before


def test_a_workbook_from_the_mail_goes_to_its_own_team(tmp_path):
    game = start(tmp_path / "game")
    blue = game.teams[1]
    mailed = shutil.copy(fill_in(game, blue, 1, markup=7), tmp_path / "ours.xlsx")
    earlier = fill_in(game, blue, 1, markup=3).read_bytes()
    assert hand_in(game, 1, mailed) == blue
    assert folders.bids_path(game, blue, 1).read_bytes() == mailed.read_bytes()
    assert next(folders.team_folder(game, blue).glob("*.old")).read_bytes() == earlier
    game, _ = play_round(game.folder)
    with pytest.raises(InputError, match="not those of one team"):
        hand_in(game, 2, folders.market_path(game, 1))
