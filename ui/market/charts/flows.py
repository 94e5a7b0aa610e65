"""The flow over a link or a border against its capacity."""

from typing import NamedTuple

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.tables import energy, limit_in_mw, period_field
from mosim.arrays import Bools, Ints
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.legend import LINE
from ...charts.pens import padded, pen
from ...widgets.controls import combo, refill
from ..context import MarketContext
from .kinds import PeriodChart


class _DayFlow(NamedTuple):
    """A link or a border, by period and in Wh. `forward` and `back` are its capacities."""

    flow: Ints
    forward: Ints
    back: Ints
    is_fixed: Bools


def _day_flows(result: Result) -> dict[str, _DayFlow]:
    """Return each link once, by a name that says which way counts as forward, and then each border."""
    zones = result.auction.zones
    network = result.auction.network
    flows = result.outcome.flows
    never = np.zeros(result.auction.periods, dtype=bool)
    lines = {}
    for source, target in network.links:
        if source < target:
            name = tr("{source} to {target}", source=zones[source], target=zones[target])
            lines[name] = _DayFlow(
                flow=flows[:, source, target] - flows[:, target, source],
                forward=network.capacity[:, source, target],
                back=network.capacity[:, target, source],
                is_fixed=never,
            )
    for border, neighbour in enumerate(network.neighbours):
        name = tr("{source} to {target}", source=zones[network.border_zone[border]], target=neighbour)
        lines[name] = _DayFlow(
            flow=result.outcome.exchange[border],
            forward=network.export_limit[border],
            back=network.import_limit[border],
            is_fixed=network.is_fixed[border],
        )
    return lines


class FlowChart(PeriodChart):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Flow against capacity"))
        self.link = combo(letters=11)
        self.link.setAccessibleName(tr("Link"))
        self.link.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.link)

    def depends_on(self, result: Result) -> object:
        return self.link.currentText()

    def draw(self, result: Result) -> str | None:
        lines = _day_flows(result)
        refill(self.link, list(lines))
        self.link.setVisible(bool(lines))
        if not lines:
            return tr("This book has no links or borders. Add them under Bids > Network.")
        line = lines[self.link.currentText()]
        flow = limit_in_mw(result, line.flow)
        # A fixed exchange is stored as its own limit. The line's real capacity is not known.
        forward = np.where(line.is_fixed, np.nan, limit_in_mw(result, line.forward))
        back = np.where(line.is_fixed, np.nan, limit_in_mw(result, line.back))
        periods = np.arange(len(flow)) + 1
        is_full = (flow != 0) & ((flow == forward) | (flow == -back))
        kinds = {
            tr("Flow"): (~is_full & ~line.is_fixed, SERIES[0]),
            tr("At its limit"): (is_full, SERIES[1]),
            tr("Fixed exchange"): (line.is_fixed, SERIES[4]),
        }
        for chosen, colour in kinds.values():
            self.plot.column_bars(periods[chosen], 0, flow[chosen], colour)
        for limit in (forward, -back):
            self.plot.by_period(limit, pen(self.theme.text, 2))

        self.fields = [
            period_field(result, periods - 1),
            energy(result, N_("Flow"), flow, "MW"),
            energy(result, N_("Capacity"), forward, "MW"),
            energy(result, N_("Capacity back"), back, "MW"),
        ]
        legend = {name: colour for name, (chosen, colour) in kinds.items() if chosen.any()}
        if not np.isnan([forward, back]).all():
            legend[tr("Capacity")] = self.theme.text
        self.set_legend(legend, {tr("Capacity"): LINE})
        self.frame_day(result, "MW", padded(flow, forward, -back), self.link.currentText())
        return None
