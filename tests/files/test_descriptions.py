"""Plant name and Company group say how a unit is shown, and never what a workbook means."""

import pytest

import mosim
from mosim.analysis.companies import Company
from mosim.files.book_writer import save_book
from mosim.files.loading import read_book
from mosim.language import set_language
from mosim.market.validation import validate
from tests.files.sheets import workbook

BIDS = [
    ["Unit", "Side", "Period", "Energy", "Price"],
    ["A1", "sell", 1, 10, 20],
    ["A2", "sell", 1, 10, 30],
    ["D", "buy", 1, 15, 90],
]
UNITS = [
    ["Unit", "Agent", "Plant name", "Company group"],
    ["A1", "North Ltd", "Aceca 1", "North"],
    ["A2", "North Ltd", None, None],
]


def own_titles(table):
    return [column.title for column in table.columns if column.is_own]


def test_a_unit_is_shown_by_its_plant_and_counts_for_its_group_or_else_its_agent(tmp_path):
    auction = mosim.load(workbook(tmp_path, Bids=BIDS, Units=UNITS)).auction
    assert auction.units.label.tolist() == ["Aceca 1 (A1)", "A2", "D"]
    assert auction.units.group.tolist() == ["North", "North Ltd", "D"]
    assert Company("North", is_group=True).units(auction).tolist() == [True, False, False]
    assert Company("North Ltd", is_group=False).units(auction).tolist() == [True, True, False]


@pytest.mark.parametrize("language", ["en", "es"])
def test_they_are_saved_and_read_again(tmp_path, language):
    book = mosim.load(workbook(tmp_path, Bids=BIDS, Units=UNITS))
    set_language(language)
    save_book(book, tmp_path / "saved.xlsx")
    set_language("en")
    assert mosim.load(tmp_path / "saved.xlsx") == book


def test_they_leave_the_json_as_it_is(tmp_path):
    described = mosim.clear(mosim.load(workbook(tmp_path, Bids=BIDS, Units=UNITS)))
    plain = mosim.clear(mosim.load(workbook(tmp_path, Bids=BIDS, Units=[row[:2] for row in UNITS])))
    assert described.as_dict() == plain.as_dict()


def test_a_failed_look_up_in_them_only_warns(tmp_path):
    book = mosim.load(workbook(tmp_path, Bids=BIDS, Units=[*UNITS, ["D", "Town", "#N/A", "#N/A"]]))
    assert [fault.is_error for fault in validate(book)] == [False, False]
    assert book.auction.units.group[-1] == "Town"
    assert mosim.clear(book).passed_audit


def test_like_headers_and_a_second_copy_stay_the_users_own(tmp_path):
    header = ["Plant", "Company", "Group", "Plant name (long)", "Plant name", "Plant name"]
    book = mosim.load(workbook(tmp_path, Bids=BIDS, Units=[header, ["A1", "North", "g", "l", "one", "two"]]))
    units = book.auction.units
    assert (units.label[0], units.agent[0], units.group[0]) == ("one (A1)", "North", "North")
    assert own_titles(book.units) == ["Group", "Plant name (long)", "Plant name"]


def test_a_subtotal_beside_a_group_is_still_left_out(tmp_path):
    units = [["Unit", "Company group", "Max power"], ["A1", "N", 10], ["A2", "N", 20], ["Total", "N", 30]]
    assert mosim.load(workbook(tmp_path, Bids=BIDS, Units=units)).units["unit"].tolist() == ["A1", "A2"]


def test_they_do_not_make_a_sheet_of_the_users_own_into_units(tmp_path):
    book = mosim.load(workbook(tmp_path, Bids=BIDS, Unidades=[["Nombre de la central"], ["Aceca"]]))
    assert [name for name, _ in book.other_sheets] == ["Unidades"]


def test_among_bids_they_are_the_users_own(tmp_path):
    bids = [[*BIDS[0], "Plant name"], *([*row, "Aceca"] for row in BIDS[1:])]
    book = read_book(workbook(tmp_path, Bids=bids))
    assert (own_titles(book.bids), len(book.units)) == (["Plant name"], 0)
