"""Commands given in an order that nobody planned."""

import pytest
from PySide6.QtWidgets import QFileDialog, QPushButton

from mosim import bidding
from mosim.bidding.workbook import save_study
from mosim.files.book_writer import save_book
from mosim.files.loading import read_book
from mosim.market.what_if import WhatIf
from mosim_samples import PRODUCERS
from mosim_ui.shell.manual import ManualViewer
from mosim_ui.tables.view import SheetView
from mosim_ui.widgets import dialogs
from mosim_ui.widgets.controls import ElidedLabel
from tests.books import CASES


def edit_a_price(user):
    user.clicks_cell(user.goes_to("Bids").sheet.view, 0, 4)
    user.types("11\n")


@pytest.fixture
def questions(monkeypatch):
    """The questions that were asked. Each is cancelled."""
    asked = []
    monkeypatch.setattr(dialogs, "ask", lambda _, text, *answers: asked.append(text) or "")
    return asked


def test_only_a_file_that_replaces_the_book_asks_about_it(user, questions):
    user.opens("ramp_up")
    edit_a_price(user)
    user.opens(user.folder / "missing.xlsx")
    assert "missing.xlsx" in user.told()
    user.opens(PRODUCERS[0].path)
    assert user.bidding.is_in_front and questions == []
    user.opens("pinson")
    assert questions == ["A ramp has changes that are not saved."]
    assert user.document.book.bids["price"][0] == 11


@pytest.mark.parametrize(("answer", "is_kept"), [("Save", True), ("Discard", False)])
def test_opening_the_open_book_again_shows_what_is_on_disk(user, answer, is_kept):
    save_book(read_book(CASES / "ramp_up.xlsx"), path := user.folder / "own.xlsx")
    user.opens(path)
    edit_a_price(user)
    user.will_answer(answer)
    user.opens(path)
    assert (user.document.book.bids["price"][0] == 11) == is_kept
    assert not user.document.is_modified


def test_opening_the_open_study_again_shows_what_was_just_saved(user):
    save_study(bidding.load(PRODUCERS[0].path), path := user.folder / "own.xlsx")
    user.opens(path)
    user.clicks_cell(user.sees(SheetView), 0, 1)
    user.types("11\n")
    user.will_answer("Save")
    user.opens(path)
    assert user.bidding.context.study.plants["cost"][0] == 11


@pytest.mark.parametrize("command", ["Export results", "Save a handout as PDF"])
def test_a_book_with_errors_is_refused_before_a_file_name_is_asked(user, monkeypatch, command):
    asked = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: asked.append(command) or ("", ""))
    user.presses("Ctrl+N")
    user.runs(command)
    assert "There are no bids" in user.told() and asked == []


def test_pinning_during_a_clearing_says_how_to_end_it(user):
    user.opens("ramp_up")
    user.document.set_what_if("Demand", WhatIf(demand=8))
    user.context.pin()
    assert "Shift+F5" in user.window.statusBar().currentMessage() and user.context.pinned.result is None


def test_the_start_page_leads_back_to_the_open_book(user):
    user.opens("ramp_up")
    user.goes_to("Units")
    user.runs("Start page")
    buttons = user.window.start.widget().findChildren(QPushButton)
    user.clicks(next(own for own in buttons if own.text() == "Back to the open book"))
    assert user.market.isVisible() and user.market.tab.name == "Units"
    user.runs("Start page")
    user.runs("What if")
    assert user.market.what_if.isVisible()


def test_a_column_widens_when_its_figures_grow(user):
    user.opens("spanish_day")
    user.presses("Ctrl+P")
    user.goes_to("Compare")
    user.document.set_what_if("Demand", WhatIf(demand=8))
    user.wait()
    view = user.sees(SheetView)
    model, width = view.sheet, view.fontMetrics().horizontalAdvance
    for column in range(model.columnCount()):
        texts = [model.data(model.index(row, column)) for row in range(model.rowCount())]
        assert max(map(width, texts)) + 8 < view.columnWidth(column)


def test_a_line_that_is_cut_short_is_whole_in_its_tooltip(qtbot):
    qtbot.addWidget(line := ElidedLabel("Pinned: a day with a long name"))
    for width, is_cut in ((60, True), (600, False)):
        line.resize(width, 20)
        line.grab()
        assert (line.text() in line.toolTip()) == is_cut


def test_the_manual_opens_on_the_first_steps(user):
    user.action("Manual").trigger()
    assert user.window.findChild(ManualViewer).place == "first-steps.md"


def test_nothing_is_undone_out_of_sight(user):
    user.opens("ramp_up")
    user.chooses_setting("rules", "simple")
    user.presses("Alt+Home", "Ctrl+Z")
    assert user.document.book.settings.rules == "simple"
    user.runs("What if")
    user.presses("Ctrl+Z")
    assert user.document.book.settings.rules == "spanish"


def test_choosing_the_rules_in_force_is_no_edit(user):
    user.opens("ramp_up")
    user.chooses_setting("rules", "spanish")
    assert not user.document.is_modified
