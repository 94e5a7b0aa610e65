"""Conditions has a row for every unit that bids. The book gets one only when something is typed in it."""

from random import Random

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from mosim_ui.tables.view import SheetView
from tests.books import book_of, buy, sell
from tests.ui.tables.test_lossless import pastes, status

UNIT, FIXED, VARIABLE = range(3)


@pytest.fixture
def view(user):
    bids = sell("A", 10, 5), sell("B", 10, 6), sell("C", 10, 7), buy("D", 15, 99)
    user.document.open(book_of(*bids, units=[{"unit": "C", "cost": 3}]))
    user.goes_to("Conditions")
    return user.sees(SheetView)


def shown(view, column=UNIT):
    return [view.model().index(row, column).data() for row in range(len(view.sheet.order))]


def listed(user):
    return user.document.book.units["unit"].tolist()


def test_looking_erasing_and_deleting_add_no_row(user, view):
    assert shown(view) == ["C", "A", "B", "D"]
    assert [heading for heading, _ in view.sheet.headings()][1:3] == ["Minimum income", "Ramps"]
    user.clicks_cell(view, 1, FIXED)
    user.presses("F2", "Return", "Del", "Shift+Space", "Del", "Ctrl+-")
    assert "stays in this list" in status(user)
    assert (shown(view), user.document.history.count()) == (["C", "A", "B", "D"], 0)


def test_typing_adds_the_one_row_in_one_step_and_no_row_moves(user, view):
    user.clicks_cell(view, 2, VARIABLE)
    user.types("50\n")
    assert (listed(user), user.result.as_dict()["withdrawn"]) == (["C", "B"], ["B"])
    assert (shown(view), shown(view, VARIABLE)) == (["C", "A", "B", "D"], ["", "", "50.00", ""])
    user.presses("Ctrl+Z")
    assert (listed(user), shown(view), user.document.is_modified) == (["C"], ["C", "A", "B", "D"], False)
    user.presses("Ctrl+Y")
    assert shown(view, VARIABLE) == ["", "", "50.00", ""]


def test_a_deleted_row_leaves_its_unit_in_the_list_and_an_inserted_one_stays_in_place(user, view):
    user.clicks_cell(view, 0, UNIT)
    user.presses("Ctrl+-")
    assert (listed(user), sorted(shown(view))) == ([], ["A", "B", "C", "D"])
    user.clicks_cell(view, 1, UNIT)
    user.presses("Ctrl++")
    user.types("E\t7\n")
    assert (listed(user), shown(view)[1], shown(view, FIXED)[1]) == (["E"], "E", "7.00")


def test_a_bidder_s_name_in_the_last_row_leads_to_its_own_row(user, view):
    user.clicks_cell(view, 4, UNIT)
    user.types("A\t7\n")
    assert (listed(user), user.document.book.units["fixed"][1]) == (["C", "A"], 7)
    assert shown(view) == ["C", "A", "B", "D"]


def test_pasted_names_keep_their_own_terms(user, view):
    pastes(user, view, 1, UNIT, ["B", 2], ["A", 1])
    assert dict(zip(shown(view), shown(view, FIXED), strict=True)) == {
        "A": "1.00",
        "B": "2.00",
        "C": "",
        "D": "",
    }


def test_the_unit_stays_in_sight_while_the_table_scrolls_across(user, view):
    user.window.resize(960, 700)
    user.clicks_cell(view, 1, FIXED)
    user.presses("End")
    assert view.frozen.isVisible()
    assert view.frozen.indexAt(QPoint(5, 5)).data() == "C"
    for _ in range(view.sheet.columnCount() - 2):
        user.presses("Left", waits=False)
        assert view.visualRect(view.currentIndex()).left() >= view.frozen.covered


def test_after_any_edits_each_term_stands_beside_its_own_unit(user, view):
    random = Random(1)
    model = view.sheet
    user.context.clearing.set_live(False)
    for step in range(150):
        row = random.randrange(model.rowCount())
        name = model.index(row, UNIT).data()
        edit = random.choice(["term", "term", "name", "insert", "delete", "undo", "sort"])
        if edit == "term":
            model.setData(model.index(row, FIXED), str(step))
            assert [model.index(row, at).data() for at in (UNIT, FIXED)] == [name, f"{step}.00"]
        elif edit == "name":
            model.setData(model.index(row, UNIT), random.choice(["", "A", "B", "E"]))
        elif edit in ("insert", "delete"):
            getattr(model, f"{edit}_rows")(np.array([row]))
        elif edit == "undo":
            user.document.history.undo()
        else:
            model.sort(random.choice([UNIT, FIXED]))
        units = user.document.book.units
        terms = ["" if np.isnan(term) else f"{term:.2f}" for term in units["fixed"]]
        expected = [
            *zip(listed(user), terms, strict=True),
            *((own, "") for own in {*"ABCD"} - {*listed(user)}),
        ]
        assert sorted(zip(shown(view), shown(view, FIXED), strict=True)) == sorted(expected), (step, edit)
    user.wait()
