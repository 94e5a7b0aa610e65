"""Zones, flows and what congestion costs."""

from PySide6.QtWidgets import QWidget

from mosim.analysis.designs import congestion_cost, link_table
from mosim.analysis.explain.words import eur
from mosim.analysis.result import Result
from mosim.analysis.tables import Field, period_table
from mosim.language import tr

from ..charts.flows import FlowChart
from ..charts.zones import ZoneDiagram
from ..desk import Desk
from ..tables.panel import TablePanel
from ..why import Why
from ..widgets import side_by_side, stacked, tabbed


def _links(result: Result) -> list[Field] | str:
    return link_table(result) if result.auction.network.links else tr("This book has no links.")


class LinksPanel(TablePanel):
    """The congestion cost needs another clearing, so it follows the table."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Links"), _links)

    def redraw(self, result: Result | None) -> None:
        super().redraw(result)
        if result:
            rent = tr("Congestion rent {rent}", rent=eur(result.accounts.congestion_rent.sum()))
            self.heading.setText(rent)
            self.desk.background.restart(
                lambda progress: congestion_cost(result, progress),
                lambda cost: self.heading.setText(
                    tr("{rent}, congestion cost {cost}", rent=rent, cost=eur(cost))
                ),
            )


def flows_page(desk: Desk) -> QWidget:
    tables = tabbed(
        {
            tr("Links"): LinksPanel(desk),
            tr("Periods"): TablePanel(desk, tr("Prices, flows and welfare"), period_table),
        }
    )
    return stacked(
        (side_by_side((ZoneDiagram(desk, tr("Zones")), 1), (FlowChart(desk), 1)), 1),
        (side_by_side((tables, 13), (Why(desk), 7)), 1),
    )
