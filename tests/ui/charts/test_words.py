"""What a chart or table says in words is whole, and true at that moment."""

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QToolTip

from mosim.market.book import Book
from mosim.market.what_if import WhatIf
from mosim_ui.charts.legend import LINE, Legend
from mosim_ui.market.charts.curves import SupplyDemandChart
from mosim_ui.market.charts.prices import PriceChart
from mosim_ui.market.tables.merit_table import MeritTable
from tests.books import book_of, buy, sell


def test_a_read_out_goes_at_a_key_a_redraw_or_a_change_of_page(user):
    user.document.open(book_of(sell("Hydro", 100, 20), buy("Town", 50, 180)))
    user.wait()
    chart = user.sees(PriceChart)
    for change in (
        lambda: user.presses("X"),
        lambda: user.presses("Ctrl+P"),
        lambda: user.document.set_what_if("Less", WhatIf(demand=-50)),
        lambda: user.market.show_tab("Bids"),
    ):
        user.moves(chart, 1, 10)
        assert QToolTip.isVisible()
        change()
        user.wait()
        assert not QToolTip.isVisible()


def test_an_empty_card_says_what_must_be_done_first(user):
    user.context.clearing.set_live(False)
    user.document.open(Book())
    user.wait()
    user.goes_to("Hour")
    notes = [user.sees(MeritTable).note, user.sees(SupplyDemandChart).note]
    assert all("no bids yet" in note.text() for note in notes)
    for energy, advice in ((-100, "errors under Problems"), (100, "Run the auction (F5)")):
        user.document.edit("Type", book_of(sell("Hydro", energy, 20), buy("Town", 50, 180)))
        user.wait()
        assert all(advice in note.text() for note in notes)


def test_a_legend_that_just_fits_its_line_cuts_no_name(qtbot, monkeypatch):
    names = ["Hydro", "Nuclear", "Wind", "Combined cycle", "Coal", "Demand", "Supply as offered"]
    legend = Legend()
    qtbot.addWidget(legend)
    written = []
    monkeypatch.setattr(QPainter, "drawText", lambda _, x, y, words: written.append(words))
    for points in (9, 11.25, 18):
        legend.setStyleSheet(f"font-size: {points}pt")
        legend.ensurePolished()
        for width in range(400, 600):
            legend.resize(width, 200)
            legend.suit_chart_height(1000)
            legend.set_entries(dict.fromkeys(names, "#000000"), {"Demand": LINE}, "#000000")
            written.clear()
            legend.grab()
            assert written[1::2] == names
