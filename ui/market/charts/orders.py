"""What each block order makes, or would make, at the prices."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.explain.orders import OrderParadox, order_fate
from mosim.analysis.orders import known_gains, order_table
from mosim.language import tr
from mosim.result import Result

from ...charts.pens import padded
from .kinds import NameChart


class OrderChart(NameChart):
    def draw(self, result: Result) -> str | None:
        if not len(result.auction.orders):
            return tr("This book has no block orders. Add them under Bids > Orders.")
        gains = known_gains(result)
        order = np.argsort(-gains, kind="stable")
        unit, name, status, *others = (field.take(order) for field in order_table(result))
        # The first column names the rows.
        self.fields = [name, unit, status, *others]
        gains = gains[order]
        is_accepted = result.outcome.order_ratio[order] > 0
        rows = np.arange(len(order))
        is_paradox = np.array([isinstance(order_fate(result, each), OrderParadox) for each in order.tolist()])
        kinds = {
            tr("Accepted"): (is_accepted, SERIES[0]),
            tr("Rejected"): (~is_accepted & ~is_paradox, NEUTRAL),
            tr("Paradoxically rejected"): (is_paradox, SERIES[1]),
        }
        for chosen, colour in kinds.values():
            self.plot.row_bars(rows[chosen], gains[chosen], colour, thickness=0.6)
        self.set_legend({title: colour for title, (chosen, colour) in kinds.items() if chosen.any()})
        self.frame_rows(tr("Gain if accepted whole, EUR"), padded(gains))
        return None

    def clicked(self, result: Result, x: float, y: float) -> None:
        names = self.fields[0].values
        if 0 <= round(y) < len(names):
            self.selection.choose_order(result, names[round(y)])
