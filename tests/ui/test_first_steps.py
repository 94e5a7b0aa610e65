"""Perform the manual's first steps word for word, in both languages.

The numbered steps are read from the manual itself. In them:

- "click **X**" clicks the button, page, box or cell that says X;
- "press Ctrl+N" presses those keys;
- "type `A`, Tab, `B`, Enter" types just that;
- "give ... a name" answers the dialog that the keys before it open;
- anything else in bold or in quotation marks must then be on the screen.
"""

import re

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit, QTextEdit

import mosim
from mosim_manual import FOLDER
from mosim_ui.shell.manual import ManualViewer
from mosim_ui.tables.view import SheetView
from tests.ui.driver import LEFT
from tests.ui.screen import in_sight

PHRASE = re.compile(
    r"(?:click|haga clic en) (?:the cell |la celda |the box beside |la casilla junto a )?"
    r"\*\*(?P<click>.+?)\*\*"
    r"|(?:press|pulse) (?P<press>(?:Ctrl|Alt)\+\w+)(?P<named>, (?:and give|y dé))?"
    r"|(?:type|escriba) (?P<type>(?:`[^`]+`|Tab|Enter|Intro|, )+)"
    r"|(?:\*\*|“|«)(?P<see>.+?)(?:\*\*|”|»)",
    re.IGNORECASE,
)
VERB = re.compile(r"\b(?:click|haga clic|press|pulse|type|escriba)\b", re.IGNORECASE)
KEYS = {"Tab": "\t", "Enter": "\n", "Intro": "\n"}


def steps_of(name):
    return re.findall(r"^\d+\. (.*)", (FOLDER / name).read_text(encoding="utf-8"), re.MULTILINE)


def on_screen(user):
    window = user.window
    texts = [QTextDocumentFragment.fromHtml(each.text()).toPlainText() for each in in_sight(window, QLabel)]
    texts += [each.text() for each in in_sight(window, QAbstractButton)]
    texts += [each.toPlainText() for each in in_sight(window, QTextEdit)]
    texts += [each.currentText() for each in in_sight(window, QComboBox)]
    return "\n".join(texts).replace("\N{NO-BREAK SPACE}", " ")


def things_that_say(user, words):
    """Yield each widget, and the point in it, at which a user would find these words to click."""
    window = user.window
    for button in in_sight(window, QAbstractButton):
        if words in (button.text(), button.accessibleName()) and button.isEnabled():
            yield button, button.rect().center()
    for box in in_sight(window, QLineEdit):
        if words in (box.placeholderText(), box.accessibleName().partition(":")[0]):
            yield box, box.rect().center()
    sidebar = user.market.sidebar
    for item in sidebar.findItems(words, Qt.MatchFlag.MatchCaseSensitive):
        yield sidebar.viewport(), sidebar.visualItemRect(item).center()
    for view in in_sight(window, SheetView):
        model = view.model()
        for row in range(model.rowCount()):
            for cell in (model.index(row, column) for column in range(model.columnCount())):
                middle = view.visualRect(cell).center()
                if cell.data() == words and view.viewport().rect().contains(middle):
                    yield view.viewport(), middle


def perform(user, step, names):
    phrases = list(PHRASE.finditer(step))
    actions = [phrase for phrase in phrases if not phrase["see"]]
    assert len(actions) == len(VERB.findall(step)) > 0, f"Not understood: {step}"
    for phrase in phrases:
        if words := phrase["click"]:
            found = list(things_that_say(user, words))
            assert len(found) == 1, f"{len(found)} things say {words}"
            widget, point = found[0]
            QTest.mouseClick(widget, LEFT, pos=point)
            user.wait()
        elif keys := phrase["press"]:
            if phrase["named"]:
                user.picks_file(user.folder / names.pop(0))
            user.presses(keys.replace("Izquierda", "Left"))
        elif typed := phrase["type"]:
            user.types("".join(KEYS.get(part) or part.strip("`") for part in typed.rstrip(", ").split(", ")))
        else:
            assert phrase["see"] in on_screen(user), step
    assert user.told() == "", step


@pytest.mark.parametrize(
    ("language", "name"), [("English", "first-steps.md"), ("Español", "first-steps.es.md")]
)
def test_the_first_steps_work_as_they_are_written(user, language, name):
    user.runs(language)
    names = ["mine.xlsx", "results.xlsx"]
    for step in steps_of(name):
        perform(user, step, names)
    assert len(QApplication.clipboard().text().splitlines()) == 1 + 24
    assert (user.document.faults, user.document.is_modified) == ([], False)
    assert mosim.clear(mosim.load(user.folder / "mine.xlsx")).prices() == [30] * 24
    assert len(openpyxl.load_workbook(user.folder / "results.xlsx").sheetnames) > 3


def test_both_languages_have_the_same_steps():
    def shape(name):
        return [[phrase.lastgroup for phrase in PHRASE.finditer(step)] for step in steps_of(name)]

    assert shape("first-steps.md") == shape("first-steps.es.md")
    assert len(steps_of("first-steps.md")) > 15


def test_a_spanish_window_opens_the_manual_in_spanish(user):
    user.runs("Español")
    user.presses("F1")
    assert user.sees(ManualViewer).text.toPlainText().startswith("Primeros pasos")
