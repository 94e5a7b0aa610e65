"""What is pasted goes where its names and labels say, or the user is asked."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mosim_ui.market.groups_dialog import GroupsDialog
from mosim_ui.market.tables.day_model import FIRST_BLOCK
from mosim_ui.tables.view import SheetView
from tests.books import book_of, buy, sell
from tests.ui.tables.test_lossless import ENERGY, PRICE, UNIT, accepts_the_offer, column, pastes


def table(text):
    return [row.split("|") for row in text.split(" / ")]


def opens_two_plants(user):
    units = [
        {"unit": "Hydro", "fixed": 1000, "agent": "Río, S.A."},
        {"unit": "Gas", "fixed": 50000, "agent": "Fuego"},
    ]
    bids = sell("Hydro", 10, 5, 1), sell("Gas", 20, 6, 1), sell("Gas", 30, 7, 2), buy("D", 5, 99, "1-2")
    user.document.open(book_of(*bids, units=units))


def test_pasted_rows_never_leave_a_unit_with_the_cells_of_another(user):
    def terms():
        units = user.document.book.units
        return list(zip(*(units.cells(key).tolist() for key in ("unit", "fixed", "variable")), strict=True))

    opens_two_plants(user)
    user.goes_to("Conditions")
    view = next(view for view in user.window.findChildren(SheetView) if view.isVisible())
    pastes(user, view, 0, UNIT, *table("Unit|Variable term / Gas|60 / Hydro|20"))
    assert terms() == [("Hydro", 1000, 20), ("Gas", 50000, 60)]
    pastes(user, view, 0, UNIT, *table("Gas|2 / Hydro|1"))
    assert terms() == [("Hydro", 1, 20), ("Gas", 2, 60)]
    for text, words in (
        ("Gas / Hydro", "renames rows"),
        ("Unit|Fixed term / Gas|1 / Gas|2", "'Gas' twice"),
        ("Unit|Fixed term / Coal|1 / Gas|2", "no row for 'Coal'"),
    ):
        pastes(user, view, 0, UNIT, *table(text))
        assert words in user.told()
    assert user.document.history.count() == 2

    opens_two_plants(user)
    view = user.goes_to("Bids").sheet.view
    for text, words in (("Unit|Price / Gas|60 / Hydro|20", "'Gas' has 2 rows"), ("Gas|sell", "renames rows")):
        pastes(user, view, 0, UNIT, *table(text))
        assert words in user.told()
    pastes(user, view, 0, UNIT, *table("Unit|Hour|Price / Gas|2|60 / Coal|1|40 / Hydro|1|20"))
    accepts_the_offer(user)
    assert column(user, "unit") == ["Hydro", "Gas", "Gas", "D", "Coal"]
    assert (column(user, "energy"), column(user, "price")) == ([10, 20, 30, 5, None], [20, 6, 60, 99, 40])


def test_one_unit_s_day_reads_labels_and_asks_about_bare_numbers(user):
    def changed():
        bids = zip(*(column(user, key) for key in ("period", "energy", "price")), strict=True)
        found = [bid for bid in bids if bid[1:] != (10, 5) and bid[0] != "1-24"]
        user.document.history.undo()
        return found

    user.document.open(book_of(*(sell("A", 10, 5, hour) for hour in range(1, 25)), buy("D", 5, 99, "1-24")))
    view = user.goes_to("Unit day").view
    for text in (
        "Hour|19|20 / Price|30|31 / Energy|80|90",
        "H19|H20 / 80|90 / 30|31",
        "18:00-19:00|19:00-20:00 / 80|90 / 30|31",
        "Price|Hour|Energy / EUR/MWh||MWh / 31|20|90 / 30|19|80",
        "H19|80|30 / H20|90|31",
        "Price|30|31 / Energy|80|90",
    ):
        pastes(user, view, 18, FIRST_BLOCK, *table(text))
        assert changed() == [(19, 80, 30), (20, 90, 31)], text
    pastes(user, view, 0, FIRST_BLOCK, *table("H2|80||40"))
    assert sorted(changed()) == [(2, 40, None), (2, 80, None)]
    for answer, bids in (
        ("Periods", [(1, 80, 5), (2, 90, 5)]),
        ("Energies and prices", [(1, 1, 2), (2, 80, 90)]),
    ):
        user.will_answer(answer)
        pastes(user, view, 0, FIRST_BLOCK, *table("1|2 / 80|90"))
        user.activate()
        assert changed() == bids
    for text, words in (
        ("01:00|02:00 / 80|90", "or as 00:00-01:00"),
        ("Hour|Energy / 1|80 / 1|90", "'1' twice"),
        ("Hour|Energy / 26|80", "no row for the period '26'"),
        ("Hour|Energy|Colour / 1|80|2", "'Colour'"),
        ("Hour|Block|Energy / 1|2|80", "'Block' would go under"),
    ):
        pastes(user, view, 0, FIRST_BLOCK, *table(text))
        assert words in user.told(), text
    pastes(user, user.goes_to("Bids").sheet.view, 0, UNIT, *table("Unit|Price|01:00|02:00 / W|1|80|90"))
    assert "or as 00:00-01:00" in user.told()
    assert not user.document.history.canUndo()


def test_typing_goes_to_a_selection_s_first_cell_and_control_enter_fills_it(user):
    opens_two_plants(user)
    view = user.goes_to("Bids").sheet.view
    user.clicks_cell(view, 0, PRICE)
    user.presses("Shift+Down", "Shift+Down")
    user.types("+20*2\n")
    assert column(user, "price") == [40, 6, 7, 99]
    user.clicks_cell(view, 1, ENERGY)
    user.clicks_cell(view, 2, ENERGY, extends=True)
    user.clicks_cell(view, 3, ENERGY, extends=True)
    user.presses("Shift+Up")
    assert view.currentIndex().row() == 1
    user.types("8")
    user.presses("Ctrl+Return")
    assert (column(user, "energy"), user.document.history.count()) == ([10, 8, 8, 5], 2)


def test_groups_are_pasted_by_agent_and_escape_asks_before_it_drops_them(user):
    opens_two_plants(user)
    dialog = GroupsDialog(user.window, user.document.book)
    dialog.show()
    dialog.activateWindow()
    user.qtbot.waitUntil(dialog.isActiveWindow)
    dialog.sought.setText("Fuego")
    QApplication.clipboard().setText("Company group\tAgent\nWater\tRIO SA\nWind\tViento\nFire\tFuego\n")
    QTest.keyClick(dialog.view, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert "not found: 'Viento'" in user.told(closes=False)
    user.will_answer("Paste")
    user.qtbot.waitUntil(lambda: bool(dialog.model.changes))
    assert dialog.model.changes == {"Río, S.A.": "Water", "Fuego": "Fire"}
    for answer, stays_open in (("Cancel", True), ("Keep the changes", False)):
        user.will_answer(answer)
        QTest.keyClick(dialog.view, Qt.Key.Key_Escape)
        assert dialog.isVisible() == stays_open
    assert dialog.result() == GroupsDialog.DialogCode.Accepted
