import pytest
from PySide6.QtGui import QColor

import mosim
from mosim.analysis.colours import SERIES
from mosim.market.what_if import WhatIf
from mosim_ui.charts.text_mark import TextMark
from mosim_ui.market.charts.comparison import ComparedPriceChart, GainsChart
from mosim_ui.market.charts.prices import PriceChart, band_colour
from mosim_ui.market.charts.repair import StepCurvesChart, StepPriceChart
from mosim_ui.market.charts.replay import OfficialChart
from mosim_ui.market.charts.shares import SharesChart
from mosim_ui.market.charts.simple_and_final import SimpleAndFinalCurves, SimpleAndFinalPrices
from mosim_ui.market.pages.compare import ComparisonTable
from mosim_ui.market.pages.official import ScoreCard
from mosim_ui.market.why import WhyCard
from mosim_ui.widgets.theme import DARK
from tests.books import book_of, buy, link, order, sell
from tests.files.omie.omie_files import write_true_day
from tests.ui.driver import shows


def opens(user, *bids, rules="spanish", **sheets):
    user.document.open(book_of(*bids, settings={"rules": rules}, **sheets))
    user.wait()


def offered(user, page):
    return [tab.name for tab in user.market.offered_tabs(user.market.pages[page])]


def data(chart):
    return {field.title: field.values.tolist() for field in chart.fields}


def two_zones(user, *demands_in_portugal):
    demands = (buy("D", energy, 90, period + 1) for period, energy in enumerate(demands_in_portugal))
    units = [{"unit": "B", "zone": "PT"}, {"unit": "D", "zone": "PT"}]
    links = [link("ES", "PT", 30), link("PT", "ES", 30)]
    opens(user, sell("A", 100, 10, "all"), sell("B", 100, 50, "all"), *demands, units=units, links=links)
    return user.sees(PriceChart)


def test_zones_with_one_price_have_one_line_and_part_only_where_they_differ(user):
    chart = two_zones(user, 20, 20)
    assert chart.legend.names_in_sight == ["ES and PT"]
    assert shows(user, chart, 1, 10, SERIES[0]) and not shows(user, chart, 1, 10, SERIES[1])
    chart = two_zones(user, 20, 80)
    assert chart.legend.names_in_sight == ["ES", "PT, where it differs"]
    assert shows(user, chart, 2, 10, SERIES[0]) and shows(user, chart, 2, 50, SERIES[1])
    assert not shows(user, chart, 1, 10, SERIES[1])


def test_a_zone_without_a_price_is_not_said_to_share_one(user):
    bids = (sell("A", 9, 10, "all"), buy("C", 5, 90, "all"), sell("B", 9, 10), buy("D", 5, 90))
    opens(user, *bids, buy("C", 1, 0, 2), units=[{"unit": "B", "zone": "PT"}, {"unit": "D", "zone": "PT"}])
    chart = user.sees(PriceChart)
    assert chart.legend.names_in_sight == ["ES", "PT"]
    assert shows(user, chart, 1, 10, SERIES[0]) and shows(user, chart, 1, 10, SERIES[1])


def test_a_low_chart_of_prices_keeps_its_legend_and_room_for_its_line(user):
    chart = two_zones(user, 20, 80)
    line = chart.fontMetrics().height()
    chart.setFixedHeight(9 * line)
    user.wait()
    assert chart.legend.geometry().bottom() < chart.plot.y() and chart.legend.x() > chart.heading.x()
    assert (len(chart.legend.names_in_sight), chart.plot.box.height() > 3 * line) == (2, True)
    assert shows(user, chart, 2, 50, SERIES[1])


def test_a_key_and_a_button_jump_between_withdrawals_while_the_axes_hold_still(user):
    user.opens("spanish_day")
    page = user.goes_to("Steps")
    steps = page.repair.steps
    charts = (user.sees(StepPriceChart), user.sees(StepCurvesChart))
    views = [chart.plot.box.viewRange() for chart in charts]
    assert all(chart.heading.text().startswith("After step 1 ·") for chart in charts)
    auction = user.result.auction
    assert views[1][1][0] < auction.blocks.price[auction.units.sells[auction.blocks.unit]].min() < 0
    stories = []
    for _ in range(4):
        user.presses("Ctrl+Down")
        stories.append(steps.story.text())
        assert [chart.plot.box.viewRange() for chart in charts] == views
    assert ["is withdrawn" in story for story in stories] == [True, True, True, False]
    assert all(chart.heading.text().startswith("Final result ·") for chart in charts)
    assert not steps.next_withdrawal.isEnabled()

    user.clicks(steps.previous_withdrawal)
    user.presses("Ctrl+Up")
    user.clicks(steps.cuts)
    assert page.caption().endswith(stories[1])
    user.clicks(steps.next_withdrawal)
    assert (steps.story.text(), steps.next_withdrawal.text()) == (stories[2], "Final result")
    user.clicks(steps.next_withdrawal)
    assert steps.story.text() == stories[3]
    page.go_to_first()
    user.wait()
    simple = mosim.clear(user.document.book, "simple")
    assert data(charts[0])["ES at this step"] == simple.prices()
    assert data(charts[0])["ES final"] == user.result.prices()


@pytest.fixture
def european(user):
    """Coal is rejected, two block orders of Biomass come in, and Gas makes up the rest."""
    bids = (sell("Coal", 100, 20, "all"), sell("Gas", 200, 50, "all"), buy("Town", 80, 100, "all"))
    units = [{"unit": "Coal", "plant": "Old Mine", "condition": "scalable", "fixed": 9000}]
    orders = [order("Early", "Biomass", 10, 5), order("Late", "Biomass", 20, 5, period=2)]
    opens(user, *bids, rules="european", units=units, block_orders=orders)
    return user.goes_to("Steps")


def listed(table):
    return list(zip(*(field.values.tolist() for field in table.model.fields[:4]), strict=True))


def test_a_european_day_is_set_against_simple_matching(user, european):
    prices = user.sees(SimpleAndFinalPrices)
    assert (data(prices)["ES simple"], data(prices)["ES final"]) == ([20, 20], [50, 50])
    assert shows(user, prices, 1, 50, SERIES[0])
    curves = user.sees(SimpleAndFinalCurves)
    corners = list(zip(*data(curves).values(), strict=True))
    assert corners[:4] == [
        ("Supply, simple", 20, 100),
        ("Supply, simple", 50, 300),
        ("Supply, final", 5, 10),
        ("Supply, final", 50, 210),
    ]
    table = european.effects.table
    assert listed(table) == [
        ("Old Mine (Coal)", "Rejected: scalable order", 160, 0),
        ("Biomass: Late", "Block order accepted", 0, 20),
        ("Biomass: Early", "Block order accepted", 0, 10),
    ]
    user.clicks(table.one_period)
    assert [row[2:] for row in listed(table)] == [(80, 0), (0, 10)]
    table.kinds.setCurrentIndex(1)
    assert listed(table) == [("Gas", "sell", 0, 70)]


def test_a_paradoxically_rejected_order_is_listed_with_its_figures_in_sight(user):
    bids = (sell("Wind", 50, 5), sell("Gas", 100, 60), buy("Town", 100, 200))
    opens(user, *bids, rules="european", block_orders=[order("K1", "Nuke" * 30, 70, 20)])
    table = user.goes_to("Steps").effects.table
    assert [row[1:] for row in listed(table)] == [("Rejected although in merit", 0, 0)]
    view = table.view
    assert view.columnViewportPosition(3) + view.columnWidth(3) <= view.viewport().width()


def test_a_band_stands_out_from_a_dark_ground():
    for colour in SERIES:
        band = QColor(band_colour(colour, DARK))
        assert band.alphaF() * (band.lightnessF() - QColor(DARK.card).lightnessF()) > 0.35


def test_the_words_of_a_market_share_stay_beside_their_bar(user):
    opens(user, sell("A", 100, 10), sell("B", 50, 50), buy("D", 120, 90))
    user.goes_to("Shares")
    chart = user.sees(SharesChart)
    line = chart.fontMetrics().height()
    for lines, says_pivotal in ((40, True), (26, True), (14, False)):
        chart.setFixedWidth(lines * line)
        user.wait()
        chart.grab()
        marks = [mark for mark in chart.plot.scene().items() if isinstance(mark, TextMark)]
        assert [mark.anchor.x() for mark in marks] == [0] * len(chart.fields[0].values)
        assert any("pivotal" in mark.toPlainText() for mark in marks) == says_pivotal


def test_a_click_on_an_order_chooses_it_for_why(user, european):
    table = european.effects.table
    user.clicks_cell(table.view, 2, 0)
    user.wait()
    assert (user.context.selection.unit, table.view.currentIndex().row()) == ("Biomass", 2)
    assert "Early" in user.sees(WhyCard).text.toPlainText()
    user.presses("Ctrl+Up")
    european.go_to_first()
    user.wait()
    assert user.context.selection.unit == "Coal"
    assert "160.0 MWh in simple matching, and 0.0 MWh" in european.caption()


def test_steps_follow_the_rules_and_are_left_out_only_without_conditions(user, european):
    user.chooses_setting("rules", "spanish")
    assert (european.repair.isVisible(), european.effects.isVisible()) == (True, False)
    user.chooses_setting("rules", "welfare")
    assert european.effects.table.note.text() == "No condition binds."
    user.goes_to("Day")
    assert "Steps" in offered(user, "Hour")
    user.chooses_setting("rules", "simple")
    assert "Steps" not in offered(user, "Hour")
    opens(user, sell("A", 9, 10), buy("D", 5, 90), rules="european")
    assert "Steps" not in offered(user, "Hour")


def market(user):
    opens(user, sell("A", 100, 10), sell("B", 100, 50), buy("D", 95, 90))


def base_and_present(user):
    user.wait()
    prices = data(user.sees(ComparedPriceChart))
    return prices["ES base"] + prices["ES present"]


def test_with_nothing_to_compare_the_page_has_the_prices_and_says_how_to_start(user):
    market(user)
    page = user.goes_to("Compare")
    assert (page.invitation.isVisible(), page.export.isVisible()) == (True, False)
    assert shows(user, user.sees(PriceChart), 1, 10, SERIES[0])
    with user.qtbot.waitSignal(page.what_if_wanted):
        user.clicks(page.what_if)
    user.clicks(page.pin)
    assert (page.invitation.isVisible(), base_and_present(user)) == (False, [10, 10])
    user.clicks(page.unpin)
    assert page.invitation.isVisible()


def test_a_what_if_is_compared_with_the_book_as_it_is_unless_a_result_is_pinned(user):
    market(user)
    user.document.set_what_if("Demand", WhatIf(demand=10))
    page = user.goes_to("Compare")
    assert (base_and_present(user), user.context.pinned.result) == ([10, 50], None)
    assert page.about.text() == "The base is the book without the what-if."
    assert data(user.sees(GainsChart))["Agent"] == ["A", "B", "D"]

    book = user.document.book
    user.document.edit("Dearer", book.with_table(book.bids.with_cells("price", [0], [20])))
    assert page.base.result is None
    assert base_and_present(user) == [20, 50]
    user.presses("Ctrl+P")
    user.document.set_what_if("Demand", WhatIf())
    assert (base_and_present(user), page.about.text().startswith("The base is pinned")) == ([50, 20], True)


def test_a_base_that_was_cancelled_can_be_tried_again(user):
    market(user)
    user.document.set_what_if("Demand", WhatIf(demand=10))
    user.wait()
    page = user.market.show_tab("Compare")
    user.window.shell.cancel_wanted.emit()
    user.wait()
    assert (page.try_again.isVisible(), page.base.result) == (True, None)
    user.clicks(page.try_again)
    assert (base_and_present(user), page.try_again.isVisible()) == ([10, 50], False)


def test_gains_are_by_group_and_plants_have_their_names(user):
    units = [{"unit": name, "plant": f"Plant {name}", "company_group": "Both"} for name in "AB"]
    opens(user, sell("A", 100, 10), sell("B", 100, 50), buy("D", 95, 90), units=units)
    user.goes_to("Compare")
    user.document.set_what_if("Demand", WhatIf(demand=10))
    user.wait()
    table = user.sees(ComparisonTable)
    user.chooses(table.rows, "By company group")
    assert table.model.fields[0].values.tolist() == ["Both", "D"]
    user.chooses(table.rows, "By unit")
    assert table.model.fields[1].values[0] == "Plant A"


def test_a_real_day_has_a_tab_of_official_results_that_follows_a_what_if(user):
    market(user)
    assert offered(user, "Compare") == ["Compare", "Replay"]
    user.opens(write_true_day(user.folder / "day"))
    user.goes_to("Official")
    chart = user.sees(OfficialChart)
    before = data(chart)
    user.document.set_what_if("Demand", WhatIf(demand=-50))
    user.wait()
    assert data(chart)["ES official"] == before["ES official"]
    assert data(chart)["ES simulated"] == user.result.prices() != before["ES simulated"]
    assert "the what-if" in user.sees(ScoreCard).text.toPlainText()


@pytest.mark.parametrize("rules", ["spanish", "european"])
def test_steps_say_so_where_conditions_leave_no_trade(user, rules):
    opens(user, sell("A", 50, 10, 2, indivisible="yes"), buy("D", 20, 90, 2), rules=rules)
    user.goes_to("Steps")
    assert user.result.prices() == [None, None]
    assert user.sees(PriceChart).plot.isVisible()
    curves = user.sees(StepCurvesChart if rules == "spanish" else SimpleAndFinalCurves)
    assert curves.note.text() == "There are no bids in hour 1."
    user.presses("Alt+Right")
    assert curves.plot.isVisible()
