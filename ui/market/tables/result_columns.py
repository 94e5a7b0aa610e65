"""The read-only columns that show, beside the bids, what the auction made of them."""

import math
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor

from mosim.analysis.bid_results import BlockGroups, Spread
from mosim.analysis.tables import energy
from mosim.language import N_, number, tr
from mosim.market.what_if import WhatIf
from mosim.result import Result
from mosim.sheets.cells import CellError, as_text, is_number_or_blank
from mosim.sheets.schema import Column, Kind
from mosim.sheets.table import Table

from ...tables.pasting import Paste
from ..context import MarketContext

MARKET_PRICE = "market_price"
ACCEPTED = "accepted"
REASON = "reason"
RESULT_KEYS = (MARKET_PRICE, ACCEPTED, REASON)
_SHORTEST_REASON = 8
"""Letters. No yes or no, in any language, is taken for a reason."""


@dataclass(frozen=True)
class Shown:
    """One cell of results: as it is copied, and as it is read."""

    cell: object = None
    text: str = ""


def result_columns(bids: Table) -> list[Column]:
    """The figures are in the measures of the bids beside them."""
    return [
        replace(
            bids.column("price"),
            key=MARKET_PRICE,
            title=N_("Market price"),
            help=N_("The price in the unit's zone. A row for several periods has the lowest and highest."),
        ),
        replace(
            bids.column("energy"),
            key=ACCEPTED,
            title=N_("Accepted"),
            help=N_("What is sold or bought in each period. A row for several has the least and the most."),
        ),
        Column(REASON, N_("Reason"), Kind.NAME, N_("Why the bid was accepted, or was not.")),
    ]


def shown_figures(result: Result, column: Column, spread: Spread) -> list[Shown]:
    """Return EUR/MWh or MWh as cells of a column: one number where the two ends agree, or else both."""
    is_energy = column.key == ACCEPTED
    divisor = column.factor * (result.settings.hours if is_energy and column.is_power else 1)
    usual_decimals = (energy(result, "", spread.least).decimals or 0) if is_energy else 2
    spec = f"z.{max(usual_decimals + round(math.log10(column.factor)), 0)}f"

    def shown(least: float, most: float) -> Shown:
        if math.isnan(least):
            return Shown()
        ends = number(least, spec), number(most, spec)
        if ends[0] == ends[1]:
            return Shown(least, ends[0])
        text = tr("{least} to {most}", least=ends[0], most=ends[1])
        return Shown(text, text)

    pairs = list(zip(*((end / divisor).round(8).tolist() for end in spread), strict=True))
    known = {pair: shown(*pair) for pair in set(pairs)}
    return [known[pair] for pair in pairs]


def shown_reasons(groups: BlockGroups) -> list[Shown]:
    reasons = groups.reasons().tolist()
    known = {reason: Shown(reason or None, reason) for reason in set(reasons)}
    return [known[reason] for reason in reasons]


def account_of(groups: BlockGroups) -> str:
    """Return in full what became of the first group, for a tooltip."""
    accepted = groups.total_accepted()
    if math.isnan(accepted[0]):
        return ""
    field = energy(groups.result, "", accepted)
    totals = tr(
        "Accepted in all: {accepted} of {offered} MWh",
        accepted=field.text(accepted[0]),
        offered=field.text(groups.total_offered()[0]),
    )
    return "\n".join([totals, *groups.reasons()[0].split("; ")])


def without_results(paste: Paste, places: range) -> Paste:
    """Leave out what falls on the columns of results, if it is blank or was copied from them.

    Anything else there is refused, since it was meant for another column.
    """
    on_results = [index for index, column in enumerate(paste.columns) if column in places]
    others = [index for index in range(len(paste.columns)) if index not in on_results]
    if all(map(paste.is_blank, on_results)):
        return paste.only(others)
    has_all = len(on_results) == len(places)
    reasons = {as_text(row[on_results[-1]]) for row in paste.cells} - {""}
    if not (others and has_all and reasons and all(map(_could_be_a_reason, reasons))):
        raise CellError(
            tr(
                "Nothing was pasted: some cells would fall on the results, which cannot be changed. Paste "
                "fewer columns, start in another cell, or copy the headers too."
            )
        )
    return replace(paste.only(others), remark=tr("The columns of results were left out."))


def _could_be_a_reason(text: str) -> bool:
    return len(text) >= _SHORTEST_REASON and " " in text and not is_number_or_blank(text)


class CurrentResult(QObject):
    """The result of the book exactly as it stands. Any other may have its rows elsewhere, so is none."""

    changed = Signal()
    """The result, or the heading above it."""

    def __init__(self, context: MarketContext, parent: QObject) -> None:
        super().__init__(parent)
        self._context = context
        self._announced: tuple[Result | None, str] = (None, "")
        context.results.changed.connect(self._announce)
        context.clearing.status_changed.connect(self._announce)

    def of(self, bids: Table) -> Result | None:
        """Return the result, if it is of the very bids that a model is showing."""
        context = self._context
        is_current = bids is context.document.book.bids and not context.clearing.is_stale
        return context.results.result if is_current else None

    @property
    def fill(self) -> QColor:
        """The background that tells a result from a cell to type in."""
        return QColor(self._context.shell.theme.ground)

    @property
    def heading(self) -> str:
        context = self._context
        if context.clearing.is_stale and not context.clearing.worker.is_busy:
            if not context.document.has_errors:
                return tr("Result: run the auction (F5)")
            if len(context.document.book.bids):
                return tr("Result: none while there are errors")
        return tr("Result") if context.document.state.what_if == WhatIf() else tr("Result with the what-if")

    def _announce(self) -> None:
        now = (self.of(self._context.document.book.bids), self.heading)
        if now != self._announced:
            self._announced = now
            self.changed.emit()
