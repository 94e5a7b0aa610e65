"""Export from the window, and open what was exported."""

from pathlib import Path

import openpyxl
import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

from mosim.analysis.companies import Company
from mosim_ui.shell.export_offer import ExportOffer
from tests.books import book_of, buy, sell


@pytest.fixture
def opened(monkeypatch):
    """What the system was asked to open."""
    paths = []
    monkeypatch.setattr(
        QDesktopServices, "openUrl", lambda url: paths.append(Path(url.toLocalFile())) or True
    )
    return paths


def exports(user, name="out.xlsx"):
    user.picks_file(user.folder / name)
    user.presses("Ctrl+E")
    return user.sees(ExportOffer)


def accepts_the_suggested_name(user, monkeypatch):
    user.window.shell.folder = user.folder
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda _parent, _title, path, _kind: (path, ""))


def test_the_last_export_is_opened_with_one_click(user, opened):
    user.opens("pinson")
    exports(user, "first.xlsx")
    offer = exports(user, "a #2 & b.xlsx")
    assert (user.told(), opened) == ("", [])
    assert offer.open.text() == "Open a #2 && b.xlsx"
    user.clicks(offer.show_folder)
    user.clicks(offer.open)
    assert opened == [user.folder, user.folder / "a #2 & b.xlsx"]
    assert [own.isVisible() for own in user.window.findChildren(ExportOffer)] == [False]


def test_it_is_said_when_an_export_cannot_be_opened(user, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: False)
    user.opens("pinson")
    offer = exports(user)
    user.clicks(offer.open)
    assert "No program" in user.window.statusBar().currentMessage()
    (user.folder / "out.xlsx").unlink()
    user.clicks(offer.open)
    assert "no longer there" in user.window.statusBar().currentMessage()
    user.clicks(offer.dismiss)
    assert not offer.isVisible()


def test_a_new_market_s_export_takes_the_name_that_it_was_saved_under(user, monkeypatch):
    user.document.open(book_of(sell("A", 10, 5), buy("D", 10, 9)))
    user.picks_file(user.folder / "Tuesday.xlsx")
    user.presses("Ctrl+S")
    accepts_the_suggested_name(user, monkeypatch)
    user.presses("Ctrl+E")
    sheets = openpyxl.load_workbook(user.folder / "Tuesday results.xlsx")
    assert (sheets["Summary"]["A1"].value, sheets.properties.title) == ("Tuesday", "Results of Tuesday")


@pytest.mark.parametrize(
    ("answers", "name"), [({}, "DirtyPower"), ({"company": "WeTrustInWind"}, "WeTrustInWind")]
)
def test_the_form_for_a_company_s_report_opens_at_the_chosen_company(user, monkeypatch, answers, name):
    user.opens("pinson")
    user.context.selection.choose_company(Company("DirtyPower", is_group=True))
    accepts_the_suggested_name(user, monkeypatch)
    user.will_fill_in(answers)
    user.runs("Export a company's report")
    sheets = openpyxl.load_workbook(user.folder / f"Pinson's auction {name}.xlsx")
    assert sheets["Summary"]["A1"].value == f"{name}: Pinson's auction"
    offer = user.sees(ExportOffer)
    user.opens("pinson")
    assert not offer.isVisible()
