"""The energy sold in each period, stacked by technology."""

import numpy as np

from mosim.analysis.colours import NEUTRAL
from mosim.analysis.tables import energy_title, technology_table
from mosim.analysis.technologies import has_technologies
from mosim.language import tr
from mosim.result import Result

from ...charts.pens import padded
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from ..groups_note import GroupsNote
from .kinds import PeriodChart


def names_technologies(result: Result) -> bool:
    """A book that names no technology is coloured by company."""
    return has_technologies(result.auction.units)


class TechnologyChart(PeriodChart):
    def __init__(self, context: MarketContext, title: str, results: MarketResultModel | None = None) -> None:
        super().__init__(context, title, results)
        self._groups_note = GroupsNote(context)
        self.body.addWidget(self._groups_note)
        self._groups_note.set_wanted(False)

    def draw(self, result: Result) -> str | None:
        by_company = not names_technologies(result)
        self._groups_note.set_wanted(by_company)
        self.heading.setText(energy_title(result))
        self.fields = technology_table(result)
        periods, *sellers = self.fields
        if not sellers:
            return tr("No unit sold anything.")
        known = self.context.colours(result, "group" if by_company else "technology")
        colours = {seller.label: known.get(seller.label, NEUTRAL) for seller in sellers}
        bottom = np.zeros(len(periods.values))
        for seller in sellers:
            top = bottom + seller.values
            self.plot.column_bars(periods.values, bottom, top, colours[seller.label])
            bottom = top
        self.set_legend(colours)
        self.frame_day(result, "MWh", padded(bottom))
        return None
