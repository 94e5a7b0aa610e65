"""Simple matching of one period under given ceilings. Both rule sets are built on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import UNLIMITED, Floats, Ints
from ...market.auction import Auction
from ...market.outcome import Outcome, SearchEnding
from ...market.settings import Settings
from ...market.steps import Step
from ...market.transport import Flows, connected_groups
from .crossing import Crossing, cross
from .curves import DayCurves
from .pricing import Range, price_zones
from .splitting import split_market

_BETWEEN_CHECKS = 200
_REMEMBERED = 512
"""Matches kept for each period. The repair meets the same ceilings again and again."""


@dataclass(frozen=True, slots=True)
class Match:
    ceilings: tuple[int, ...]
    """By seat, like `energy`. A seat is a unit's place among the conditioned units."""
    energy: list[int]
    prices: tuple[float, ...]
    """By zone, NaN where nothing traded."""
    ranges: list[Range]
    flows: Flows
    crossings: list[Crossing]


class Matcher:
    def __init__(
        self,
        auction: Auction,
        settings: Settings,
        conditioned: Ints,
        check: Callable[[], None] = lambda: None,
    ) -> None:
        """`check` is called now and then, and stops the work by raising."""
        self._check = check
        self._count = 0
        self.auction, self.settings, self.conditioned = auction, settings, conditioned
        self._day = DayCurves(auction, conditioned, settings)
        network = auction.network
        self._capacity, self._contracted = network.capacity.tolist(), auction.contracted.T.tolist()
        self._groups = [connected_groups(tuple(range(len(auction.zones))), links) for links in self._capacity]
        both_ways = np.stack([network.capacity, network.capacity.transpose(0, 2, 1)])
        self._never_splits = (
            ((both_ways.min(axis=0) == UNLIMITED) | (both_ways.max(axis=0) == 0)).all(axis=(1, 2)).tolist()
        )
        self._neighbour_prices = [
            list(zip(network.border_zone[fixed].tolist(), prices[fixed].tolist(), strict=True))
            for fixed, prices in zip(network.is_fixed.T, network.border_price.T, strict=True)
        ]
        self._matches: list[dict[tuple[int, ...], Match]] = [{} for _ in range(auction.periods)]

    def match(self, period: int, ceilings: tuple[int, ...]) -> Match:
        """Match a period, with each conditioned unit's dearest blocks trimmed to its ceiling in Wh."""
        self._count += 1
        if self._count % _BETWEEN_CHECKS == 0:
            self._check()
        known = self._matches[period]
        if match := known.get(ceilings):
            return match
        if len(known) >= _REMEMBERED:
            known.clear()
        known[ceilings] = self._match(
            period, ceilings, in_full=not ceilings or not self._never_splits[period]
        )
        return known[ceilings]

    def _match(self, period: int, ceilings: tuple[int, ...], in_full: bool) -> Match:
        """Where no link can fill, the repair needs neither the flows nor the other units' shares."""
        curves, capacity, groups = self._day.periods[period], self._capacity[period], self._groups[period]
        if in_full:
            crossings, flows = split_market(curves, capacity, groups, ceilings, self._contracted[period])
        else:
            crossings, flows = [cross(curves, group, ceilings, 0, in_full=False) for group in groups], {}
        energy = [0] * len(ceilings)
        for crossing in crossings:
            for block, left in crossing.whole:
                energy[block.seat] += left
            # Matches are remembered, and holding these would keep the garbage collector busy.
            crossing.whole.clear()
            for seat, share in crossing.shares.by_seat if crossing.shares else ():
                energy[seat] += share
        prices, ranges = price_zones(
            crossings, flows, capacity, self._neighbour_prices[period], self.settings
        )
        return Match(ceilings, energy, prices, ranges, flows, crossings)

    def outcome(
        self,
        matches: Sequence[Match],
        steps: Sequence[Step],
        margin: Floats | None = None,
        search: SearchEnding | None = None,
    ) -> Outcome:
        """Spell out a day's matches block by block. `margin` is NaN except at the withdrawn units."""
        auction, offers, blocks = self.auction, self._day.offers, self.auction.blocks
        periods, zones = auction.periods, len(auction.zones)
        available = offers.energy.copy()
        if len(self.conditioned):
            matches = [
                self._match(period, match.ceilings, in_full=True) for period, match in enumerate(matches)
            ]
            ceilings = np.full((periods, len(auction.units)), UNLIMITED)
            ceilings[:, self.conditioned] = [match.ceilings for match in matches]
            room = ceilings[blocks.period, blocks.unit] - blocks.before
            available[: offers.blocks] = np.clip(room, 0, blocks.energy)

        level = np.zeros((periods, zones), dtype=np.int64)
        flows = np.zeros((periods, zones, zones), dtype=np.int64)
        for period, match in enumerate(matches):
            for crossing in match.crossings:
                level[period, list(crossing.group)] = offers.first_level[period] + crossing.level
            for (sender, receiver), flow in match.flows.items():
                flows[period, sender, receiver] = flow
        accepted = available * ((offers.level < level[offers.period, offers.zone]) == offers.sells)
        for shares in (crossing.shares for match in matches for crossing in match.crossings):
            if shares:
                accepted[np.asarray(shares.offers)] = shares.energies

        imports, exports = accepted[offers.blocks :].reshape(2, -1, periods)
        lowest, highest = np.array([match.ranges for match in matches]).T
        margin = np.full(len(auction.units), np.nan) if margin is None else margin
        return Outcome(
            accepted=accepted[: offers.blocks],
            available=available[: offers.blocks],
            least=np.zeros(len(blocks), dtype=np.int64),
            order_ratio=np.zeros(len(auction.orders)),
            order_energy=np.zeros_like(auction.orders.energy),
            prices=np.array([match.prices for match in matches]).T,
            lowest=lowest,
            highest=highest,
            flows=flows,
            exchange=exports - imports,
            withdrawn=~np.isnan(margin),
            margin=margin,
            steps=tuple(steps),
            search=search,
        )
