"""Capture every tab from the screen, to look at: xvfb-run python tools/screenshots.py FOLDER [BOOK]

The screen has to be at least as large as the window. With --present, it gives the size.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QPoint, QSettings
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest

from mosim.language import LANGUAGES, set_language
from mosim.market.what_if import WhatIf
from mosim_samples import SAMPLES
from mosim_ui.application import application
from mosim_ui.assembly import new_window
from mosim_ui.market.workspace import MarketWorkspace
from mosim_ui.self_test import wait_until_idle


def capture(window, path):
    """`QWidget.grab()` would paint afresh, and so hide a part that the screen failed to repaint."""
    wait_until_idle(window)
    QTest.qWait(250)
    wait_until_idle(window)
    corner = window.mapToGlobal(QPoint())
    window.screen().grabWindow(0, *corner.toTuple(), *window.size().toTuple()).save(str(path))


def present(window):
    (action,) = [each for each in window.findChildren(QAction) if QKeySequence("F11") in each.shortcuts()]
    action.trigger()


def take_pictures(window, options):
    def shoot(name):
        if not options.only or name in options.only:
            capture(window, options.folder / f"{name}.png")

    market = window.findChild(MarketWorkspace)
    context = market.context
    shoot("Start")
    market.files.open(options.book)
    wait_until_idle(window)
    if options.present:
        present(window)
    for name, tab in market.tabs.items():
        if tab.suits(context) and (not options.only or name in options.only):
            market.show_tab(name)
            shoot(name)
    if not options.only or "What if" in options.only:
        market.what_if_action.setChecked(True)
        context.document.set_what_if("Demand", WhatIf(demand=8))
        market.show_tab("Compare")
        shoot("What if")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("book", type=Path, nargs="?", default=SAMPLES[0].path)
    parser.add_argument("--size", default="1366x768")
    parser.add_argument("--look", choices=["light", "dark"], default="light")
    parser.add_argument("--language", choices=LANGUAGES, default="en")
    parser.add_argument("--present", action="store_true", help="as with F11")
    parser.add_argument("--only", nargs="+", help="the names of the tabs to capture")
    options = parser.parse_args()
    set_language(options.language)
    options.folder.mkdir(parents=True, exist_ok=True)
    application()
    with TemporaryDirectory() as scratch:
        window = new_window(QSettings(f"{scratch}/settings.ini", QSettings.Format.IniFormat))
        window.appearance.set_look(options.look)
        window.resize(*map(int, options.size.split("x")))
        window.move(0, 0)
        window.show()
        try:
            take_pictures(window, options)
        finally:
            window.close_now()
