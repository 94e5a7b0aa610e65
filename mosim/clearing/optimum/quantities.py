"""The choice among equally good quantities: trade the most, share pro rata, and move the least."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ...market.arrays import WH, Bools, Floats, Ints
from ..programme import Programme, Solver, sparse_matrix
from .dispatch import Dispatch
from .terms import Terms, match_simply

_INDIFFERENT = 1e-7
"""In EUR/MWh."""


@dataclass(frozen=True, eq=False)
class Quantities:
    """In whole Wh, laid out as in `Outcome`."""

    accepted: Ints
    flows: Ints
    exchange: Ints
    order_ratio: Floats
    order_energy: Ints


def choose_quantities(
    dispatch: Dispatch, terms: Terms, programme: Programme, values: Floats, duals: Floats
) -> Quantities:
    """The solver settles only what couples periods or crosses a border. Simple matching shares the rest."""
    tied = (np.abs(programme.cost - programme.matrix.T @ duals) <= _INDIFFERENT) & (
        programme.lower < programme.upper
    )
    offers, blocks = dispatch.offers, dispatch.auction.blocks
    is_coupled = np.ones(len(tied), dtype=bool)
    is_coupled[offers], is_coupled[dispatch.flows] = dispatch.is_ramped, False
    if (tied & is_coupled).any():
        values = _fairest(dispatch, programme, values, duals, tied)

    # Blocks on either side of a tight ramp keep what the solver gave them.
    used = (programme.matrix @ values)[dispatch.ramp_rows]
    room = np.minimum(
        used - programme.row_lower[dispatch.ramp_rows], programme.row_upper[dispatch.ramp_rows] - used
    )
    tight = np.zeros((len(dispatch.auction.units), dispatch.auction.periods + 1), dtype=bool)
    tight[dispatch.ramped, :-1] = room.reshape(-1, dispatch.auction.periods) < 1e-5
    held = (tight[:, :-1] | tight[:, 1:])[blocks.unit[dispatch.first], blocks.period[dispatch.first]]
    found = _matched(dispatch, terms, values, tied[offers] & ~held)
    # Sharing may break a ramp that had room. Then no ramped unit shares.
    if len(dispatch.ramped):
        used = (programme.matrix[:, offers] @ dispatch.by_column(found.accepted))[dispatch.ramp_rows]
        lower, upper = programme.row_lower[dispatch.ramp_rows], programme.row_upper[dispatch.ramp_rows]
        if ((used < lower - 1e-5) | (used > upper + 1e-5)).any():
            return _matched(dispatch, terms, values, tied[offers] & ~dispatch.is_ramped)
    return found


def _fairest(dispatch: Dispatch, programme: Programme, values: Floats, duals: Floats, tied: Bools) -> Floats:
    """Choose on the optimal face, where only the tied columns move and rows with a price stay tight."""
    used, binds = programme.matrix @ values, np.abs(duals) > _INDIFFERENT
    face = replace(
        programme,
        row_lower=np.where(binds, used, programme.row_lower),
        row_upper=np.where(binds, used, programme.row_upper),
    )
    volume, crossing = np.zeros((2, len(values)))
    volume[dispatch.offers], volume[dispatch.ratios] = 1, dispatch.auction.orders.energy.sum(axis=1) / WH
    crossing[dispatch.imports] = crossing[dispatch.exports] = 1
    face, values = face.only(tied, values), values.copy()
    touched = np.diff(sparse.csr_array(face.matrix).indptr) > 0
    face = replace(
        face,
        matrix=sparse.csc_array(face.matrix[touched]),
        row_lower=face.row_lower[touched],
        row_upper=face.row_upper[touched],
        offset=0.0,
    )
    # First trade the most, and then cross the borders least.
    best = face
    for aim in (-volume[tied], crossing[tied]):
        solver = Solver(replace(best, cost=aim))
        if aim.any() and solver.solve() == "optimal":
            values[tied] = solver.values
            best = _face_of(best, aim, solver)
    face = _with_borders_as_bidders(dispatch, face, values, tied) if crossing[tied].any() else best

    # Least squares of each offer's share, weighted by its size, is pro rata.
    span = np.where(np.isfinite(face.upper), face.upper - face.lower, 1e5)
    size = np.maximum(volume + crossing, 1e-9)[tied]
    weights = np.where((span > 0) & (size > 1e-9), 1e3 * size / np.maximum(span, 1e-3), 0)
    if (weights > 0).any():
        solver = Solver(replace(face, cost=-weights * face.lower))
        solver.set_squares(weights)
        if solver.solve(seconds=5) == "optimal" and _fits(face, solver.values):
            values[tied] = solver.values
    return values


def _with_borders_as_bidders(dispatch: Dispatch, face: Programme, values: Floats, tied: Bools) -> Programme:
    """Keep each period's trade and its borders' direction, and let those share the margin with units."""
    periods, upper = dispatch.auction.periods, np.full(len(values), np.inf)
    place = np.arange(len(dispatch.imports)) % periods
    # Neighbours at one price stand in for each other, so a direction stays open to all if one uses it.
    _, alike = np.unique(
        np.column_stack([place, dispatch.cost[dispatch.imports]]), axis=0, return_inverse=True
    )
    for side in (dispatch.imports, dispatch.exports):
        is_used = np.bincount(alike.ravel(), values[side] * tied[side])[alike.ravel()] > 1e-7
        upper[side[~is_used]] = 0
    sells, orders = dispatch.sign > 0, dispatch.auction.orders
    ordered = orders.energy * dispatch.auction.units.sells[orders.unit, None] / WH
    supply = sparse_matrix(
        (periods, len(values)),
        (dispatch.place[sells] % periods, dispatch.offers[sells], 1),
        (place, dispatch.imports, 1),
        (np.arange(periods)[None, :], dispatch.ratios[:, None], ordered),
    )[:, tied]
    return replace(face, upper=np.minimum(face.upper, upper[tied])).with_rows(
        supply, supply @ values[tied], np.inf
    )


def _face_of(programme: Programme, aim: Floats, solver: Solver) -> Programme:
    """Return the part of a programme on which an aim is at its best."""
    values, duals = solver.values, solver.duals
    stays, binds = np.abs(aim - programme.matrix.T @ duals) > _INDIFFERENT, np.abs(duals) > _INDIFFERENT
    used = programme.matrix @ values
    return replace(
        programme,
        lower=np.where(stays, values, programme.lower),
        upper=np.where(stays, values, programme.upper),
        row_lower=np.where(binds, used, programme.row_lower),
        row_upper=np.where(binds, used, programme.row_upper),
    )


def _fits(programme: Programme, values: Floats) -> bool:
    used = programme.matrix @ values
    return bool((used > programme.row_lower - 2e-7).all() and (used < programme.row_upper + 2e-7).all())


def _matched(dispatch: Dispatch, terms: Terms, values: Floats, shared: Bools) -> Quantities:
    """Take the solver's word for all but the shared columns, whose blocks are matched as under `simple`."""
    auction, network = dispatch.auction, dispatch.auction.network
    blocks, units, orders, periods = auction.blocks, auction.units, auction.orders, auction.periods
    own = np.rint(values[dispatch.offers] * WH).astype(np.int64)[dispatch.column]
    settled = np.where(dispatch.special, own, np.where(own > 0, blocks.energy, 0))
    is_shared = shared[dispatch.column]
    accepted = np.where(is_shared, terms.least, np.clip(settled, terms.least, terms.available))
    exchange = (
        np.rint((values[dispatch.exports] - values[dispatch.imports]) * WH)
        .astype(np.int64)
        .reshape(-1, periods)
    )
    ratio = np.clip(values[dispatch.ratios].round(12), terms.least_ratio, terms.most_ratio)
    order_energy = np.rint(ratio[:, None] * orders.energy).astype(np.int64)

    sign, standing = np.where(units.sells, 1, -1), np.zeros((len(auction.zones), periods), dtype=np.int64)
    np.add.at(standing, (units.zone[blocks.unit], blocks.period), sign[blocks.unit] * accepted)
    np.add.at(standing, units.zone[orders.unit], sign[orders.unit, None] * order_energy)
    np.add.at(standing, network.border_zone, -exchange)
    # All that is settled takes any price, as a fixed exchange does.
    settled_network = replace(
        network,
        neighbours=auction.zones,
        border_zone=np.arange(len(auction.zones)),
        border_price=np.full(standing.shape, np.nan),
        is_fixed=np.ones(standing.shape, dtype=bool),
        import_limit=np.maximum(standing, 0),
        export_limit=np.maximum(-standing, 0),
    )
    open_blocks = replace(
        blocks.take(np.flatnonzero(is_shared)), energy=(terms.available - terms.least)[is_shared]
    )
    rest = match_simply(replace(auction, network=settled_network), dispatch.settings, open_blocks)
    accepted[is_shared] += rest.accepted
    return Quantities(accepted, rest.flows, exchange, ratio, order_energy)
