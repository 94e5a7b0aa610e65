"""Simple and Spanish clearing beside ASSUME and bare numpy, and how soon the window shows.

ASSUME runs in an environment of its own. Name its Python in MOSIM_ASSUME.
"""

import os
import re
import statistics
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import mosim
from mosim.clearing.effort import Effort
from mosim.clearing.matching.run import clear_simple

from .measuring import france, median_seconds, process, real_day, report

_SHOW_THE_WINDOW = """
import os, sys
from mosim_ui.launch import load_qt
load_qt()
from PySide6.QtCore import QSettings
from mosim_ui.application import application
from mosim_ui.assembly import new_window
app = application()
window = new_window(QSettings(sys.argv[1], QSettings.Format.IniFormat))
window.show()
app.processEvents()
window.repaint()
os._exit(0)
"""
_BARE_IMPORT = "import os, PySide6.QtWidgets, pyqtgraph; os._exit(0)"


def merit_order(period, sells, price, energy):
    """Return prices only, with no sharing, zones or checks: about as fast as numpy can be."""
    prices = []
    for own in (period == t for t in range(period.max() + 1)):
        order = np.argsort(price[own])
        sell = sells[own][order]
        sizes = energy[own][order]
        supply = np.cumsum(sizes * sell)
        demand = np.cumsum((sizes * ~sell)[::-1])[::-1]
        excess = supply - demand
        prices.append(price[own][order][np.searchsorted(excess, 0)])
    return prices


def run(data):
    peers = data.parent / "peers"
    with TemporaryDirectory() as name:
        bids = Path(name) / "book.csv"
        process(sys.executable, peers / "make_book.py", "60000", bids)
        book = mosim.load(bids)
        real = mosim.load(real_day(data), neighbour_prices=france(data))
        auction = book.auction
        blocks = auction.blocks
        settings = replace(book.settings, price_rule="last-sell")
        columns = (blocks.period, auction.units.sells[blocks.unit], blocks.price, blocks.energy)
        matching = median_seconds(lambda: clear_simple(auction, settings, Effort()))
        whole = median_seconds(lambda: mosim.clear(replace(book), "simple"))
        spanish = median_seconds(lambda: mosim.clear(replace(real), price_rule="midpoint"))
        bare = median_seconds(lambda: merit_order(*columns))
        report("simple on 60,000 blocks: the matching", matching, "s")
        report("with validation, settlement and audit", whole, "s")
        report(f"the matching over a bare numpy merit order, {bare:.4f} s", matching / bare, "times", most=3)
        if python := os.environ.get("MOSIM_ASSUME"):
            outputs = [
                process(python, peers / "run_assume.py", bids, "simple", folder=name).output for _ in range(3)
            ]
            theirs = statistics.median(float(re.search(r"clear_s=([\d.]+)", output)[1]) for output in outputs)
            report(
                f"ASSUME's pay-as-clear, {theirs:.2f} s, over the matching",
                theirs / matching,
                "times",
                least=40,
            )
            report("over the whole of mosim.clear", theirs / whole, "times")
            report(
                f"over the whole of a real day under spanish, {spanish:.3f} s",
                theirs / spanish,
                "times",
                least=5,
            )
        pairs = [
            [
                process(sys.executable, "-c", code, Path(name) / "settings.ini").seconds
                for code in (_SHOW_THE_WINDOW, _BARE_IMPORT)
            ]
            for _ in range(7)
        ]
        shown, imported = np.median(pairs, axis=0)
        report(
            f"the window shown, {shown:.2f} s, over importing Qt and pyqtgraph",
            shown / imported,
            "times",
            most=1.5,
        )
