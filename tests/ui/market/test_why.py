"""The Why? card: its verdict, its details, and the answers that it keeps."""

import threading
from functools import partial

import pytest
from PySide6.QtGui import QFont, QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mosim import language
from mosim.market.what_if import WhatIf
from mosim_ui.market import why, why_memory
from mosim_ui.market.charts.earnings import UnitEarningsChart
from mosim_ui.market.charts.unit_day import UnitDayChart
from mosim_ui.market.why import WhyCard
from tests.books import book_of, buy, order, sell
from tests.ui.driver import LEFT

ACE3_IS_OUT = "Aceca <3> (ACE3) did not run: it asked more than it would earn."
WAY_IN = "What it would have taken"


@pytest.fixture
def market(user):
    bids = [sell("ACE3", 100, 5, "1-2"), sell("G", 200, 40, "1-2"), sell("H", 50, 70, "1-2")]
    units = [{"unit": "ACE3", "plant": "Aceca <3>", "fixed": 1000.4, "variable": 50}]
    user.document.open(book_of(*bids, buy("D", 150, 99, "1-2"), units=units))
    user.wait()
    user.goes_to("Day")
    return user


def chooses(user, unit):
    user.context.selection.choose_unit_named(user.context.results.result, unit)
    user.qtbot.waitUntil(lambda: unit in lines(user)[0])


def lines(user):
    return user.sees(WhyCard).text.toPlainText().splitlines()


def test_with_nothing_chosen_it_says_who_set_the_price(market):
    assert lines(market)[0] == "G set the price in hour 1 (00:00): no dearer offer was accepted."
    market.context.selection.choose_agent("ACE3")
    market.context.selection.choose_period(1)
    market.wait()
    assert lines(market)[0].startswith("G set the price in hour 2 (01:00)")


def test_a_unit_gets_one_bold_sentence_and_a_table_in_whole_euros(market):
    chooses(market, "ACE3")
    table = "Asks 11,000 EUR Would earn 8,000 EUR Short by 3,000 EUR"
    assert lines(market)[0] == ACE3_IS_OUT
    assert table in " ".join(filter(None, lines(market)))
    document = market.sees(WhyCard).text.document()
    blocks = map(document.findBlockByNumber, range(document.blockCount()))
    bold = [b.text() for b in blocks if QTextCursor(b).charFormat().fontWeight() == QFont.Weight.Bold]
    assert list(filter(None, bold)) == [ACE3_IS_OUT]


def test_the_verdict_follows_a_what_if(market):
    chooses(market, "H")
    assert lines(market)[0] == "H sold nothing: it asked more than the price."
    market.document.set_what_if("Demand", WhatIf(demand=200))
    market.wait()
    assert lines(market)[0].startswith("H sold all it offered")


def test_a_chosen_order_leads(user):
    orders = [order("K1", "S", 10, 20), order("K2", "S", 10, 60)]
    bids = [sell("G", 200, 50), buy("D", 100, 99)]
    user.document.open(book_of(*bids, block_orders=orders, settings={"rules": "european"}))
    user.context.selection.choose_order(user.result, "K2")
    user.goes_to("Day")
    assert lines(user)[0] == "Block order K2 of S was rejected: it asked more than it would earn."


def test_details_are_worked_out_only_when_unfolded_and_stay_so_on_every_page(market, monkeypatch):
    with monkeypatch.context() as patch:
        for name in ("explain_block", "explain_unit", "explain_period"):
            patch.setattr(why, name, None)
        chooses(market, "ACE3")
    card = market.sees(WhyCard)
    card.text.setFocus()
    market.presses("Shift+Tab", "Shift+Tab", "Space")
    assert any("withdrawn for its minimum income" in line for line in lines(market))
    market.goes_to("Hour")
    chooses(market, "H")
    assert "Out of merit: 2 of its 2 blocks." in lines(market)
    market.clicks(market.sees(WhyCard).details)
    market.goes_to("Day")
    assert "The unit" not in lines(market)


def test_answers_are_kept_for_several_units_on_every_page_until_the_result_changes(market):
    for unit in ("ACE3", "H"):
        chooses(market, unit)
        market.clicks(market.sees(WhyCard).ask)
    market.goes_to("Hour")
    assert "In hour 1 (00:00), block 1 of H would be accepted at 40.00 EUR/MWh." in lines(market)
    market.context.selection.choose_period(1)
    chooses(market, "ACE3")
    assert any(line.startswith("Aceca <3> (ACE3) would be accepted with") for line in lines(market))
    chooses(market, "G")
    assert WAY_IN not in lines(market)

    market.document.set_what_if("Demand", WhatIf(demand=1))
    market.wait()
    chooses(market, "ACE3")
    assert WAY_IN not in lines(market)


@pytest.fixture
def release(monkeypatch):
    """Holds every search until it is set."""
    event = threading.Event()
    search = why_memory.threshold

    def held(*arguments, **options):
        assert event.wait(20)
        return search(*arguments, **options)

    monkeypatch.setattr(why_memory, "threshold", held)
    yield event
    event.set()


def starts_a_search(user, unit):
    chooses(user, unit)
    QTest.mouseClick(user.sees(WhyCard).ask, LEFT)
    assert any(line.startswith("Searching") for line in lines(user))


def test_a_second_search_waits_for_the_first(market, release):
    starts_a_search(market, "ACE3")
    starts_a_search(market, "H")
    release.set()
    market.wait()
    for unit in ("H", "ACE3"):
        chooses(market, unit)
        assert any("would be accepted" in line for line in lines(market))


@pytest.mark.parametrize("interruption", ["cancel", "edit"])
def test_an_interrupted_search_leaves_nothing(market, release, interruption):
    starts_a_search(market, "H")
    if interruption == "cancel":
        market.presses("Shift+F5", waits=False)
    else:
        market.document.set_what_if("Demand", WhatIf(demand=1))
    market.qtbot.waitUntil(lambda: WAY_IN not in lines(market))
    release.set()
    market.wait()
    assert WAY_IN not in lines(market)


@pytest.mark.parametrize("enlargement", [1, 2])
def test_a_small_card_clips_neither_heading_nor_button_in_spanish(market, enlargement):
    language.set_language("es")
    card = WhyCard(market.context)
    font = QApplication.font()
    font.setPointSizeF(9 * enlargement)
    for widget in (card, card.heading, card.details, card.ask, card.text):
        widget.setFont(font)
    market.qtbot.addWidget(card)
    card.setFixedSize(300, 200)
    card.show()
    market.wait()
    for widget in (card.heading, card.details, card.ask):
        assert widget.width() >= widget.sizeHint().width()
        assert card.rect().contains(widget.geometry())
    assert (card.ask.text() == "¿Qué habría hecho falta?") == (enlargement == 1)
    assert card.text.viewport().height() >= 4 * card.fontMetrics().lineSpacing()
    card.close()


def test_only_a_search_that_ran_out_of_time_is_made_again(market, monkeypatch):
    search = why_memory.threshold
    chooses(market, "H")
    for seconds, words in ((0, "The time ran out"), (60, "would be accepted"), (0, "would be accepted")):
        monkeypatch.setattr(why_memory, "threshold", partial(search, seconds=seconds))
        market.clicks(market.sees(WhyCard).ask)
        assert any(words in line for line in lines(market))


def test_it_explains_the_unit_that_is_shown_and_says_when_the_what_if_took_it_out(market):
    market.context.selection.choose_agent("ACE3")
    for tab in ("Units", "One unit"):
        market.goes_to(tab)
        assert (lines(market)[0], market.sees(WhyCard).ask.isEnabled()) == (ACE3_IS_OUT, True)
    market.document.set_what_if("Out", WhatIf(out=("ACE3",)))
    notice = "The what-if has taken Aceca <3> (ACE3) out of the market."
    market.qtbot.waitUntil(lambda: lines(market)[0] == notice)
    assert "no energy" not in " ".join(lines(market))
    for kind in (UnitDayChart, UnitEarningsChart):
        assert market.market.prepare("One unit").findChild(kind).draw(market.result) == notice
