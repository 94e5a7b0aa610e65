"""The flow over a link or a border against its capacity."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.result import Result
from mosim.analysis.tables import energy, limit_in_mw, period_field
from mosim.language import later, tr
from mosim.market.arrays import Ints

from ..desk import Desk
from ..widgets import combo, refill
from .ink import padded, pen
from .kinds import PeriodChart


def _lines(result: Result) -> dict[str, tuple[Ints, Ints, Ints]]:
    """Return each link's and border's net flow, and its capacity forward and back."""
    zones, network, flows = result.auction.zones, result.auction.network, result.outcome.flows
    lines = {
        tr("{source} to {target}", source=zones[a], target=zones[b]): (
            flows[:, a, b] - flows[:, b, a],
            network.capacity[:, a, b],
            network.capacity[:, b, a],
        )
        for a, b in network.links
        if a < b
    }
    for border, neighbour in enumerate(network.neighbours):
        limits = (network.export_limit[border], network.import_limit[border])
        lines[tr("{source} to {target}", source=zones[network.border_zone[border]], target=neighbour)] = (
            result.outcome.exchange[border],
            *limits,
        )
    return lines


class FlowChart(PeriodChart):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Flow against capacity"))
        self.link = combo(letters=11)
        self.link.setAccessibleName(tr("Link"))
        self.link.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.link)

    def depends_on(self, result: Result) -> object:
        return self.link.currentText()

    def draw(self, result: Result) -> str | None:
        lines = _lines(result)
        refill(self.link, list(lines))
        self.link.setVisible(bool(lines))
        if not lines:
            return tr("This book has no links or borders. Add them under Network.")
        flow, forward, back = (limit_in_mw(result, wh) for wh in lines[self.link.currentText()])
        periods, is_full = np.arange(len(flow)) + 1, (flow != 0) & ((flow == forward) | (flow == -back))
        for chosen, colour in ((~is_full, SERIES[0]), (is_full, SERIES[1])):
            self.plot.bars(periods[chosen] - 0.42, periods[chosen] + 0.42, 0, flow[chosen], colour)
        for limit in (forward, -back):
            self.plot.by_period(limit, pen(self.desk.theme.ink, 2))
        columns = ((later("Flow"), flow), (later("Capacity"), forward), (later("Capacity back"), back))
        self.fields = [
            period_field(result, periods - 1),
            *(energy(result, *column, "MW") for column in columns),
        ]
        self.set_legend(
            {tr("Flow"): SERIES[0], tr("At its limit"): SERIES[1], tr("Capacity"): self.desk.theme.ink},
            {tr("Capacity"): "━"},
        )
        self.frame_day(result, "MW", padded(flow, forward, -back), self.link.currentText())
        return None
