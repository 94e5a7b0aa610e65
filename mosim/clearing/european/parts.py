"""Cut an auction into the parts that nothing couples, so that each can be searched alone.

A place is one zone in one period. A link with capacity couples two places. A unit that is accepted for the
whole day or has a ramp couples all of its places, and so does a block order, with its group and its parent.
Whether a part's choices are valid, and their welfare, do not depend on the other parts. So the best of each
make the best of the day: 24 hours with 8 ways each take 24 * 8 trials, not 8 ** 24.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import UNLIMITED, Bools, Ints, positions
from ...market.orders import Orders
from ..optimum.coupled import coupled_labels
from ..optimum.simple_matching import with_fixed_supply
from .choices import Choices


@dataclass(frozen=True, eq=False)
class Part:
    whole: Choices
    places: Bools
    """By zone and period."""
    members: Ints
    """Its choices among those of the whole auction. Its own are in the same order."""

    def choices(self) -> Choices:
        """Return the choices of an auction that has only these places."""
        auction, network, units = self.whole.auction, self.whole.auction.network, self.whole.auction.units
        periods = np.flatnonzero(self.places.any(axis=0))
        here = self.places[:, periods]

        blocks = auction.blocks
        blocks = blocks.take(np.flatnonzero(self.places[units.zone[blocks.unit], blocks.period]))
        # A part with a ramped unit has every period. Any other unit's ramps could bind in a shorter day.
        is_ramped = np.isin(np.arange(len(units)), self.whole.dispatch.ramped) & self.places[units.zone, 0]
        small = replace(
            auction,
            periods=len(periods),
            blocks=replace(blocks, period=np.searchsorted(periods, blocks.period)),
            units=replace(
                units,
                ramp_up=np.where(is_ramped, units.ramp_up, UNLIMITED),
                ramp_down=np.where(is_ramped, units.ramp_down, UNLIMITED),
            ),
            orders=_orders(
                auction.orders, np.flatnonzero(np.isin(self.whole.of_orders, self.members)), periods
            ),
            network=replace(
                network,
                capacity=network.capacity[periods] * here.T[:, :, None],
                border_price=network.border_price[:, periods],
                is_fixed=network.is_fixed[:, periods],
                import_limit=network.import_limit[:, periods] * here[network.border_zone],
                export_limit=network.export_limit[:, periods] * here[network.border_zone],
            ),
            # What the contracts deliver comes back below, as a fixed supply.
            contracts=replace(
                auction.contracts, period=0 * auction.contracts.period, energy=0 * auction.contracts.energy
            ),
        )
        small = with_fixed_supply(small, auction.contracted[:, periods] * here)
        return Choices(small, self.whole.dispatch.settings)


def _orders(orders: Orders, kept: Ints, periods: Ints) -> Orders:
    parent = orders.parent[kept]
    return Orders(
        name=orders.name[kept],
        row=orders.row[kept],
        unit=orders.unit[kept],
        price=orders.price[kept],
        least_ratio=orders.least_ratio[kept],
        group=orders.group[kept],
        parent=np.where(parent < 0, -1, np.searchsorted(kept, parent)),
        energy=orders.energy[kept][:, periods],
    )


def parts_of(choices: Choices) -> list[Part]:
    """Return the parts that have a choice, those with the fewest first."""
    auction, dispatch, periods = choices.auction, choices.dispatch, choices.auction.periods
    blocks, units, orders = auction.blocks, auction.units, auction.orders
    # The things to join are numbered: the places, then the choices, then the exclusive groups.
    first_choice = dispatch.balances
    first_group = first_choice + choices.count
    of_order = first_choice + choices.of_orders
    place = dispatch.place[dispatch.column]

    period, source, target = auction.network.capacity.nonzero()
    ramped_zones = np.unique(units.zone[dispatch.ramped])[:, None] * periods
    owned = np.flatnonzero(choices.of_unit[blocks.unit] >= 0)
    order, order_period = orders.energy.nonzero()
    children = np.flatnonzero(orders.parent >= 0)
    group = positions(orders.group, sorted(set(orders.group.tolist()) - {""}))
    empty = np.flatnonzero(~orders.energy.any(axis=1))
    pairs = [
        (source * periods + period, target * periods + period),
        (ramped_zones, ramped_zones + np.arange(periods)),
        (first_choice + choices.of_unit[blocks.unit[owned]], place[owned]),
        (first_choice + choices.of_blocks, place[choices.blocks]),
        (of_order[order], units.zone[orders.unit[order]] * periods + order_period),
        (of_order[empty], units.zone[orders.unit[empty]] * periods),
        (of_order[children], of_order[orders.parent[children]]),
        (of_order[group >= 0], first_group + group[group >= 0]),
    ]
    label = coupled_labels(first_group + len(orders), pairs)
    of_place, of_choice = label[:first_choice].reshape(-1, periods), label[first_choice:first_group]
    parts = [Part(choices, of_place == own, np.flatnonzero(of_choice == own)) for own in np.unique(of_choice)]
    return sorted(parts, key=lambda part: len(part.members))
