"""The manual, in the window."""

import re

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from mosim_manual import FOLDER
from mosim_ui.market.pages.catalogue import TABS
from mosim_ui.shell.manual import ManualViewer, anchor


def test_every_view_and_link_leads_to_a_heading_of_the_manual():
    pages = {file.name: file.read_text(encoding="utf-8") for file in FOLDER.glob("*.md")}
    places = [page.manual for page in TABS]
    for name, text in pages.items():
        places += [f"{to or name}#{at}" for to, at in re.findall(r"\]\(([\w-]+\.md)?#([^)]+)\)", text)]
    for place in places:
        name, _, heading = place.partition("#")
        headings = map(anchor, re.findall(r"^#+ (.*)", pages[name], re.MULTILINE))
        assert any(own.startswith(heading) for own in headings), place


def test_every_paragraph_of_every_page_is_drawn(user):
    manual = ManualViewer(user.window)
    for file in FOLDER.glob("*.md"):
        manual.open_at(file.name)
        document = manual.text.document()
        document.documentLayout().blockBoundingRect(document.lastBlock())
        QApplication.processEvents()
        blocks = [document.findBlockByNumber(index) for index in range(document.blockCount())]
        missing = [block.text() for block in blocks if block.text() and not block.layout().lineCount()]
        assert missing == [], file.name


def test_a_heading_opens_at_the_top_unless_the_page_ends_first(user):
    manual = ManualViewer(user.window)
    manual.open_at("window.md#theory")
    user.qtbot.wait(200)
    bar = manual.text.verticalScrollBar()
    at_the_top = manual.text.cursorForPosition(QPoint(40, 4)).block().text()
    assert at_the_top == "Theory" or bar.value() == bar.maximum()
