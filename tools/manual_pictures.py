"""Take the manual's pictures again: xvfb-run -s "-screen 0 1400x800x24" python tools/manual_pictures.py"""

from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from mosim.language import language, set_language
from mosim.market.what_if import WhatIf
from mosim_samples import SAMPLES
from mosim_ui.application import application
from mosim_ui.assembly import new_window
from mosim_ui.market.why import WhyCard
from mosim_ui.market.workspace import MarketWorkspace
from mosim_ui.self_test import wait_until_idle

DOCS = Path(__file__).parents[1] / "docs"
MANUAL_WIDTH = 680
"""Pixels. The window's own manual shows a picture at its size."""


def take_pictures(window, ending):
    """`ending` is that of the files in this language. The README's picture is in English only."""

    def shoot(widget, name, width):
        wait_until_idle(window)
        QTest.qWait(100)
        image = widget.grab().toImage().scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.convertToFormat(QImage.Format.Format_RGB888).save(str(DOCS / f"{name}{ending}"))

    market = window.findChild(MarketWorkspace)
    context = market.context
    market.files.open(SAMPLES[0].path)
    wait_until_idle(window)
    result = context.results.result
    unit = result.auction.units.index["CCGT01"]
    context.selection.choose_unit(result, unit)
    if language() == "en":
        shoot(window, "overview", window.width())

    window.resize(1000, 700)
    page = market.show_tab("Incomes")
    wait_until_idle(window)
    page.findChild(WhyCard).ask.click()
    shoot(page, "first-why", MANUAL_WIDTH)

    market.what_if_action.setChecked(True)
    context.document.set_what_if("Demand", WhatIf(demand=8))
    window.resize(1100, 760)
    market.show_tab("Compare")
    shoot(market, "first-compare", MANUAL_WIDTH)


if __name__ == "__main__":
    application()
    for code, ending in (("en", ".png"), ("es", ".es.png")):
        set_language(code)
        with TemporaryDirectory() as scratch:
            window = new_window(QSettings(f"{scratch}/settings.ini", QSettings.Format.IniFormat))
            window.appearance.set_look("light")
            window.resize(1366, 768)
            window.show()
            try:
                take_pictures(window, ending)
            finally:
                window.close_now()
