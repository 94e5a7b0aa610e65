"""One period's supply and demand, with what was accepted, what the conditions removed, and the surplus."""

import numpy as np
from PySide6.QtGui import QMouseEvent

from mosim.analysis.colours import NEUTRAL
from mosim.analysis.coupling import price_area
from mosim.analysis.curves import Stack, stack
from mosim.analysis.explain.reasons import reason_labels
from mosim.analysis.explain.words import mwh, per_mwh, when
from mosim.analysis.tables import block_table, technology_labels
from mosim.arrays import WH, Floats, Ints
from mosim.faults import listed
from mosim.language import tr
from mosim.market.period_words import period_label
from mosim.result import Result

from ...charts.chart import Span
from ...charts.pens import padded, pen, tint
from ...widgets.controls import combo, refill
from ..card import ResultChart
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .dragging import BlockDrag

_REACH = 7
"""How near the pointer must be to a block, in pixels."""
_NAMED = 8
PRODUCERS, CONSUMERS = "#E69F00", "#56B4E9"


def _steps(widths: Floats, prices: Floats, start: float = 0) -> tuple[Floats, Floats]:
    """Return the corners of a staircase, with steps of one price joined."""
    prices = prices[widths > 0]
    ends = start + np.cumsum(widths[widths > 0])
    last = np.append(np.diff(prices) != 0, True)[: len(prices)]
    return np.repeat(np.append(start, ends[last]), 2)[1:-1], np.repeat(prices[last], 2)


class CurvesChart(ResultChart):
    def __init__(
        self, context: MarketContext, results: MarketResultModel | None = None, detailed: bool = True
    ) -> None:
        super().__init__(context, tr("Supply and demand"), results)
        self._detailed = detailed
        self.zone = combo()
        self.colour_by = combo([tr("By technology"), tr("By agent")])
        self.zone.setSizeAdjustPolicy(self.zone.SizeAdjustPolicy.AdjustToContents)
        self.zone.setAccessibleName(tr("Zone"))
        self.zone.textActivated.connect(lambda name: self.selection.choose(zone=name))
        self.colour_by.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.zone)
        self.header.insertWidget(2, self.colour_by)
        self.colour_by.setVisible(detailed)
        self._drag = BlockDrag(self, self.block_at) if results is None else None
        self._blocks: Ints = np.empty(0, dtype=np.int64)
        self._places: Floats = np.empty((3, 0))
        """For each of those blocks as drawn: where it starts and ends, and its price."""

    def _area(self, result: Result) -> list[int]:
        """Zones share their curves only while the link between them has room, whatever their prices."""
        zone = self.selection.zone_in(result)
        return price_area(result, zone, self.selection.period_in(result), joined=True)

    def depends_on(self, result: Result) -> object:
        chosen = self.selection
        return chosen.period, chosen.zone, chosen.unit, chosen.block, self.colour_by.currentIndex()

    def draw(self, result: Result) -> str | None:
        period = self.selection.period_in(result)
        area = self._area(result)
        zones = result.auction.zones
        where = f", {listed((zones[zone] for zone in area), most=3)}" if len(zones) > 1 else ""
        self.heading.setText(
            tr(
                "Supply and demand, {period}{zones}",
                period=period_label(result.settings, period).lower(),
                zones=where,
            )
        )
        self.colour_by.setVisible(self._detailed and bool(result.auction.units.technology.astype(bool).any()))
        refill(self.zone, list(zones), zones[self.selection.zone_in(result)])
        self.zone.setVisible(len(area) < len(zones))
        supply, demand = (stack(result, period, area, sells) for sells in (True, False))
        if not len(supply.price) + len(demand.price):
            return tr("There are no bids in {when}.", when=when(result, period))
        price = result.outcome.prices[area[0], period]
        theme = self.theme
        self._blocks = np.empty(0, dtype=np.int64)
        self._places = np.empty((3, 0))

        legend: dict[str, str] = {}
        if supply.accepted.any():
            for side, colour in ((supply, PRODUCERS), (demand, CONSUMERS)):
                x, y = _steps(side.accepted, np.where(side.is_price_taker, price, side.price))
                self.plot.area([0, *x, side.accepted.sum()], [price, *y, price], tint(colour, 0.17))
        removed = self._draw_removed(supply)
        self._draw_demand(demand)
        legend |= self._draw_supply(result, supply)
        legend[tr("Demand")] = theme.text
        if removed:
            legend |= {tr("Supply as offered"): theme.muted, tr("Removed by a condition"): theme.error}
        if self._detailed:
            # The areas lie against the market price, which under the other settlements not everybody gets.
            is_uniform = result.settings.settlement == "uniform"
            producers = tr("Producer surplus" if is_uniform else "Producer surplus if uniform")
            consumers = tr("Consumer surplus" if is_uniform else "Consumer surplus if uniform")
            legend |= {producers: f"#66{PRODUCERS[1:]}", consumers: f"#66{CONSUMERS[1:]}"}
        self._draw_choice(result)
        self.set_legend(
            legend, dict.fromkeys([tr("Demand"), tr("Supply as offered"), tr("Removed by a condition")], "━")
        )

        volume = float(supply.accepted.sum())
        across, up = _opening_view(supply, demand, volume, price)
        if volume:
            self.plot.line([0, volume, volume], [price, price, up[0] - 9 * (up[1] - up[0])], pen(theme.muted))
            words = f"{per_mwh(price)}\n{mwh(volume * WH)}"
            self.plot.text(volume, price, words, theme.text, (1.06, 1.12), tint(theme.card, 0.8))
        self.fields = block_table(result, np.unique(self._blocks[self._blocks >= 0]))
        self.plot.set_axes("MWh", "EUR/MWh")
        self.frame(across, up, (period, self.selection.zone_in(result) if len(area) < len(zones) else -1))
        return None

    def _remember(self, blocks: Ints, starts: Floats, ends: Floats, prices: Floats) -> None:
        shown = ends > starts
        self._blocks = np.append(self._blocks, blocks[shown])
        self._places = np.hstack([self._places, np.stack([starts, ends, prices])[:, shown]])

    def _draw_removed(self, supply: Stack) -> bool:
        ends = np.cumsum(supply.offered)
        lost = supply.offered - supply.available
        if not lost.any():
            return False
        self.plot.line(*_steps(supply.offered, supply.price), pen(tint(self.theme.muted, 0.7)))
        cut = lost > 0
        self.plot.levels((ends - lost)[cut], ends[cut], supply.price[cut], pen(self.theme.error, 3))
        self._remember(supply.block, ends - lost, ends, supply.price)
        return True

    def _draw_demand(self, demand: Stack) -> None:
        ink = self.theme.text
        ends = np.cumsum(demand.available)
        self.plot.line(*_steps(demand.available, demand.price), pen(tint(ink, 0.45), 2))
        self.plot.line(*_steps(demand.accepted, demand.price), pen(ink, 2))
        self._remember(demand.block, ends - demand.available, ends, demand.price)

    def _draw_supply(self, result: Result, supply: Stack) -> dict[str, str]:
        """Accepted blocks are thick, and rejected ones thin. Return the legend of the largest sellers."""
        units = result.auction.units
        by = (
            "agent"
            if self.colour_by.currentIndex() or not units.technology.astype(bool).any()
            else "technology"
        )
        labels = units.agent if by == "agent" else technology_labels(result)
        names = np.where(supply.block >= 0, labels[result.auction.blocks.unit[supply.block]], tr("Imports"))
        colours = self.context.colours(result, by)
        ends = np.cumsum(supply.available)
        starts = ends - supply.available
        own = np.array([colours.get(name, NEUTRAL) for name in names.tolist()])
        self.plot.line(*_steps(supply.available, supply.price), pen(self.theme.muted))
        for colour in sorted(set(own.tolist())):
            for x0, x1, width in ((starts + supply.accepted, ends, 3), (starts, starts + supply.accepted, 8)):
                if (drawn := (own == colour) & (x1 > x0 + 1e-9)).any():
                    self.plot.levels(x0[drawn], x1[drawn], supply.price[drawn], pen(colour, width))
        self._remember(supply.block, starts, ends, supply.price)
        sizes: dict[str, float] = {}
        for name, size in zip(
            names.tolist(), (supply.accepted + supply.available / 10).tolist(), strict=True
        ):
            sizes[name] = sizes.get(name, 0) + size
        named = [
            name
            for name in sorted(sizes, key=lambda name: -sizes[name])
            if colours.get(name, NEUTRAL) != NEUTRAL
        ]
        legend = {name: colours[name] for name in named[: None if self._detailed else _NAMED]}
        return legend | (
            {tr("Others, imports and orders") if legend else tr("Supply"): NEUTRAL} if NEUTRAL in own else {}
        )

    def _draw_choice(self, result: Result) -> None:
        block = self.selection.block_in(result)
        unit = self.selection.unit_in(result)
        own = (
            self._blocks == block
            if block is not None
            else (result.auction.blocks.unit[self._blocks] == unit) & (self._blocks >= 0)
        )
        if own.any():
            starts, ends, prices = self._places[:, own]
            self.plot.levels(starts, ends, prices, pen(tint(self.theme.accent, 0.45), 20)).setZValue(-1)

    def block_at(self, x: float, y: float) -> int | None:
        if not len(self._blocks):
            return None
        (starts, ends, prices) = self._places
        (wide, high) = self.plot.box.viewPixelSize()
        distance = np.hypot(np.maximum(np.maximum(starts - x, x - ends), 0) / wide, (prices - y) / high)
        nearest = int(distance.argmin())
        return (
            int(self._blocks[nearest]) if distance[nearest] <= _REACH and self._blocks[nearest] >= 0 else None
        )

    def read_out(self, result: Result, x: float, y: float) -> str:
        block = self.block_at(x, y)
        blocks = result.auction.blocks
        if block is None:
            return tr("{energy:,.1f} MWh, {price:,.2f} EUR/MWh", energy=x, price=y)
        unit = blocks.unit[block]
        return tr(
            "{unit} ({agent}), block {block}\n{accepted} of {energy} at {price}\n{reason}",
            unit=result.auction.units.name[unit],
            agent=result.auction.units.agent[unit],
            block=blocks.number[block],
            accepted=mwh(result.outcome.accepted[block]),
            energy=mwh(blocks.energy[block]),
            price=per_mwh(blocks.price[block]),
            reason=reason_labels(result, np.array([block]))[0],
        )

    def clicked(self, result: Result, x: float, y: float) -> None:
        block = self.block_at(x, y)
        if block is None:
            self.selection.choose(unit="", block=None)
        else:
            self.selection.choose_block(result, block)

    def pointer(self, result: Result, event: QMouseEvent) -> bool:
        return self._drag is not None and self._drag.take(result, event)


def _opening_view(supply: Stack, demand: Stack, volume: float, price: float) -> tuple[Span, Span]:
    """Return a view of the crossing that leaves out bids far from it, such as those at the cap."""
    longest = max(supply.offered.sum(), demand.offered.sum())
    if not volume:
        return padded([longest]), padded(supply.price[:50], demand.price[:50])
    is_small = len(supply.price) + len(demand.price) <= 60
    right = longest if is_small else min(longest, volume * 1.35)
    prices = np.concatenate(
        [side.price[np.cumsum(side.available) - side.available < right] for side in (supply, demand)]
    )
    reach = max(abs(price), 30) * (6 if is_small else 1.2)
    return padded([right]), padded(
        prices[np.abs(prices - price) <= reach], [price + max(abs(price) * 0.3, 1)]
    )
