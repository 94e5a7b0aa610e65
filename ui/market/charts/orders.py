"""What each block order makes, or would make, at the prices."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.explain.orders import OrderParadox, order_fate
from mosim.analysis.orders import known_gains, order_table
from mosim.arrays import Floats
from mosim.language import tr
from mosim.result import Result

from ...charts.pens import padded
from ...charts.read_out import read_row
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .long_list import LongListChart


class OrderChart(LongListChart):
    def __init__(self, context: MarketContext, title: str, results: MarketResultModel | None = None) -> None:
        super().__init__(context, title, results)
        self._gains: Floats = np.empty(0)
        self.plot.box.sigYRangeChanged.connect(self._fit_to_rows_in_sight)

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
        self._gains = gains
        self.frame_list(name.values.tolist(), tr("Gain if accepted whole, EUR"), padded(gains), subject=None)
        self._fit_to_rows_in_sight()
        return None

    def _fit_to_rows_in_sight(self) -> None:
        """A real day has orders that would lose millions, beside which those that matter would be slivers."""
        top, bottom = self.plot.box.viewRange()[1]
        in_sight = self._gains[max(round(top + 0.5), 0) : max(round(bottom + 0.5), 0)]
        if 0 < len(in_sight) < len(self._gains) and not self.keeps_zoom:
            self.plot.box.setXRange(*padded(in_sight), padding=0)

    def read_out(self, result: Result, x: float, y: float) -> str:
        return read_row(self.fields, round(y))

    def choose_row(self, result: Result, row: int) -> None:
        self.selection.choose_order(result, self.names[row])

    def chosen_row(self, result: Result) -> int | None:
        return self.names.index(self.selection.order) if self.selection.order in self.names else None
