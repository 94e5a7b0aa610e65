"""The Network page: why do zones differ?"""

import time

from PySide6.QtWidgets import QWidget

from mosim.analysis.designs import border_table, congestion_cost, link_table
from mosim.analysis.explain.words import eur
from mosim.analysis.tables import Field, period_table
from mosim.language import N_, tr
from mosim.progress import Progress
from mosim.result import Result

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked
from ..charts.flows import FlowChart
from ..charts.zones import ZoneDiagram, has_network
from ..context import MarketContext
from ..tables.result_table import ResultTable
from ..why import WhyCard
from .suiting import always, of_result, suiting_tabs

_CHARTS_FIRST = 0.1
"""Seconds. A second clearing would take the interpreter from the charts while they are drawn."""


def _links(result: Result) -> list[Field] | str:
    return link_table(result) if result.auction.network.links else tr("This book has no links.")


def _borders(result: Result) -> list[Field] | str:
    return border_table(result) if result.auction.network.neighbours else tr("This book has no borders.")


class LinkTable(ResultTable):
    """The congestion cost needs another clearing, so it follows the table."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Links"), _links)

    def redraw(self, result: Result | None) -> None:
        super().redraw(result)
        if result is None:
            return
        rent = tr("Congestion rent {rent}", rent=eur(result.accounts.congestion_rent.sum()))
        self.heading.setText(rent)

        def show(cost: float) -> None:
            if result is self.result:
                self.heading.setText(tr("{rent}, congestion cost {cost}", rent=rent, cost=eur(cost)))

        optimum = result.outcome.optimum
        if optimum and not optimum.is_proved:
            # The cost is a difference of two welfares, which an unproved search's gap may well exceed.
            self.heading.setText(tr("{rent}; the congestion cost needs a proved result", rent=rent))
            return

        def work_out(progress: Progress) -> float:
            time.sleep(_CHARTS_FIRST)
            return congestion_cost(result, progress)

        self.context.background.restart(work_out, show)


class BorderTable(ResultTable):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Borders"), _borders)

    def redraw(self, result: Result | None) -> None:
        super().redraw(result)
        if result and result.auction.network.neighbours:
            received = result.accounts.border_amount.sum()
            amount = eur(abs(received))
            if received > 0:
                self.heading.setText(tr("Over the day, the neighbours receive {amount} net", amount=amount))
            else:
                self.heading.setText(tr("Over the day, the neighbours pay {amount} net", amount=amount))


def flows_page(context: MarketContext) -> QWidget:
    tabs = {
        tr("Links"): (LinkTable(context), lambda result: result.auction.network.links),
        tr("Borders"): (BorderTable(context), lambda result: result.auction.network.neighbours),
        tr("Periods"): (ResultTable(context, tr("Prices, flows and welfare"), period_table), always),
    }
    tables = suiting_tabs(context, tabs)
    charts = side_by_side((ZoneDiagram(context, tr("Zones")), 1), (FlowChart(context), 1))
    below = side_by_side((tables, 13), (WhyCard(context), 7))
    return stacked((charts, 1), (below, 1))


NETWORK = Page(
    N_("Network"),
    (Tab("Flows", flows_page, manual="rules-matching.md#zones", suits=of_result(has_network)),),
    N_("Why do zones differ?"),
)
