"""The lecture's programme, solved for every AGC choice in turn with its exact square.

It shares nothing with mosim's model: each scenario has its own variables, tied by equations.
"""

from itertools import combinations, product

import numpy as np
from scipy import sparse

from mosim.clearing.optimum.programme import Programme
from mosim.clearing.optimum.solver import Solver


def best_profit(plants, tree):
    count, scenarios, hours = shape = len(plants), len(tree), tree.hours
    size = count * scenarios * hours
    unit_vectors = np.eye(3 * size + scenarios * hours)
    sold, band, power = unit_vectors[: 3 * size].reshape(3, *shape, -1)
    balancing = unit_vectors[3 * size :].reshape(scenarios, hours, -1)
    day_ahead, agc, intercept, slope = tree.prices
    rows, gain, offset = [], 0, -plants.fixed_cost.sum() * hours
    ramps, bands = {}, {}
    for k, h in product(range(scenarios), range(hours)):
        chance, total, known_total = tree.probability[k], 0, 0
        for j in range(count):
            before, known = (power[j, k, h - 1], 0) if h else (0, plants.initial[j])
            energy, limits = (before + power[j, k, h]) / 2, np.array([plants.least[j], plants.most[j]])
            rows += [(sold[j, k, h], *limits), (power[j, k, h], *limits)]
            rows += [(energy + half * band[j, k, h], *(limits - known / 2)) for half in (0.5, -0.5)]
            ramps[j, k, h], bands[j, k, h] = (power[j, k, h] - before, known), band[j, k, h]
            total, known_total = total + energy - sold[j, k, h], known_total + known / 2
            gain += chance * (
                day_ahead[k, h] * sold[j, k, h] + agc[k, h] * band[j, k, h] - plants.cost[j] * energy
            )
            offset -= chance * plants.cost[j] * known / 2
        rows.append((balancing[k, h] - total, known_total, known_total))
        gain += chance * intercept[k, h] * balancing[k, h]
    for j, h, (a, b) in product(range(count), range(hours), combinations(range(scenarios), 2)):
        rise = day_ahead[b, h] - day_ahead[a, h]
        rows.append((sold[j, b, h] - sold[j, a, h], -np.inf if rise < 0 else 0, np.inf if rise > 0 else 0))
        if (day_ahead[a] == day_ahead[b]).all() and agc[a, h] == agc[b, h]:
            rows.append((band[j, a, h] - band[j, b, h], 0, 0))

    profits, choices = [], [cell for cell in ramps if plants.band[cell[0]]]
    squares = np.append(np.zeros(3 * size), -2 * tree.probability[:, None] * slope)
    for answers in product((0, 1), repeat=len(choices)):
        own, regulates = list(rows), dict(zip(choices, answers, strict=True))
        for cell, (change, known) in ramps.items():
            j, w = cell[0], regulates.get(cell, 0)
            own.append((change, known - (1 - w) * plants.ramp_down[j], known + (1 - w) * plants.ramp_up[j]))
            own.append((bands[cell], 0, w * plants.band[j]))
        matrix, lower, upper = (np.array(part, dtype=float) for part in zip(*own, strict=True))
        wide = np.full(len(gain), 1e3)
        solver = Solver(Programme(-gain, -wide, wide, sparse.csc_array(matrix), lower, upper, -offset))
        solver.set_squares(squares)
        assert solver.solve(5) == "optimal"
        profits.append(-solver.objective)
    return max(profits)
