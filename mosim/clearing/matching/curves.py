"""One period's supply and demand curves.

The offers that no condition can touch are summed once. The few that a ceiling can trim are kept apart, so
matching a period again costs a walk over those, however many blocks the period has.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Ints
from ...market.auction import Auction
from ...market.settings import Settings
from ...market.transport import Group
from .offers import SortedOffers, list_offers
from .sharing import share_margin


class Flexible(NamedTuple):
    """A sell block of a unit with conditions. `seat` is that unit's place among such units."""

    level: int
    seat: int
    before: int
    size: int
    zone: int
    offer: int


@dataclass(frozen=True, slots=True)
class Curves:
    """Cumulative Wh by level, for a group of zones. The flexible blocks are not in the sums."""

    supply: Sequence[int]
    """Offered at or below each level."""
    minus_demand: Sequence[int]
    """Minus what is bid at or above each level: negated so that it rises, as `bisect` needs."""
    excess: Sequence[int]
    flexible: list[tuple[int, int, int, int, Flexible]]
    """Each after its first four fields, since Python unpacks a plain tuple much faster than a named one."""


@dataclass(frozen=True, slots=True)
class Shares:
    """What the offers at the marginal level get."""

    sells: bool
    offers: Sequence[int]
    energies: Sequence[int]
    by_zone: Sequence[int]
    by_seat: Sequence[tuple[int, int]]


class PeriodCurves:
    """Levels count from the period's first. One empty level is added at the top."""

    def __init__(self, day: "DayCurves", period: int, flexible: list[Flexible]) -> None:
        self._day, self._flexible = day, flexible
        self.first, end = day.offers.first_level[period : period + 2]
        self.prices: Sequence[float] = np.append(day.offers.level_prices[self.first : end], np.inf).data
        self.two_way_borders: dict[int, list[tuple[int, int, int]]] = {}
        """By level: the zone, sell offer and buy offer of each priced border."""
        self._supply, self._demand = day.supply[:, self.first : end], day.demand[:, self.first : end]
        self._curves: dict[Group, Curves] = {}
        self._firm: dict[tuple[Group, int, bool], Ints] = {}
        self._shares: dict[object, Shares] = {}

    def curves(self, group: Group) -> Curves:
        if group not in self._curves:
            zones = list(group)
            supply = np.append(self._supply[zones].sum(axis=0), 0).cumsum()
            minus_demand = -np.append(self._demand[zones].sum(axis=0), 0)[::-1].cumsum()[::-1]
            flexible = [(*block[:4], block) for block in self._flexible if block.zone in group]
            # A memoryview gives Python integers, several times faster than an array gives its own.
            self._curves[group] = Curves(
                supply.data, minus_demand.data, (supply + minus_demand).data, flexible
            )
        return self._curves[group]

    def size(self, offer: int) -> int:
        return int(self._day.offers.energy[offer])

    def share(
        self, group: Group, level: int, sells: bool, amount: int, flexible: tuple[tuple[Flexible, int], ...]
    ) -> Shares:
        """Share `amount` among one side's offers at a level, and what is left of its flexible blocks."""
        key = (group, level, sells, amount, flexible)
        if key not in self._shares:
            self._shares[key] = self._share(self._firm_offers(group, level, sells), sells, amount, flexible)
        return self._shares[key]

    def _firm_offers(self, group: Group, level: int, sells: bool) -> Ints:
        if (group, level, sells) not in self._firm:
            offers, at = self._day.offers, self.first + level
            found = offers.by_level[offers.level_start[at] : offers.level_start[at + 1]]
            found = found[self._day.is_firm[found] & (offers.sells[found] == sells)]
            if len(group) < self._day.zones:
                found = found[(offers.zone[found, None] == group).any(axis=1)]
            self._firm[group, level, sells] = (
                found if len(found) < 2 else found[offers.priority[found].argsort()]
            )
        return self._firm[group, level, sells]

    def _share(
        self, members: Ints, sells: bool, amount: int, flexible: tuple[tuple[Flexible, int], ...]
    ) -> Shares:
        day, offers = self._day, self._day.offers
        if len(members) + len(flexible) == 1:
            offer = flexible[0][0].offer if flexible else int(members[0])
            by_zone = [0] * day.zones
            by_zone[offers.zone[offer]] = amount
            return Shares(sells, [offer], [amount], by_zone, [(block.seat, amount) for block, _ in flexible])
        sizes, firm = offers.energy[members], len(members)
        if flexible:
            members = np.concatenate([members, [block.offer for block, _ in flexible]])
            sizes = np.concatenate([sizes, [left for _, left in flexible]])
        order = offers.priority[members].argsort(kind="stable")
        energies = np.empty_like(sizes)
        first = day.served_first[members[order]]
        if day.first_at_zero_only:
            first &= (
                offers.level_prices[offers.level[members[0]]] == 0 and sizes[order][first].sum() <= amount
            )
        energies[order] = share_margin(amount, sizes[order], first, day.lot)
        totals = np.zeros(day.zones, dtype=np.int64)
        np.add.at(totals, offers.zone[members], energies)
        seats = [block.seat for block, _ in flexible]
        return Shares(
            sells,
            members.data,
            energies.data,
            totals.tolist(),
            list(zip(seats, energies[firm:].tolist(), strict=True)),
        )


class DayCurves:
    """The curves of every period. `conditioned` are the units whose blocks a ceiling may trim."""

    def __init__(self, auction: Auction, conditioned: Ints, settings: Settings) -> None:
        self.offers: SortedOffers = list_offers(auction)
        self.zones, self.lot = len(auction.zones), settings.lot
        self.first_at_zero_only = settings.indivisibility == "priority at zero"
        offers, blocks = self.offers, auction.blocks
        seat = np.full(len(auction.units), -1)
        seat[conditioned] = np.arange(len(conditioned))
        seats = seat[blocks.unit]
        flexible = np.flatnonzero(seats >= 0)
        self.is_firm: Bools = offers.energy > 0
        self.is_firm[flexible] = False
        self.served_first: Bools = np.zeros(len(offers.energy), dtype=bool)
        self.served_first[flexible] = blocks.indivisible[flexible]

        levels = len(offers.level_prices)
        sums = np.zeros(2 * self.zones * levels, dtype=np.int64)
        np.add.at(
            sums,
            (offers.sells * self.zones + offers.zone) * levels + offers.level,
            offers.energy * self.is_firm,
        )
        self.demand, self.supply = sums.reshape(2, self.zones, levels)

        flexible = flexible[blocks.energy[flexible] > 0]
        flexible = flexible[np.argsort(offers.level[flexible], kind="stable")]
        own_level = offers.level - np.array(offers.first_level)[offers.period]
        columns = (own_level, seats, blocks.before, blocks.energy, offers.zone)
        rows = list(map(Flexible, *(column[flexible].tolist() for column in columns), flexible.tolist()))
        starts = np.searchsorted(blocks.period[flexible], np.arange(auction.periods + 1))
        self.periods = [
            PeriodCurves(self, p, rows[starts[p] : starts[p + 1]]) for p in range(auction.periods)
        ]

        each_side = (len(offers.energy) - offers.blocks) // 2
        for sell in range(offers.blocks, offers.blocks + each_side):
            if offers.level[sell] == offers.level[sell + each_side]:
                borders = self.periods[offers.period[sell]].two_way_borders
                borders.setdefault(int(own_level[sell]), []).append(
                    (int(offers.zone[sell]), sell, sell + each_side)
                )
