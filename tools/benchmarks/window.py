"""How quickly the window follows an edit, and how long it ever stands still."""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

import mosim
from mosim.market.edits import with_block_price
from mosim_samples import SAMPLES
from mosim_ui.application import application, share_the_interpreter
from mosim_ui.assembly import new_window
from mosim_ui.market.workspace import MarketWorkspace
from mosim_ui.self_test import wait_until_idle

from .measuring import real_day, report, seconds
from .optimum import in_quarter_hours

EDITS = 9


def edit_to_charts(window, tab):
    """Move the price of some accepted blocks in turn. Each time ends when the tab has been painted."""
    app = application()
    market = window.findChild(MarketWorkspace)
    context = market.context
    times = []
    market.show_tab(tab)
    wait_until_idle(window)
    book, accepted = context.document.book, np.flatnonzero(context.results.result.outcome.accepted)
    for block in np.random.default_rng(1).choice(accepted, EDITS).tolist():
        before, start = context.results.result, time.perf_counter()
        context.document.edit("Edit", with_block_price(book, block, book.auction.blocks.price[block] + 20))
        while context.results.result is before or window.shell.redraw_queue.is_busy:
            app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        app.processEvents()
        times.append(1000 * (time.perf_counter() - start))
        wait_until_idle(window)
    context.document.edit("Edit", book)
    return statistics.median(times)


def longest_stall(window, begin):
    """Return the longest gap between ticks of a 5 ms timer, until the work that `begin` starts is drawn."""
    ticks, timer = [time.perf_counter()], QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    loop = QEventLoop()
    timer.timeout.connect(lambda: window.shell.is_busy or QTimer.singleShot(150, loop, loop.quit))
    begin()
    loop.exec()
    timer.stop()
    return 1000 * np.diff(ticks).max()


def table_work(window):
    sheet = window.findChild(MarketWorkspace).show_tab("Bids").sheet
    view, bar = sheet.view, sheet.view.verticalScrollBar()

    def drawn(change):
        return 1000 * seconds(lambda: (change(), application().processEvents(), view.viewport().repaint()))

    drawn(lambda: None)
    yield (
        "scroll to a far row",
        max(drawn(lambda at=at: bar.setValue(at)) for at in range(0, bar.maximum(), 7001)),
    )
    yield "sort", max(drawn(lambda c=c: view.sortByColumn(c, Qt.SortOrder.DescendingOrder)) for c in (0, 5))
    yield "filter", max(drawn(lambda box=box: box.setCurrentIndex(1)) for box in sheet.filters.boxes.values())


def run(data):
    application()
    with TemporaryDirectory() as name:
        folder = Path(name)
        window = new_window(QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat))
        share_the_interpreter(window)
        window.resize(1366, 768)
        window.show()
        application().processEvents()
        window.warm_up()  # As the launcher does.
        market = window.findChild(MarketWorkspace)
        context = market.context
        report(
            "longest stall while a real day opens and clears",
            longest_stall(window, lambda: market.files.open(real_day(data))),
            "ms",
            100,
        )
        report("longest stall while it clears again", longest_stall(window, market.clear), "ms", 100)

        def export():
            window.shell.files.queue(
                lambda progress: mosim.export(context.results.result, folder / "out.xlsx", progress=progress),
                id,
            )

        report("longest stall while it is exported", longest_stall(window, export), "ms", 100)
        context.document.path = folder / "day.xlsx"
        report("longest stall while it is saved", longest_stall(window, market.files.save), "ms", 100)
        report(
            "longest stall while that workbook opens",
            longest_stall(window, lambda: market.files.open(folder / "day.xlsx")),
            "ms",
            100,
        )
        for what, taken in table_work(window):
            report(f"its {len(context.document.book.bids):,} rows: {what}, slowest", taken, "ms", 100)
        report_edits(window, data)
        window.close_now()


def report_edits(window, data):
    """Time every tab, since an edit can be made from any: by Undo, by What if or by dragging a block."""
    market = window.findChild(MarketWorkspace)
    spanish_day = mosim.load(real_day(data))
    european_day = mosim.load(real_day(data, "20250621"))
    for title, book, target in (
        ("the sample", mosim.load(SAMPLES[0].path), 100),
        ("a real day under spanish", spanish_day, 200),
        ("a real day under european", european_day, 200),
        ("that day in 96 periods", in_quarter_hours(european_day), 500),
    ):
        market.document.open(book)
        wait_until_idle(window)
        names = [name for name, tab in market.tabs.items() if tab.suits(market.context)]
        medians = {name: edit_to_charts(window, name) for name in names}
        print(f"  Edit to redrawn charts on {title}, median of {EDITS}")
        for name in ("Bids", "Overview"):
            report(f"  on {name}", medians[name], "ms", target)
        slowest = max(medians, key=medians.get)
        report(f"  on the slowest of {len(names)} tabs, {slowest}", medians[slowest], "ms", target)
        print("    " + ", ".join(f"{name} {median:.0f}" for name, median in medians.items()))
