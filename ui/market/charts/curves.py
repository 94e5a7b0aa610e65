"""One period's supply and demand, with what was accepted, what the conditions removed, and the surplus."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QMouseEvent

from mosim.analysis.colours import NEUTRAL
from mosim.analysis.curves import Stack, stack
from mosim.analysis.explain.reasons import reason_labels
from mosim.analysis.explain.words import mwh, per_mwh, when
from mosim.analysis.tables import Field, block_table, technology_labels
from mosim.arrays import WH, Floats, Ints
from mosim.faults import listed
from mosim.language import tr
from mosim.market.period_words import timed_label
from mosim.result import Result

from ...charts.legend import LINE, faded
from ...charts.pens import Span, padded, pen, staircase, tint
from ...widgets.controls import combo, refill
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from ..groups_note import GroupsNote
from .dragging import BlockDrag
from .result_chart import ResultChart
from .technologies import names_technologies

_REACH = 7
"""How near the pointer must be to a block, in pixels."""
_MOST_NAMED = 7
"""So many sellers have a colour and a place in the legend. The others are grey."""
_LONG_LEGEND = 9
"""A legend of more entries leaves it to the chart to name the surpluses."""
_FEW_BLOCKS = 60
"""Curves of up to so many blocks are shown at their whole length."""
_PRODUCER_SURPLUS = "#E69F00"
_CONSUMER_SURPLUS = "#56B4E9"
_BY_COMPANY = 1
"""Its place in the list of ways to colour the supply."""


class _Strokes(NamedTuple):
    """Where blocks are drawn, to find the one under the pointer. An import or an order has block -1."""

    block: Ints = np.empty(0, dtype=np.int64)
    start: Floats = np.empty(0)
    end: Floats = np.empty(0)
    price: Floats = np.empty(0)

    def joined(self, more: "_Strokes") -> "_Strokes":
        """Strokes of no length are left out."""
        is_seen = more.end > more.start
        return _Strokes(
            np.append(self.block, more.block[is_seen]),
            np.append(self.start, more.start[is_seen]),
            np.append(self.end, more.end[is_seen]),
            np.append(self.price, more.price[is_seen]),
        )


def _steps(widths: Floats, prices: Floats) -> tuple[Floats, Floats]:
    """Return the corners of a staircase, with steps of one price joined.

    The widths 5, 3 and 2 at the prices 10, 10 and 40 give x = 0, 8, 8, 10 and y = 10, 10, 40, 40.
    """
    has_width = widths > 0
    prices = prices[has_width]
    ends = np.cumsum(widths[has_width])
    is_last_at_its_price = np.ones(len(prices), dtype=bool)
    is_last_at_its_price[:-1] = np.diff(prices) != 0
    edges = np.append(0.0, ends[is_last_at_its_price])
    return staircase(edges), np.repeat(prices[is_last_at_its_price], 2)


class SupplyDemandChart(ResultChart):
    def __init__(
        self, context: MarketContext, results: MarketResultModel | None = None, detailed: bool = True
    ) -> None:
        """A `detailed` chart has a full legend and a choice of colours.

        Blocks can be dragged only without `results`, for then they are those of the open book.
        """
        super().__init__(context, tr("Supply and demand"), results)
        self._detailed = detailed
        self._drag = BlockDrag(self, self.block_at) if results is None else None
        self._strokes = _Strokes()

        self.zone = combo()
        self.zone.setSizeAdjustPolicy(self.zone.SizeAdjustPolicy.AdjustToContents)
        self.zone.setAccessibleName(tr("Zone"))
        self.zone.textActivated.connect(lambda name: self.selection.choose(zone=name))
        self.header.insertWidget(1, self.zone)

        self.colour_by = combo([tr("By technology"), tr("By company")])
        self.colour_by.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(2, self.colour_by)
        self.colour_by.setVisible(detailed)
        self._groups_note = GroupsNote(context)
        self.body.addWidget(self._groups_note)
        self._groups_note.set_wanted(False)

    def depends_on(self, result: Result) -> object:
        chosen = self.selection
        return chosen.period, chosen.zone, chosen.unit, chosen.block, self.colour_by.currentIndex()

    def draw(self, result: Result) -> str | None:
        period = self.selection.period_in(result)
        area = self.selection.area_in(result)
        is_split = len(area) < len(result.auction.zones)
        self._fill_header(result, period, area)
        self.zone.setVisible(is_split)
        supply = stack(result, period, area, True)
        demand = stack(result, period, area, False)
        if not len(supply.price) and not len(demand.price):
            return tr("There are no bids in {when}.", when=when(result, period))
        price = result.outcome.prices[area[0], period]
        volume = float(supply.accepted.sum())
        has_removed = bool((supply.offered != supply.available).any())
        across, up = _opening_view(supply, demand, volume, price)

        # Each part lies over those before it.
        self._strokes = _Strokes()
        if volume:
            self._draw_surplus(supply, price, _PRODUCER_SURPLUS)
            self._draw_surplus(demand, price, _CONSUMER_SURPLUS)
        if has_removed:
            self._draw_removed(supply)
        self._draw_demand(demand)
        sellers = self._draw_supply(result, supply)
        self._draw_choice(result)
        if volume:
            self._draw_crossing(volume, price, up)

        self._fill_legend(result, sellers, has_removed, price if volume else None, up)
        self.plot.set_axes("MWh", "EUR/MWh")
        # Steps move the period and split the zones by themselves, and the axes should hold still for that.
        self.frame(
            across,
            up,
            subject=(
                period if self.results is self.context.results else None,
                self.selection.zone_in(result),
            ),
        )
        return None

    def data_to_copy(self) -> Sequence[Field]:
        assert self.result
        blocks = self._strokes.block
        return block_table(self.result, np.unique(blocks[blocks >= 0]))

    def _fill_header(self, result: Result, period: int, area: list[int]) -> None:
        zones = result.auction.zones
        hour = timed_label(result.settings, period).lower()
        where = f", {listed((zones[zone] for zone in area), most=3)}" if len(zones) > 1 else ""
        self.heading.setText(tr("Supply and demand, {period}{zones}", period=hour, zones=where))
        self.colour_by.setVisible(self._detailed and names_technologies(result))
        refill(self.zone, list(zones), zones[self.selection.zone_in(result)])

    def _fill_legend(
        self, result: Result, sellers: dict[str, str], has_removed: bool, price: float | None, up: Span
    ) -> None:
        """`price` is None where nothing trades, and so there is no surplus."""
        lines = {tr("Demand"): self.theme.text}
        if has_removed:
            lines[tr("Supply as offered")] = self.theme.muted
            lines[tr("Removed by a condition")] = self.theme.error
        legend = sellers | lines
        if self._detailed and price is not None:
            # The areas lie against the market price, which under the other settlements not everybody gets.
            is_uniform = result.settings.settlement == "uniform"
            producers = tr("Producer surplus" if is_uniform else "Producer surplus if uniform")
            consumers = tr("Consumer surplus" if is_uniform else "Consumer surplus if uniform")
            if len(legend) <= _LONG_LEGEND or not self._has_room_for(consumers):
                legend[producers] = faded(_PRODUCER_SURPLUS)
                legend[consumers] = faded(_CONSUMER_SURPLUS)
            else:
                self._name_surpluses(producers, consumers, price, up)
        self.set_legend(legend, dict.fromkeys(lines, LINE))

    def _has_room_for(self, words: str) -> bool:
        """The crossing's figures stand on the same line, in its right half."""
        return 3 * self.fontMetrics().horizontalAdvance(words) < self.width()

    def _name_surpluses(self, producers: str, consumers: str, price: float, up: Span) -> None:
        """Write each name at the left end of its area, against the price."""
        bottom, top = up
        self.plot.text(0, price, consumers, self.theme.muted, anchor=(0, 1))
        has_room_below = price - bottom > (top - bottom) / 4
        if has_room_below:
            self.plot.text(0, price, producers, self.theme.muted, anchor=(0, 0))

    def _draw_surplus(self, side: Stack, price: float, colour: str) -> None:
        """Shade the area between the accepted bids and the price. A price taker has no surplus."""
        x, y = _steps(side.accepted, np.where(side.is_price_taker, price, side.price))
        self.plot.area([0, *x, side.accepted.sum()], [price, *y, price], tint(colour, 0.17))

    def _draw_crossing(self, volume: float, price: float, up: Span) -> None:
        """Lead a line from the crossing to each axis, and write its figures beside it."""
        theme = self.theme
        bottom, top = up
        far_below = bottom - 9 * (top - bottom)
        self.plot.line([0, volume, volume], [price, price, far_below], pen(theme.muted))
        words = f"{per_mwh(price)}\n{mwh(volume * WH)}"
        self.plot.text(volume, price, words, theme.text, anchor=(1.2, 1.12), fill=tint(theme.card, 0.6))

    def _remember(self, side: Stack, starts: Floats, ends: Floats) -> None:
        self._strokes = self._strokes.joined(_Strokes(side.block, starts, ends, side.price))

    def _draw_removed(self, supply: Stack) -> None:
        """Draw the supply as it was offered, and on it the parts that conditions took out."""
        removed = supply.offered - supply.available
        ends = np.cumsum(supply.offered)
        starts = ends - removed
        is_cut = removed > 0
        self.plot.line(*_steps(supply.offered, supply.price), pen(tint(self.theme.muted, 0.7)))
        self.plot.levels(starts[is_cut], ends[is_cut], supply.price[is_cut], pen(self.theme.error, 3))
        self._remember(supply, starts, ends)

    def _draw_demand(self, demand: Stack) -> None:
        colour = self.theme.text
        ends = np.cumsum(demand.available)
        # Where nothing is bought, the whole line has the colour that the legend gives.
        rejected = tint(colour, 0.45) if demand.accepted.any() else colour
        self.plot.line(*_steps(demand.available, demand.price), pen(rejected, 2))
        self.plot.line(*_steps(demand.accepted, demand.price), pen(colour, 2))
        self._remember(demand, ends - demand.available, ends)

    def _draw_supply(self, result: Result, supply: Stack) -> dict[str, str]:
        """Accepted blocks are thick, and rejected ones thin. Return the sellers' part of the legend."""
        by_company = self.colour_by.currentIndex() == _BY_COMPANY or not names_technologies(result)
        self._groups_note.set_wanted(by_company and self._detailed)
        name_of_unit = result.auction.units.group if by_company else technology_labels(result)
        colours = self.context.colours(result, "group" if by_company else "technology")
        units = result.auction.blocks.unit[supply.block]
        names = np.where(supply.block >= 0, name_of_unit[units], tr("Imports")).tolist()
        legend = _largest_sellers(supply, names, colours)
        colour_of_block = np.array([legend.get(name, NEUTRAL) for name in names])

        ends = np.cumsum(supply.available)
        starts = ends - supply.available
        accepted_ends = starts + supply.accepted
        self.plot.line(*_steps(supply.available, supply.price), pen(self.theme.muted))
        for colour in sorted(set(colour_of_block.tolist())):
            has_colour = colour_of_block == colour
            for left, right, width in ((accepted_ends, ends, 3), (starts, accepted_ends, 8)):
                drawn = has_colour & (right > left + 1e-9)
                if drawn.any():
                    self.plot.levels(left[drawn], right[drawn], supply.price[drawn], pen(colour, width))
        self._remember(supply, starts, ends)
        if NEUTRAL in colour_of_block:
            return legend | {tr("Others") if legend else tr("Supply"): NEUTRAL}
        return legend

    def _draw_choice(self, result: Result) -> None:
        """Lay a glow under the chosen block, or else under all the blocks of the chosen unit."""
        strokes = self._strokes
        block = self.selection.block_in(result)
        if block is not None:
            chosen = strokes.block == block
        else:
            units = result.auction.blocks.unit[strokes.block]
            chosen = (units == self.selection.unit_in(result)) & (strokes.block >= 0)
        if chosen.any():
            style = pen(tint(self.theme.accent, 0.45), 20)
            self.plot.levels(
                strokes.start[chosen], strokes.end[chosen], strokes.price[chosen], style, under=True
            )

    def block_at(self, x: float, y: float) -> int | None:
        """Return the block nearest to a point of the data, if it is within reach."""
        strokes = self._strokes
        if not len(strokes.block):
            return None
        pixel_width, pixel_height = self.plot.box.viewPixelSize()
        beyond_its_ends = np.maximum(np.maximum(strokes.start - x, x - strokes.end), 0)
        pixels_away = np.hypot(beyond_its_ends / pixel_width, (strokes.price - y) / pixel_height)
        nearest = pixels_away.argmin()
        block = int(strokes.block[nearest])
        return block if block >= 0 and pixels_away[nearest] <= _REACH else None

    def read_out(self, result: Result, x: float, y: float) -> str:
        block = self.block_at(x, y)
        blocks = result.auction.blocks
        if block is None:
            return tr("{energy:,.1f} MWh, {price:,.2f} EUR/MWh", energy=x, price=y)
        unit = blocks.unit[block]
        return tr(
            "{unit}, {agent}, block {block}\n{accepted} of {energy} at {price}\n{reason}",
            unit=result.auction.units.label[unit],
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

    def take_mouse_event(self, result: Result, event: QMouseEvent) -> bool:
        return self._drag is not None and self._drag.take(result, event)


def _opening_view(supply: Stack, demand: Stack, volume: float, price: float) -> tuple[Span, Span]:
    """Return a view of the crossing that leaves out bids far from it, such as those at the cap."""
    longest = max(supply.offered.sum(), demand.offered.sum())
    if not volume:
        # The curves do not cross, and are closest where they begin.
        return padded([longest]), padded(supply.price[:50], demand.price[:50])
    is_small = len(supply.price) + len(demand.price) <= _FEW_BLOCKS
    right = longest if is_small else min(longest, volume * 1.35)
    prices = np.concatenate([_prices_left_of(supply, right), _prices_left_of(demand, right)])
    reach = max(abs(price), 30) * (6 if is_small else 1.2)
    near_prices = prices[np.abs(prices - price) <= reach]
    # The crossing's figures are written above it.
    headroom = max(abs(price) * 0.3, 1)
    return padded([right]), padded(near_prices, [price, price + headroom])


def _prices_left_of(side: Stack, energy: float) -> Floats:
    starts = np.cumsum(side.available) - side.available
    return side.price[starts < energy]


def _largest_sellers(supply: Stack, names: list[str], colours: dict[str, str]) -> dict[str, str]:
    """Return the sellers that keep their colour, the largest first. `names` has the seller of each block.

    The seller of the last accepted block is always among them, because it tells the most about the price.
    """
    # What is only offered counts a little, to put in order those that sell nothing.
    weights = supply.accepted + supply.available / 10
    sizes: dict[str, float] = {}
    for name, weight in zip(names, weights.tolist(), strict=True):
        sizes[name] = sizes.get(name, 0) + weight
    largest_first = sorted(sizes, key=lambda name: -sizes[name])
    coloured = [name for name in largest_first if colours.get(name, NEUTRAL) != NEUTRAL]
    named = coloured[:_MOST_NAMED]
    for last_accepted in np.flatnonzero(supply.accepted)[-1:]:
        if names[last_accepted] in coloured[_MOST_NAMED:]:
            named[-1] = names[last_accepted]
    return {name: colours[name] for name in named}
