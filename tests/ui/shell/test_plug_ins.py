"""A workspace that the window has never heard of gets all that the others get."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QLabel

import mosim
from mosim.files.book_writer import save_book
from mosim.market.book import Book
from mosim_ui.assembly import install_plug_ins
from mosim_ui.shell.commands import Command
from mosim_ui.shell.document import Document, DocumentState
from mosim_ui.shell.document_files import DocumentFiles
from mosim_ui.shell.page import Tab, one_page_each
from mosim_ui.shell.window import Window
from mosim_ui.shell.workspace import Workspace
from mosim_ui.widgets.layouts import column
from tests.books import case


class ToyFiles(DocumentFiles):
    kind = "toy"

    def write(self, content, path, progress):
        save_book(content, path, progress)

    def read_copy(self, copy, source):
        return replace(mosim.load(copy), path=source)


class Toy(Workspace):
    manual = "glossary.md"

    def __init__(self, shell):
        document = Document(shell, DocumentState(Book()))
        pages = one_page_each(
            [Tab("One", lambda _: QLabel("first")), Tab("Two", lambda _: QLabel("second"), manual="why.md")]
        )
        super().__init__(None, document, {"TOY": pages}, ToyFiles(shell, document))
        self.lay_out(column(self.stack))
        self.runs = 0

    def handlers(self):
        return {**super().handlers(), Command.RUN: self._count}

    def _count(self):
        self.runs += 1


def with_a_toy(window):
    install_plug_ins(window)
    toy = Toy(window.shell)
    window.menus.learning.add("Toy", toy.bring_to_front, "Ctrl+T")
    window.add_workspace(toy)


@pytest.fixture
def toy(user):
    user.leave()
    user.arrive(Window(QSettings(str(user.folder / "toy.ini"), QSettings.Format.IniFormat), with_a_toy))
    user.opens("pinson")
    toy = user.window.findChild(Toy)
    toy.document.open(case("ramp_up"), user.folder / "toy.xlsx")
    user.presses("Ctrl+T")
    return toy


def edits(toy):
    toy.document.edit_table("Raise a price", toy.document.content.bids.with_cells("price", [0], [7]))


def test_the_shared_commands_go_to_the_workspace_in_front(user, toy):
    user.presses("F5", "Ctrl+PgDown", "F1")
    assert (toy.runs, toy.stack.currentWidget().text(), user.window._manual.place) == (1, "second", "why.md")
    assert not user.action("Export results").isEnabled()
    assert not user.action("Pin this result").isEnabled()
    assert not user.market.toolbar.isVisible()


def test_its_document_has_undo_the_star_and_save(user, toy):
    edits(toy)
    assert (user.window.windowTitle(), user.window.isWindowModified()) == ("toy.xlsx[*] - mosim", True)
    assert user.action("Undo").text() == "&Undo: Raise a price"
    user.presses("Ctrl+Z")
    assert not user.window.isWindowModified()
    user.presses("Ctrl+Y", "Ctrl+S")
    assert mosim.load(user.folder / "toy.xlsx").bids["price"][0] == 7
    assert not user.window.isWindowModified()


def test_its_unsaved_work_is_copied_and_asked_about(user, toy):
    edits(toy)
    user.qtbot.waitUntil(lambda: bool(list(user.folder.glob("recovery/toy-*.json"))), timeout=30_000)
    user.will_answer("Cancel")
    user.window.close()
    user.wait()
    assert user.window.isVisible()


def test_it_goes_on_in_another_language(user, toy, monkeypatch):
    monkeypatch.setattr("mosim.language._current", "en")
    edits(toy)
    toy.turn_to("Two")
    user.runs("Español")
    new = user.window.findChild(Toy)
    assert new is not toy and new.isVisible()
    assert (new.tab.name, new.document.history.undoText()) == ("Two", "Raise a price")
