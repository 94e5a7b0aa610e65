"""Lecture mode and the handout."""

import re

import pytest
from PySide6.QtGui import QColor, QFontInfo

from mosim.analysis.colours import SERIES
from mosim_ui.lecture import handout
from mosim_ui.market.charts.prices import PriceChart
from mosim_ui.widgets.theme import DARK
from tests.ui.driver import pixels


def lectures(user, book):
    user.opens(book)
    user.presses("F11")
    stage = user.lecture.screen
    user.qtbot.waitUntil(stage.isActiveWindow)
    return stage


def presses(user, stage, *keys):
    stage.setFocus()
    user.presses(*keys)


def line_width(chart):
    """In pixels, where the price line crosses a quarter of the chart."""
    picture = pixels(chart.plot.viewport())
    return (picture[:, picture.shape[1] // 4] == QColor(SERIES[0]).rgb()).sum()


def test_lecture_mode_fills_the_screen_with_one_large_chart(user):
    stage = lectures(user, "ramp_up")
    presses(user, stage, "Space")
    usual = user.market.findChild(PriceChart)
    assert stage.isFullScreen()
    assert isinstance(stage.chart, PriceChart)
    assert line_width(stage.chart) > 1.4 * line_width(usual) > 0
    assert QFontInfo(stage.chart.plot.up.font()).pixelSize() > 1.4 * QFontInfo(usual.font()).pixelSize()
    presses(user, stage, "Esc")
    assert not stage.isVisible()


def test_keys_move_through_the_hours_and_the_repair(user):
    stage = lectures(user, "ramp_up")
    final = user.result
    presses(user, stage, "Left", "Left", "Left", "Right")
    assert user.context.selection.period == 1
    presses(user, stage, "Down")
    assert stage.chart.result.prices() != final.prices()
    assert "on its own" in stage.story.text()
    presses(user, stage, "Down")
    assert "ramp" in stage.story.text()
    presses(user, stage, "End")
    assert stage.chart.result is final


@pytest.mark.parametrize("book", ["italian_zones", "european_orders", "minimum_income"])
def test_every_chart_that_is_offered_has_something_to_show(user, book):
    stage = lectures(user, book)
    seen = []
    while stage.chart not in seen:
        seen.append(stage.chart)
        assert stage.chart.plot.isVisible()
        presses(user, stage, "Down", "Space")
    assert len(seen) >= 5


def test_the_handout_has_the_results_figures_and_charts_on_white(user, tmp_path, monkeypatch):
    sections, pictures = [], []
    paginate, picture = handout._paginate, handout._picture
    monkeypatch.setattr(handout, "_paginate", lambda doc, own: (sections.extend(own), paginate(doc, own)))
    monkeypatch.setattr(handout, "_picture", lambda chart: pictures.append(picture(chart)) or pictures[-1])
    user.window.set_look("dark")
    user.opens("ramp_up")
    user.picks_file(tmp_path / "day.pdf")
    user.runs("Save a handout as PDF")
    data = (tmp_path / "day.pdf").read_bytes()
    assert data.startswith(b"%PDF")
    assert len(re.findall(rb"/Subtype\s*/Image", data)) == len(pictures) == 5
    assert f"{user.result.as_dict()['welfare']:,.2f} EUR" in sections[0]
    prices = pictures[1]
    down = {prices.pixelColor(prices.width() // 4, y).name().upper() for y in range(prices.height())}
    assert {"#FFFFFF", SERIES[0].upper()} <= down
    assert user.window.shell.theme is DARK


def test_a_handout_that_cannot_be_written_says_why(user, tmp_path):
    user.opens("pinson")
    user.picks_file(tmp_path / "gone" / "day.pdf")
    user.runs("Save a handout as PDF")
    assert "folder does not exist" in user.told()
