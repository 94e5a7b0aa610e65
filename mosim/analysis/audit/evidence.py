"""A result laid beside the cells of its book."""

from collections.abc import Callable, Iterator
from itertools import repeat

import numpy as np

from ...language import tr
from ...market.arrays import Bools, Floats
from ...market.faults import Fault, Place
from ...market.period_words import in_period
from ...market.table import Table
from ..result import Result


class Evidence:
    """Energies are in MWh. A blank limit is infinite, and any other blank is NaN."""

    def __init__(self, result: Result) -> None:
        book, auction, outcome = result.book, result.auction, result.outcome
        self.result, self.settings, self.periods = result, result.settings, auction.periods
        self.names, self.zones = auction.units.name.tolist(), list(auction.zones)
        self.slack = 1e-4 if result.settings.optimises else 2e-6
        """In MWh. The book's energies are rounded to whole Wh, and so are a solver's answers."""
        self.price_slack = 1e-7 + (
            result.settings.price_tick / 2 if result.settings.price_rule == "midpoint" else 0
        )
        hours, bids = result.settings.hours, book.bids

        listed = {name: row for row, name in enumerate(book.units["unit"])}
        self.units = book.units.take(np.array([listed.get(name, -1) for name in self.names], dtype=np.int64))
        number = {name: index for index, name in enumerate(self.names)}
        unit_of_row = np.fromiter(map(number.get, bids["unit"].tolist(), repeat(-1)), dtype=np.int64)
        self.unit_sells: Bools = self.units["side"] != "buy"
        self.unit_sells[unit_of_row[bids["side"] == "buy"]] = False
        for name in book.block_orders["unit"][book.block_orders["side"] == "buy"]:
            self.unit_sells[number[name]] = False
        self.unit_zone = np.array(
            [self.zones.index(zone or "ES") for zone in self.units["zone"]], dtype=np.int64
        )

        self.row, self.period = auction.blocks.row, auction.blocks.period
        self.unit = unit_of_row[self.row]
        self.sells, self.zone = self.unit_sells[self.unit], self.unit_zone[self.unit]
        self.offered, self.bid_price = (
            bids.energy("energy", hours)[self.row],
            bids.measured("price")[self.row],
        )
        self.indivisible, self.stop = bids["indivisible"][self.row], bids["stop"][self.row]
        self.accepted = outcome.accepted / 1e6
        self.prices, self.flows, self.exports = outcome.prices, outcome.flows / 1e6, outcome.exchange / 1e6
        self.price = self.prices[self.zone, self.period]
        self.minimum = np.nan_to_num(bids.energy("minimum", hours))[self.row]
        self.block_energy = self.by_unit(self.accepted)
        self._read_orders_and_contracts(number)
        self.energy = self.block_energy.copy()
        np.add.at(self.energy, self.order_unit, self.order_accepted)

        self.capacity = np.zeros_like(self.flows)
        capacities = np.nan_to_num(book.links.energy("capacity", hours), nan=np.inf)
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
        self.border_price, self.fixed_exchange, self.import_capacity, self.export_capacity = spread

    def _read_orders_and_contracts(self, number: dict[str, int]) -> None:
        orders, contracts, hours = (
            self.result.book.block_orders,
            self.result.book.contracts,
            self.settings.hours,
        )
        self.order_names: list[str] = self.result.auction.orders.name.tolist()
        self.order_accepted = self.result.outcome.order_energy / 1e6
        self.order_offered, self.order_price = (
            np.zeros_like(self.order_accepted),
            np.zeros(len(self.order_names)),
        )
        self.order_unit = np.zeros(len(self.order_names), dtype=np.int64)
        energies, prices = orders.energy("energy", hours), orders.measured("price")
        for row, span in self._spans(orders, "order"):
            order = self.order_names.index(orders["order"][row])
            self.order_offered[order, span], self.order_price[order] = energies[row], prices[row]
            self.order_unit[order] = number[orders["unit"][row]]
        self.delivered = np.zeros((2, *self.block_energy.shape))
        """What each unit sells, and buys, under bilateral contracts."""
        energies = contracts.energy("energy", hours) * (contracts["kind"] == "bilateral")
        for row, span in self._spans(contracts, "kind"):
            for side, party in enumerate(("seller", "buyer")):
                self.delivered[side, number[contracts[party][row]], span] += energies[row]

    def _spans(self, table: Table, named: str) -> Iterator[tuple[int, slice]]:
        for row, (first, last) in enumerate(table["period"].tolist()):
            if table[named][row]:
                yield row, slice(first - 1, last) if first else slice(None)

    def by_unit(self, values: Floats) -> Floats:
        """Sum a figure of each block by unit and period."""
        sums = np.bincount(self.unit * self.periods + self.period, values, len(self.names) * self.periods)
        return sums.reshape(-1, self.periods).astype(np.float64)

    def when(self, period: int) -> str:
        return in_period(self.settings, period)

    def block(self, block: int) -> str:
        return tr(
            "{unit}'s block at {price:g} in {when}",
            unit=self.names[self.unit[block]],
            price=self.bid_price[block],
            when=self.when(self.period[block]),
        )


def findings(wrong: Bools, say: Callable[..., str], is_error: bool = True) -> Iterator[Fault]:
    """Yield a finding for each of the first few wrong entries, whose indices `say` puts into words."""
    found = np.argwhere(wrong).tolist()
    for index in found[:5]:
        yield Fault(Place(), f"{say(*index)}.", is_error)
    if len(found) > 5:
        yield Fault(Place(), tr("{count:,} more of that kind.", count=len(found) - 5), is_error)
