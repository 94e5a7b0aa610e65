"""The search box, the table of company groups, and the charts that go by group."""

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.companies import Company
from mosim.files.book_writer import save_book
from mosim.market import edits
from mosim.market.groups import with_guess_marked
from mosim_ui.market.charts.shares import SharesChart
from mosim_ui.market.charts.technologies import TechnologyChart
from mosim_ui.market.groups_model import AGENT_COLUMN, GROUP_COLUMN
from mosim_ui.market.groups_note import GroupsNote
from mosim_ui.market.search_box import SearchBox
from tests.analysis.test_names import COLUMNS, named_book
from tests.books import book_of, buy, sell
from tests.ui.driver import LEFT


def opens(user, book):
    save_book(book, user.folder / "named.xlsx")
    user.opens(user.folder / "named.xlsx")


def searches(user, text):
    user.presses("Ctrl+K")
    user.types(text)
    return user.sees(SearchBox)


def test_enter_opens_a_companys_plants_of_one_technology(user):
    opens(user, named_book())
    box = searches(user, "norvia ciclo\n")
    chosen = user.context.selection.filter.units(user.result.auction)
    assert user.result.auction.units.name[chosen].tolist() == ["BES4", "BES5"]
    assert user.market.page.title == "Company"
    assert (box.text(), box.results.isVisible()) == ("", False)


def test_the_arrow_keys_and_a_click_open_any_row(user):
    opens(user, named_book())
    selection = user.context.selection
    searches(user, "besos")
    user.presses("Down", "Down", "Return")
    assert (selection.unit, selection.company) == ("BES4", Company("Norvia", is_group=True))
    rows = searches(user, "norvia").results.rows
    (agent,) = rows.findItems("NORVIA VERDE", Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(rows.viewport(), LEFT, pos=rows.visualItemRect(agent).center())
    assert (selection.unit, selection.company) == ("", Company("NORVIA VERDE", is_group=False))


def test_a_search_without_a_match_says_so_and_chooses_nothing(user):
    opens(user, named_book())
    tab = user.market.tab
    results = searches(user, "<b>x\n").results
    assert results.remark.isVisible()
    assert results.remark.text() == "No company or plant matches '<b>x'."
    user.presses("Esc")
    assert (results.isVisible(), user.market.tab, user.context.selection.company) == (False, tab, None)


def test_an_open_list_follows_an_edit_and_closes_at_a_click_elsewhere(user):
    opens(user, named_book())
    box = searches(user, "besos")
    user.document.edit("Remove", edits.without_units(user.document.book, ["BES5"]))
    assert [listing.name for listing in box.listed] == ["Besós 4 (BES4)"]
    user.clicks(user.window.statusBar())
    assert not box.results.isVisible()


def in_the_table(user, work, button=QDialogButtonBox.StandardButton.Ok):
    """Open the table of groups, work in it, and return what that gave."""
    answers = []

    def run():
        dialog = QApplication.activeModalWidget()
        try:
            user.qtbot.waitUntil(dialog.isActiveWindow)
            answers.append(work(dialog))
        finally:
            QTest.mouseClick(dialog.buttons.button(button), LEFT)

    QTimer.singleShot(0, run)
    user.runs("Company groups")
    return answers[0]


def groups(user):
    return user.document.book.auction.units.group.tolist()


def test_what_is_typed_in_the_table_is_one_undo_step_and_the_shares_follow(user):
    opens(user, named_book())
    before = groups(user)
    user.goes_to("Shares")

    def work(dialog):
        # The rows are D, NORVIA GENERACIÓN, NORVIA VERDE and TESAL.
        user.types("Town\n")
        user.clicks_cell(dialog.view, 2, GROUP_COLUMN)
        user.types("tesal")

    in_the_table(user, work)
    assert groups(user) == ["Tesal", "Norvia", "Norvia", "Town", "Tesal"]
    chart = user.sees(SharesChart)
    assert chart.fields[0].values.tolist() == ["Tesal", "Norvia"]
    assert chart.fields[1].values.tolist() == pytest.approx([100 * 50 / 85, 100 * 35 / 85])
    user.clicks_chart(chart, 10, 1)
    assert user.context.selection.company == Company("Norvia", is_group=True)
    user.presses("Ctrl+Z")
    assert (groups(user), user.document.history.canUndo()) == (before, False)


def test_the_table_finds_fills_erases_and_takes_back(user):
    opens(user, named_book())

    def work(dialog):
        user.presses("Ctrl+F")
        user.types("norv\n")
        user.types("North\n")
        user.presses("Ctrl+D", "Del", "Ctrl+Z")
        user.clicks_cell(dialog.view, 0, AGENT_COLUMN)
        user.presses("Del")
        return dialog.model.rowCount()

    assert in_the_table(user, work) == 2
    assert groups(user) == ["Tesal", "North", "North", "D", "North"]


def test_cancel_and_an_untouched_agent_in_several_groups_change_nothing(user):
    opens(user, edits.with_unit_cell(named_book(), ["BES4"], "company_group", "Other"))
    in_the_table(user, lambda _: user.types("Town\n"), QDialogButtonBox.StandardButton.Cancel)
    shown = in_the_table(user, lambda dialog: dialog.model.index(1, GROUP_COLUMN).data())
    assert shown == "Several: Norvia; Other"
    assert not user.document.history.canUndo()


def test_a_guess_is_called_one_until_the_user_has_checked_it(user):
    opens(user, named_book(("unit", "agent")))
    page = user.goes_to("Shares")
    note = page.findChild(GroupsNote)
    assert not note.isVisible()
    in_the_table(user, lambda dialog: user.clicks(dialog.propose))
    assert groups(user) == ["Tesal", "Norvia", "Norvia", "D", "Norvia"]
    assert note.isVisible() and "a guess" in note.text()
    in_the_table(user, lambda dialog: user.clicks(dialog.is_guess))
    assert not note.isVisible()
    user.presses("Ctrl+Z")
    assert note.isVisible()


def test_without_technologies_the_energy_is_shown_by_group(user):
    opens(user, with_guess_marked(named_book(COLUMNS[:-1]), True))
    user.goes_to("Day")
    chart = user.sees(TechnologyChart)
    assert chart.heading.text() == "Energy sold by company group"
    assert chart.findChild(GroupsNote).isVisible()


def test_a_new_large_group_gets_a_colour_and_the_other_large_ones_keep_theirs(user):
    sellers = [f"S{number:02}" for number in range(len(SERIES) + 3)]
    opens(user, book_of(*(sell(name, 30 - index, 1) for index, name in enumerate(sellers)), buy("D", 999, 9)))
    before = dict(user.context.colours(user.result, "group"))
    user.document.edit(
        "Group", edits.with_unit_cell(user.document.book, sellers[-3:], "company_group", "New")
    )
    after = user.context.colours(user.result, "group")
    kept = sellers[: len(SERIES) - 1]
    assert [after[name] for name in kept] == [before[name] for name in kept]
    assert (after["New"], after[sellers[len(kept)]]) == (SERIES[-1], NEUTRAL)
