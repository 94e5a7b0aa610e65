"""Each agent with its size and its company group, for the user to check."""

from dataclasses import dataclass

import numpy as np

from ..arrays import WH, Floats, Ints
from ..market.auction import Auction
from .tables import grouped, sum_by


def unit_sizes(auction: Auction) -> Floats:
    """Return the MWh that each unit offers or asks for in the day. It needs no result, so it never lags."""
    count = len(auction.units)
    in_blocks = np.bincount(auction.blocks.unit, auction.blocks.energy, count)
    in_orders = np.bincount(auction.orders.unit, auction.orders.energy.sum(axis=1), count)
    return np.asarray((in_blocks + in_orders) / WH)


@dataclass(frozen=True)
class AgentGroups:
    """One entry an agent, the largest first."""

    agents: list[str]
    units: Ints
    energy: Floats
    """In its bids, in MWh."""
    groups: list[tuple[str, ...]]
    """Those of its units: as a rule one. A unit that is in none has a blank."""


def agent_groups(auction: Auction) -> AgentGroups:
    units = auction.units
    names, agent_of_unit = grouped(units.agent)
    energy = sum_by(agent_of_unit, len(names), unit_sizes(auction))
    groups: dict[str, set[str]] = {name: set() for name in names}
    # An agent that lends its name to a group of others is in that group.
    real_groups = set(units.group[units.group != units.agent].tolist())
    for agent, group in zip(units.agent, units.group, strict=True):
        groups[agent].add(group if group in real_groups else "")
    order = np.argsort(-energy, kind="stable")
    agents = [names[index] for index in order]
    counts = np.bincount(agent_of_unit, minlength=len(names))
    return AgentGroups(
        agents, counts[order], energy[order], [tuple(sorted(groups[agent])) for agent in agents]
    )
