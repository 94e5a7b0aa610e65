"""Axes hold still and stay legible, and legends leave room for the plot."""

from itertools import pairwise

import pytest
from PySide6.QtGui import QPainter, QPicture
from PySide6.QtTest import QTest

from mosim.market.what_if import WhatIf
from mosim_ui.charts.legend import LINE, Legend
from mosim_ui.charts.pens import padded
from mosim_ui.charts.plot import Plot
from mosim_ui.charts.scale import held
from mosim_ui.market.charts.prices import PriceChart
from mosim_ui.market.charts.shares import SharesChart
from mosim_ui.widgets.theme import LIGHT
from tests.books import book_of, buy, sell
from tests.ui.driver import LEFT

QUARTERS = [f"{quarter // 4:02}:{quarter % 4 * 15:02}" for quarter in range(96)]


def top_of(user):
    user.wait()
    return user.sees(PriceChart).plot.box.viewRange()[1][1]


def market(demand):
    return book_of(
        sell("Hydro", 100, 20), sell("Gas", 100, 70), sell("Oil", 100, 150), buy("Town", demand, 180)
    )


def test_an_axis_holds_until_the_data_leaves_it_and_is_fitted_again_on_request(user):
    user.document.open(market(150))
    at_first = top_of(user)
    assert 70 < at_first < 80
    user.document.set_what_if("Less", WhatIf(demand=-50))
    assert user.result.prices() == [20]
    assert top_of(user) == at_first
    user.document.set_what_if("More", WhatIf(demand=50))
    assert top_of(user) > 150
    user.presses("Ctrl+Z")
    assert top_of(user) > 150
    QTest.mouseDClick(user.sees(PriceChart).plot.viewport(), LEFT)
    assert 20 < top_of(user) < 25


def test_a_new_book_is_fitted_afresh_even_by_a_chart_that_was_out_of_sight(user):
    user.document.open(market(250))
    assert top_of(user) > 150
    user.goes_to("Hour")
    user.document.open(market(50))
    assert top_of(user) < 25


def test_data_that_only_enters_the_padding_moves_no_axis():
    assert held(padded([100]), padded([104])) == padded([100])
    assert held(padded([100]), padded([107])) == (padded([100])[0], padded([107])[1])


def labels_of(axis):
    """Return each label's text and its area in the plot."""
    picture = QPicture()
    with QPainter(picture) as painter:
        _, _, labels = axis.generateDrawSpecs(painter)
    return [(words, axis.mapRectToScene(area)) for area, _, words in labels]


def plot_of(qtbot, size, across, up, **axes):
    plot = Plot()
    qtbot.addWidget(plot)
    plot.wipe(LIGHT)
    plot.set_axes(
        "Periodo" if axes else "Ganancia si se acepta entera, EUR", "Probabilidad de no superar, %", **axes
    )
    plot.resize(*size)
    plot.show()
    plot.look_at(across, up)
    return plot


@pytest.mark.parametrize("size", [(230, 130), (420, 110), (900, 500)])
@pytest.mark.parametrize(
    ("across", "axes"),
    [((-2e7, 2e7), {}), ((10.001, 10.004), {}), ((0.5, 96.5), {"periods": True, "clock": QUARTERS})],
)
def test_no_label_or_title_is_clipped_or_lies_on_another(qtbot, size, across, axes):
    plot = plot_of(qtbot, size, across, (-1e6, 1e6), **axes)
    titles = (plot.margins.across_title, plot.margins.up_title)
    labels = [labels_of(plot.across), labels_of(plot.up)]
    assert all(labels)
    areas = [area for own in labels for _, area in own] + [title.sceneBoundingRect() for title in titles]
    assert "…" not in "".join(title.text() for title in titles)
    for count, area in enumerate(areas):
        assert plot.rect().toRectF().adjusted(-1, -1, 1, 1).contains(area)
        assert [other for other in areas[:count] if area.intersects(other)] == [], area


def test_a_period_s_number_stands_over_the_time_at_which_it_starts(qtbot):
    plot = plot_of(qtbot, (700, 300), (0.5, 96.5), (0, 1), periods=True, clock=QUARTERS)
    labels = [words.split("\n") for words, _ in labels_of(plot.across)]
    assert labels[0] == ["1", "00:00"]
    assert all(time == f"{(int(period) - 1) // 4:02}:00" for period, time in labels)
    assert len({int(later[0]) - int(earlier[0]) for earlier, later in pairwise(labels)}) == 1


def test_a_long_legend_keeps_its_lines_and_counts_what_it_leaves_out(qtbot):
    legend = Legend()
    qtbot.addWidget(legend)
    legend.resize(400, 20)
    legend.suit_chart_height(200)
    names = [*(f"Technology {count}" for count in range(20)), "Demand"]
    legend.set_entries(dict.fromkeys(names, "#000000"), {"Demand": LINE}, "#000000")
    *squares, line, more = legend.names_in_sight
    assert legend.sizeHint().height() < 50
    assert squares == names[: len(squares)]
    assert (line, more) == ("Demand", f"+{20 - len(squares)} more")
    assert "Technology&nbsp;19" in legend.toolTip()


def test_a_chart_that_shrank_out_of_sight_is_fitted_when_it_comes_back(user):
    user.document.open(market(250))
    assert top_of(user) > 150
    user.goes_to("Hour")
    user.document.set_what_if("Less", WhatIf(demand=-80))
    user.wait()
    user.goes_to("Overview")
    assert top_of(user) < 25


def test_a_low_chart_shows_fewer_rows_and_names_each(user):
    sellers = [sell(f"Plant {count}", 10 + count, 20) for count in range(12)]
    user.document.open(book_of(*sellers, buy("Town", 500, 180)))
    user.wait()
    user.goes_to("Shares")
    chart = user.sees(SharesChart)

    def rows_at(height):
        chart.plot.setFixedHeight(height)
        user.wait()
        top, bottom = chart.plot.box.viewRange()[1]
        assert len(labels_of(chart.plot.up)) == round(bottom - top)
        return round(bottom - top)

    assert rows_at(120) < rows_at(260) == chart.rows_shown
