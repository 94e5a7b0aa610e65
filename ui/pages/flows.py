"""Zones, flows and what congestion costs."""

from PySide6.QtWidgets import QWidget

from mosim.analysis.designs import border_table, congestion_cost, link_table
from mosim.analysis.explain.words import eur
from mosim.analysis.tables import Field, period_table
from mosim.language import N_, tr
from mosim.result import Result

from ..charts.flows import FlowChart
from ..charts.zones import ZoneDiagram
from ..desk import Desk
from ..tables.panel import TablePanel
from ..why import Why
from ..widgets import side_by_side, stacked, tabbed


def _links(result: Result) -> list[Field] | str:
    return link_table(result) if result.auction.network.links else tr("This book has no links.")


def _borders(result: Result) -> list[Field] | str:
    return border_table(result) if result.auction.network.neighbours else tr("This book has no borders.")


class LinksPanel(TablePanel):
    """The congestion cost needs another clearing, so it follows the table."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Links"), _links)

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

        self.desk.background.restart(lambda progress: congestion_cost(result, progress), show)


class BordersPanel(TablePanel):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Borders"), _borders)

    def redraw(self, result: Result | None) -> None:
        super().redraw(result)
        if result and result.auction.network.neighbours:
            received = result.accounts.border_amount.sum()
            words = N_(
                "Over the day, the neighbours receive {amount} net"
                if received > 0
                else "Over the day, the neighbours pay {amount} net"
            )
            self.heading.setText(tr(words, amount=eur(abs(received))))


def flows_page(desk: Desk) -> QWidget:
    tables = tabbed(
        {
            tr("Links"): LinksPanel(desk),
            tr("Borders"): BordersPanel(desk),
            tr("Periods"): TablePanel(desk, tr("Prices, flows and welfare"), period_table),
        }
    )
    return stacked(
        (side_by_side((ZoneDiagram(desk, tr("Zones")), 1), (FlowChart(desk), 1)), 1),
        (side_by_side((tables, 13), (Why(desk), 7)), 1),
    )
