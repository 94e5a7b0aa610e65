"""The handout."""

import re

from mosim.analysis.colours import SERIES
from mosim_ui.lecture import handout
from mosim_ui.widgets.theme import DARK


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
