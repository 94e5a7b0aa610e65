"""A what-if can be typed as well as dragged."""

import pytest
from PySide6.QtTest import QTest

from mosim.market.what_if import WhatIf
from tests.books import book_of, buy, sell
from tests.ui.driver import LEFT
from tests.ui.tables.test_lossless import status


@pytest.fixture
def panel(user):
    units = [
        {"unit": "PV", "plant": "Mula", "technology": "RE Mercado Solar Fotovoltáica"},
        {"unit": "CSP", "technology": "RE Mercado Solar Térmica"},
        {"unit": "G", "technology": "Ciclo Combinado"},
    ]
    bids = sell("PV", 40, 1), sell("CSP", 20, 2), sell("G", 500, 50), buy("D", 100, 99)
    user.document.open(book_of(*bids, units=units))
    user.window.resize(960, 700)
    user.presses("Ctrl+W")
    return user.market.what_if


def enters(user, dial, text):
    QTest.mouseClick(dial.field, LEFT)
    user.types(f"{text}\n")


def test_a_typed_change_may_pass_the_slider_s_end_and_is_one_undo_step(user, panel):
    enters(user, panel.demand, "120,5 %")
    assert (user.result.energy("D"), panel.demand.field.text()) == ([220.5], "+120.5")
    assert user.document.history.count() == 1
    user.presses("Ctrl+Z")
    assert (user.document.state.what_if, panel.demand.field.text()) == (WhatIf(), "0")
    for typed, shown in (("5", "+5"), ("8", "+8"), ("=10%", "+10"), ("=50*10%", "+10")):
        enters(user, panel.demand, typed)
        assert panel.demand.field.text() == shown
    assert "in per cent already" in status(user)


def test_a_text_that_is_no_change_is_refused(user, panel):
    for typed, words in (("-101", "from -100 %"), ("lots", "not a number")):
        enters(user, panel.demand, typed)
        assert words in status(user)
        assert (panel.demand.field.text(), user.document.history.count()) == ("0", 0)


def test_technologies_are_folded_and_plants_are_named(user, panel):
    assert [panel.technology.itemText(index) for index in range(panel.technology.count())] == [
        "Combined cycle",
        "Solar",
    ]
    user.chooses(panel.technology, "Solar")
    enters(user, panel.output, "=-100/2")
    assert (user.result.energy("PV"), user.result.energy("CSP")) == ([20], [10])
    user.chooses(panel.unit, "Mula (PV)")
    user.clicks(panel.out)
    assert user.result.energy("PV") == [0]
    assert (panel.horizontalScrollBar().maximum(), panel.verticalScrollBar().maximum()) == (0, 0)
