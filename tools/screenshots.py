"""Save a picture of every page, to look at: xvfb-run python tools/screenshots.py FOLDER [BOOK]"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest

from mosim.language import LANGUAGES, set_language
from mosim.market.what_if import WhatIf
from mosim_samples import SAMPLES
from mosim_ui.application import application
from mosim_ui.assembly import new_window
from mosim_ui.market.pages.catalogue import TABS
from mosim_ui.market.workspace import MarketWorkspace
from mosim_ui.self_test import wait_until_idle


def take_pictures(window, book, folder):
    def shoot(name):
        wait_until_idle(window)
        QTest.qWait(60)
        window.grab().save(str(folder / f"{name}.png"))

    market = window.findChild(MarketWorkspace)
    context = market.context
    shoot("Start")
    market.files.open(book)
    wait_until_idle(window)
    result = context.results.result
    if result and len(cut := np.flatnonzero(result.outcome.available < result.auction.blocks.energy)):
        now = cut[result.auction.blocks.period[cut] == context.selection.period]
        context.selection.choose_block(result, int(next(iter(now), cut[0])))
    for page in TABS:
        if page.name == "Compare":
            context.pin()
            market.what_if_action.setChecked(True)
            context.document.set_what_if("Demand", WhatIf(demand=8))
        market.show_tab(page.name)
        shoot(page.name)
    market.what_if_action.setChecked(False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("book", type=Path, nargs="?", default=SAMPLES[0].path)
    parser.add_argument("--size", default="1366x768")
    parser.add_argument("--look", choices=["light", "dark"], default="light")
    parser.add_argument("--language", choices=LANGUAGES, default="en")
    options = parser.parse_args()
    set_language(options.language)
    options.folder.mkdir(parents=True, exist_ok=True)
    application()
    with TemporaryDirectory() as scratch:
        window = new_window(QSettings(f"{scratch}/settings.ini", QSettings.Format.IniFormat))
        window.set_look(options.look)
        window.resize(*map(int, options.size.split("x")))
        window.show()
        try:
            take_pictures(window, options.book, options.folder)
        finally:
            window.close_now()
