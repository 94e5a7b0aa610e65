"""A result laid beside the cells of its book."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, repeat
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..faults import Fault, Place
from ..language import tr
from ..market.period_words import in_period
from ..result import Result
from ..sheets.table import Table

HALF_WH = 5e-7
"""In MWh. Energies that differ by less are the same."""


class Evidence:
    """Energies are in MWh. A blank limit is infinite, and any other blank is NaN."""

    def __init__(self, result: Result) -> None:
        book, auction, outcome = result.book, result.auction, result.outcome
        self.result, self.settings, self.periods = result, result.settings, auction.periods
        self.names: list[str] = auction.units.name.tolist()
        self.zones = list(auction.zones)
        self.slack = 1e-4 if result.settings.rule_set.optimises else 2e-6
        """In MWh. The book's energies are rounded to whole Wh, and so are a solver's answers."""
        self.crumb = self.slack if result.settings.rule_set.optimises else HALF_WH
        """The most that may be left of a block or a link that counts as used up."""
        self.lot = result.settings.lot / 1e6
        self.price_slack = 1e-7 + (
            result.settings.price_tick / 2 if result.settings.price_rule == "midpoint" else 0
        )
        hours, bids = result.settings.hours, book.bids

        listed = {name: row for row, name in enumerate(book.units["unit"].tolist())}
        self.units = book.units.take(np.array([listed.get(name, -1) for name in self.names], dtype=np.int64))
        number = {name: index for index, name in enumerate(self.names)}
        unit_of_row = np.fromiter(map(number.get, bids["unit"].tolist(), repeat(-1)), dtype=np.int64)
        self.unit_sells: Bools = self.units["side"] != "buy"
        self.unit_sells[unit_of_row[bids["side"] == "buy"]] = False
        for name in book.block_orders["unit"][book.block_orders["side"] == "buy"]:
            self.unit_sells[number[name]] = False
        zone_number = {zone: index for index, zone in enumerate(self.zones)}
        self.unit_zone = np.array(
            [zone_number[zone or "ES"] for zone in self.units["zone"].tolist()], dtype=np.int64
        )

        self.row, self.period = auction.blocks.row, auction.blocks.period
        self.unit = unit_of_row[self.row]
        self.sells, self.zone = self.unit_sells[self.unit], self.unit_zone[self.unit]
        self.offered = _whole_wh(bids.energy("energy", hours))[self.row]
        self.bid_price = bids.measured("price")[self.row]
        self.indivisible, self.stop = bids["indivisible"][self.row], bids["stop"][self.row]
        self.accepted = outcome.accepted / 1e6
        self.prices, self.flows, self.exports = outcome.prices, outcome.flows / 1e6, outcome.exchange / 1e6
        duals = outcome.optimum.balance_prices if outcome.optimum else self.prices
        self.all_prices = np.where(np.isnan(self.prices), duals, self.prices)
        """With an optimisation's duals where nothing traded. The bids there must fit them like any price."""
        self.exact_prices = np.where(np.abs(duals - self.prices) <= self.price_slack, duals, self.all_prices)
        """As they were before rounding to the tick."""
        self.price = self.prices[self.zone, self.period]
        self.minimum = np.nan_to_num(bids.energy("minimum", hours))[self.row]
        self.block_energy = self.by_unit(self.accepted)
        self._read_orders(number)
        self._read_contracts(number)
        self.energy = self.block_energy.copy()
        np.add.at(self.energy, self.order_unit, self.order_accepted)

        self.capacity = np.zeros_like(self.flows)
        capacities = np.nan_to_num(_whole_wh(book.links.energy("capacity", hours)), nan=np.inf)
        for row, span in self._spans(book.links, "source"):
            a, b = (self.zones.index(book.links[end][row]) for end in ("source", "target"))
            self.capacity[span, a, b] = capacities[row]

        borders, network = book.borders, auction.network
        self.borders = [
            (self.zones[z], name) for z, name in zip(network.border_zone, network.neighbours, strict=True)
        ]
        self.border_zone = network.border_zone
        terms = np.stack(
            [
                borders.measured("price"),
                borders.energy("exchange", hours),
                *(np.nan_to_num(borders.energy(key, hours), nan=np.inf) for key in ("imports", "exports")),
            ]
        )
        spread = np.zeros((4, *self.exports.shape))
        spread[:2] = np.nan
        for row, span in self._spans(borders, "zone"):
            border = self.borders.index((borders["zone"][row], borders["neighbour"][row]))
            spread[:, border, span] = terms[:, row, None]
        self.border_price = spread[0]
        self.fixed_exchange, imports, exports = _whole_wh(spread[1:])
        is_fixed = ~np.isnan(self.fixed_exchange)
        self.least_export = np.where(is_fixed, np.minimum(self.fixed_exchange, 0), -imports)
        self.most_export = np.where(is_fixed, np.maximum(self.fixed_exchange, 0), exports)

    def _read_orders(self, number: dict[str, int]) -> None:
        table, outcome = self.result.book.block_orders, self.result.outcome
        self.order_names: list[str] = self.result.auction.orders.name.tolist()
        index = {name: order for order, name in enumerate(self.order_names)}
        self.order_ratio = outcome.order_ratio
        self.order_accepted = outcome.order_energy / 1e6
        self.order_offered = np.zeros_like(self.order_accepted)
        self.order_price = np.zeros(len(index))
        self.order_unit = np.zeros(len(index), dtype=np.int64)
        energies, prices = table.energy("energy", self.settings.hours), table.measured("price")
        names, units = table["order"].tolist(), table["unit"].tolist()
        for row, span in self._spans(table, "order"):
            order = index[names[row]]
            self.order_offered[order, span] = energies[row]
            self.order_price[order] = prices[row]
            self.order_unit[order] = number[units[row]]
        self.order_zone = self.unit_zone[self.order_unit]
        self.order_sells = self.unit_sells[self.order_unit]

        def term(key: str, blank: object) -> list[Any]:
            rows = table.is_filled(key)
            stated = dict(zip(table["order"][rows].tolist(), table[key][rows].tolist(), strict=True))
            return [stated.get(name, blank) for name in index]

        self.order_least = np.array(term("ratio", 1), dtype=float)
        self.order_parent = np.array([index.get(name, -1) for name in term("parent", "")], dtype=np.int64)
        groups = np.array(term("group", ""), dtype=object)
        in_group = np.array([self.order_ratio[groups == group].sum() if group else 0 for group in groups])
        self.order_rivals = np.where(groups == "", 0, in_group - self.order_ratio)
        """The ratios of the other orders of its exclusive group, added up."""
        self.order_ceiling = np.minimum(
            1 - self.order_rivals, np.append(self.order_ratio, 1)[self.order_parent]
        )
        """The largest ratio that its group and its parent leave it."""

    def _read_contracts(self, number: dict[str, int]) -> None:
        contracts, hours = self.result.book.contracts, self.settings.hours
        self.delivered = np.zeros((2, *self.block_energy.shape))
        """What each unit sells, and buys, under bilateral contracts."""
        energies = contracts.energy("energy", hours) * (contracts["kind"] == "bilateral")
        for row, span in self._spans(contracts, "kind"):
            for side, party in enumerate(("seller", "buyer")):
                self.delivered[side, number[contracts[party][row]], span] += energies[row]

    def _spans(self, table: Table, named: str) -> Iterator[tuple[int, slice]]:
        names = table[named].tolist()
        for row, (first, last) in enumerate(table["period"].tolist()):
            if names[row]:
                yield row, slice(first - 1, last) if first else slice(None)

    def by_unit(self, values: Floats) -> Floats:
        """Sum a figure of each block by unit and period."""
        sums = np.bincount(self.unit * self.periods + self.period, values, len(self.names) * self.periods)
        return sums.reshape(-1, self.periods).astype(np.float64)

    def blocks_of(self, units: Ints) -> tuple[Ints, Ints]:
        """Return the blocks of these units, and for each block the place of its unit among them."""
        place = np.full(len(self.names), -1)
        place[units] = np.arange(len(units))
        blocks = np.flatnonzero((place >= 0)[self.unit])
        return blocks, place[self.unit[blocks]]

    def cheapest_first(self, energy: Floats, room: Floats, blocks: Ints | slice = slice(None)) -> Floats:
        """Spread each bid's energy, given at each of its blocks, over their room in merit order."""
        bid = self.unit[blocks] * self.periods + self.period[blocks]
        # Counted in whole Wh, so that a sum over the whole day leaves no residue.
        size = np.rint(room * 1e6).astype(np.int64)
        before = size.cumsum() - size
        before -= before[np.searchsorted(bid, bid)]
        return np.asarray(np.clip(np.rint(energy * 1e6) - before, 0, size) / 1e6)

    def when(self, period: int) -> str:
        return in_period(self.settings, period)

    def block(self, block: int) -> str:
        return tr(
            "{unit}'s block at {price:g} in {when}",
            unit=self.names[self.unit[block]],
            price=self.bid_price[block],
            when=self.when(self.period[block]),
        )


def _whole_wh(energy: Floats) -> Floats:
    return np.asarray(np.rint(energy * 1e6) / 1e6)


def first_few(messages: Iterable[str]) -> Iterator[Fault]:
    """Yield an error for each of the first few messages. Those after them are not worked out."""
    for message in islice(messages, 5):
        yield Fault(Place(), f"{message}.")


def findings(wrong: Bools, say: Callable[..., str], is_error: bool = True) -> Iterator[Fault]:
    """Yield a finding for each of the first few wrong entries, whose indices `say` puts into words."""
    if not wrong.any():
        return
    found = np.argwhere(wrong).tolist()
    for index in found[:5]:
        yield Fault(Place(), f"{say(*index)}.", is_error)
    if len(found) > 5:
        yield Fault(Place(), tr("{count:,} more of that kind.", count=len(found) - 5), is_error)
