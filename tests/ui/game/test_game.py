"""The classroom game and playing alone, in the real window."""

from PySide6.QtWidgets import QPushButton, QTextBrowser

from mosim import language
from mosim.analysis.colours import SERIES
from mosim.files.loading import read_book
from mosim.game import folders, tables
from mosim.game.store import load_game
from mosim.game.submissions import entry
from mosim_ui.game.cards import GameChart, GameTable, GameText
from mosim_ui.game.new_game import NewGameDialog
from mosim_ui.shell.manual import ManualViewer
from mosim_ui.tables.view import SheetView
from tests.game.games import fill_in, start
from tests.ui.driver import shows


def starts(user):
    user.clicks(user.sees(NewGameDialog).start)
    user.activate()
    return user.game


def column_of(user, index):
    user.wait()
    return user.sees(GameTable).model.fields[index].values.tolist()


def test_a_trainee_plays_alone_from_the_start_page_and_goes_on_after_a_restart(user):
    user.clicks(next(more for more in user.window.start.findChildren(QPushButton) if "More" in more.text()))
    tiles = user.window.start.findChildren(QPushButton)
    user.clicks(next(tile for tile in tiles if tile.accessibleName() == "Play alone…"))
    room = starts(user)
    view = room.stack.currentWidget().bids.view
    user.clicks_cell(view, 0, 5)
    user.types("999\n")
    user.presses("F5")
    assert room.context.game.rounds == () and "price cap" in room.document.faults[0].message
    user.presses("Ctrl+Z")
    assert room.document.faults == []
    user.clicks_cell(view, 0, 5)
    user.types("3.5\n")

    user.leave()
    user.arrive()
    user.runs("Go on with the last game")
    room = user.game
    user.presses("F5")
    game = room.context.game
    assert 3.5 in [block.price for block in game.entry(game.seats[0], 1).bid.blocks]
    assert f"You made {tables.profits(game)[0, 0]:,.2f} EUR" in user.sees(GameText).text.toPlainText()
    user.presses(*["F5"] * 8)
    assert len(load_game(game.folder).rounds) == 5 and not room.run.isVisible()


def test_the_lecturer_sees_faults_clears_and_clears_again(user, tmp_path):
    user.action("New classroom game").trigger()
    form = user.sees(NewGameDialog)
    form.folder.setText(str(tmp_path / "class"))
    form.teams.setPlainText("Red\nred")
    user.clicks(form.start)
    assert "Two teams are called red" in form.complaint.text()
    form.teams.setPlainText("Red\n<b>Blue\n\nGreen")
    room = starts(user)
    game = room.context.game
    fill_in(game, game.seats[0], 1, markup=30)
    fill_in(game, game.seats[1], 1, Bids_E2=5000)
    room.look()
    assert column_of(user, 1)[:3] == ["Handed in", "Has errors", "Not handed in"]
    assert "<b>Blue \u2014 Bids!E2" in user.sees(GameText).text.toPlainText()

    user.will_answer("Cancel")
    user.presses("F5")
    assert load_game(game.folder).rounds == ()
    user.activate()
    user.will_answer("Run the round")
    user.presses("F5")
    assert room.page.title == "Leaderboard" and sum(column_of(user, 6)) == 2

    user.activate()
    user.picks_file([fill_in(game, game.seats[2], 1).rename(tmp_path / "late.xlsx")])
    user.presses("F5")
    user.chooses(room.rounds, "Round 1")
    room.commands.add_workbooks()
    assert (
        column_of(user, 2)[2] == "Falls back on a bid at cost" and column_of(user, 3)[2] == "This round's bid"
    )
    user.will_answer("Run the round")
    user.presses("F5")
    assert sum(column_of(user, 6)) == 1

    room.show_tab("Debrief")
    user.wait()
    paid = tables.price_table(room.context.game)[1].values[0]
    assert shows(user, user.sees(GameChart), 1, paid, SERIES[0])
    user.clicks(room.market)
    assert user.result.prices() == room.context.game.rounds[0].trade.prices


def test_a_team_edits_and_saves_its_workbook_as_an_ordinary_book(user, tmp_path):
    game = start(tmp_path / "class")
    user.opens(folders.bids_path(game, game.seats[0], 1))
    user.goes_to("Bids")
    user.clicks_cell(user.sees(SheetView), 0, 4)
    user.types("44\n")
    user.presses("Ctrl+S")
    found = entry(game, game.seats[0], 1)
    assert (found.standing, found.warnings) == ("valid", []) and 44 in [b.price for b in found.bid.blocks]


def test_each_page_draws_before_any_round_and_a_game_survives_a_change_of_language(
    user, tmp_path, monkeypatch
):
    monkeypatch.setattr(language, "_current", "en")
    user.picks_file(start(tmp_path / "class").folder)
    user.runs("Open a game")
    for page in ("Briefing", "Leaderboard", "Debrief"):
        user.presses("Ctrl+PgDown")
        assert user.game.page.title == page
    assert user.sees(GameChart).note.text() == "No round has been cleared yet."
    user.window.replaced.connect(lambda new: setattr(user, "window", new))
    user.window.switch_language("es")
    user.wait()
    assert user.game.is_in_front and user.game.page.title == page
    assert user.game.heading.text() == "Un mercado sencillo: ronda 1 de 5"


def test_f1_opens_the_game_s_page_of_the_manual(user, tmp_path):
    user.picks_file(start(tmp_path / "class").folder)
    user.runs("Open a game")
    user.presses("F1")
    assert user.sees(ManualViewer).findChild(QTextBrowser).toPlainText().startswith("The classroom game")


def test_a_player_s_bid_has_f8_and_keeps_its_undo_steps_in_another_language(user, monkeypatch):
    monkeypatch.setattr(language, "_current", "en")
    user.action("Play alone").trigger()
    view = starts(user).stack.currentWidget().bids.view
    first_price = user.game.document.content.bids["price"][0]
    user.clicks_cell(view, 0, 5)
    user.types("999\n")
    user.game.turn_to("Leaderboard")
    user.presses("F8")
    assert view.isVisible() and (view.currentIndex().row(), view.currentIndex().column()) == (0, 5)
    user.runs("Español")
    path = user.game.document.path
    assert read_book(path).bids["price"][0] == 999
    user.presses("Ctrl+Z")
    assert read_book(path).bids["price"][0] == first_price
