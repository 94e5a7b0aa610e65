"""The producer's three-stage programme in Pyomo, with one function for each family of constraints.

In each scenario and hour, the company earns

    day-ahead price * day-ahead sale
    + AGC price * band
    + (intercept + slope * balancing sale) * balancing sale
    - cost * energy - fixed cost

where the balancing sale is its energy less its day-ahead sale. The slope is negative: the more it sells
there, the less it gets for each MWh. The programme maximises the expected sum over the day.

A plant of 100 MW, at a cost of 25, faces a day-ahead price of 40, an intercept of 44 and a slope of -0.1.
One more MWh in balancing earns 44 - 0.2 * sale, which is down to 40 at a sale of 20. So it offers 80 MWh
day-ahead, and earns 40 * 80 + 42 * 20 - 25 * 100:

>>> from mosim.bidding import Study, optimise, sheets
>>> from mosim.sheets.table import Table
>>> plant = {"unit": "Gas", "cost": 25, "max_power": 100}
>>> prices = {"scenario": "A", "period": 1, "day_ahead": 40, "agc": 0, "intercept": 44, "slope": -0.1}
>>> study = Study(Table.from_rows(sheets.PLANTS, [plant]), Table.from_rows(sheets.SCENARIOS, [prices]))
>>> offers = optimise(study)
>>> round(offers.plan.offered.item()), round(offers.expected_profit)
(80, 1540)

j is a plant, k a scenario and h an hour. Power goes in a straight line from the start of an hour to its end.
Scenarios that a decision cannot tell apart share its variable, as `tree` explains. The variables are:

    offer[j, step, h]       MWh sold day-ahead at this step of the offer curve
    band[j, node, h]        MW of AGC
    regulates[j, node, h]   1 if the plant provides AGC, else 0
    start[j]                MW as the day begins
    power[j, k, h]          MW at the end of the hour
    balancing[k, h]         MWh that the company sells in balancing, negative if it buys
    impact[k, h]            EUR that this sale loses by moving the price: -slope * balancing ** 2

No constraint here holds `impact` up, since a square is not linear. `tangents` adds those that do.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from ..language import tr
from ..progress import Progress
from .problem import Problem

Model = Any
Constraints = Iterator[Any]


def build(environ: Any, problem: Problem, progress: Progress) -> Model:
    """Return the programme. `environ` is `pyomo.environ`, which is slow to import."""
    model = environ.ConcreteModel()
    _declare_variables(environ, model, problem)
    families = [rising_offers, agc_band, output_limits, ramping_or_agc, balancing_energy]
    if problem.chosen.formulation == "listing":
        families.append(market_paths)
    if problem.chosen.risk_weight:
        families.append(shortfalls)
    for family in families:
        progress(tr("Building the programme"), np.nan)
        constraints = environ.ConstraintList()
        model.add_component(family.__name__, constraints)
        for constraint in family(model, problem):
            constraints.add(constraint)
    model.objective = environ.Objective(expr=_objective(model, problem), sense=environ.maximize)
    return model


def _declare_variables(environ: Any, model: Model, problem: Problem) -> None:
    plants = problem.plants
    tree = problem.tree
    units = range(len(plants))
    scenarios = range(len(tree))
    hours = range(tree.hours)
    steps = [(j, step, h) for j in units for h in hours for step in range(tree.step[:, h].max() + 1)]
    nodes = [(j, node, h) for j in units for h in hours for node in range(tree.node[:, h].max() + 1)]
    is_listing = problem.chosen.formulation == "listing"

    def limits(_: Model, j: int, *when: int) -> tuple[float, float]:
        return plants.least[j], plants.most[j]

    def start(_: Model, j: int) -> tuple[float, float]:
        if np.isnan(plants.initial[j]):
            return plants.least[j], plants.most[j]
        return plants.initial[j], plants.initial[j]

    def may_regulate(_: Model, j: int, node: int, h: int) -> tuple[int, int]:
        starts_outside_limits = plants.initial[j] < plants.least[j] or plants.initial[j] > plants.most[j]
        must_ramp = h == 0 and starts_outside_limits
        return 0, int(plants.band[j] > 0 and not must_ramp)

    model.offer = environ.Var(steps, bounds=(0, None) if is_listing else limits)
    model.band = environ.Var(nodes, bounds=lambda _, j, node, h: (0, plants.band[j]))
    model.regulates = environ.Var(nodes, domain=environ.Binary, bounds=may_regulate)
    model.start = environ.Var(units, bounds=start)
    model.power = environ.Var(units, scenarios, hours, bounds=limits)
    model.balancing = environ.Var(scenarios, hours)
    model.impact = environ.Var(scenarios, hours, bounds=(0, None))
    if is_listing:
        model.path = environ.Var(("day-ahead", "agc"), units, scenarios, hours, bounds=(0, None))
    if problem.chosen.risk_weight:
        model.value_at_risk = environ.Var()
        model.shortfall = environ.Var(scenarios, bounds=(0, None))


def _plant_scenario_hours(problem: Problem) -> Iterator[tuple[int, int, int]]:
    return product(range(len(problem.plants)), range(len(problem.tree)), range(problem.tree.hours))


def power_at(model: Model, j: int, k: int, h: int) -> Any:
    """Return a plant's power at the start of hour h, which is the end of the hour before."""
    return model.power[j, k, h - 1] if h else model.start[j]


def _energy(model: Model, j: int, k: int, h: int) -> Any:
    """Return a plant's MWh in an hour: the mean of its power at the two ends."""
    return 0.5 * power_at(model, j, k, h) + 0.5 * power_at(model, j, k, h + 1)


def rising_offers(model: Model, problem: Problem) -> Constraints:
    """At a higher price, a plant offers no less."""
    for j, step, h in model.offer:
        if step:
            yield model.offer[j, step - 1, h] <= model.offer[j, step, h]


def agc_band(model: Model, problem: Problem) -> Constraints:
    """A plant's band is at most its AGC power, and is zero unless it regulates."""
    for j, node, h in model.band:
        yield model.band[j, node, h] <= problem.plants.band[j] * model.regulates[j, node, h]


def output_limits(model: Model, problem: Problem) -> Constraints:
    """Half of the band lies above the hour's energy, and half below.

        Min power + band / 2 <= energy <= Max power - band / 2

    A plant that regulates holds its power, so this is stated at both ends of the hour. That allows the same
    plans, and proves a closer bound.
    """
    plants = problem.plants
    for j, k, h in _plant_scenario_hours(problem):
        node = j, problem.tree.node[k, h], h
        may_regulate = model.regulates[node].ub > 0
        if may_regulate:
            outputs = [power_at(model, j, k, h), power_at(model, j, k, h + 1)]
        elif h == 0:
            # The initial power may be outside the limits, but the first hour's energy may not.
            outputs = [_energy(model, j, k, h)]
        else:
            # With no band, the bounds of `power` say it all.
            outputs = []
        for output in outputs:
            yield output + 0.5 * model.band[node] <= plants.most[j]
            yield output - 0.5 * model.band[node] >= plants.least[j]


def ramping_or_agc(model: Model, problem: Problem) -> Constraints:
    """Within an hour, a plant either moves within its ramps or regulates at a steady power.

    rise <= ramp up * (1 - regulates)
    fall <= ramp down * (1 - regulates)
    """
    plants = problem.plants
    for j, k, h in _plant_scenario_hours(problem):
        before = power_at(model, j, k, h)
        after = power_at(model, j, k, h + 1)
        regulates = model.regulates[j, problem.tree.node[k, h], h]
        # A ramp may be unlimited, but no move is larger than the limits of the power allow.
        up = min(plants.ramp_up[j], max(after.ub - before.lb, 0))
        down = min(plants.ramp_down[j], max(before.ub - after.lb, 0))
        yield after - before + up * regulates <= up
        yield before - after + down * regulates <= down


def balancing_energy(model: Model, problem: Problem) -> Constraints:
    """The company sells in balancing what it produces beyond its day-ahead sale, or buys what it lacks."""
    units = range(len(problem.plants))
    step = problem.tree.step
    for k, h in model.balancing:
        yield model.balancing[k, h] == sum(
            _energy(model, j, k, h) - model.offer[j, step[k, h], h] for j in units
        )


def market_paths(model: Model, problem: Problem) -> Constraints:
    """In the listing, each market's quantity is the mean of a power path of its own, never negative.

    The day-ahead path begins at the plant's initial power, and the AGC path at zero. The rest of the power
    is the balancing path, so the day-ahead path may not be above the power: nothing is bought back.
    """
    tree = problem.tree
    for j, k, h in _plant_scenario_hours(problem):
        day_ahead_before = model.path["day-ahead", j, k, h - 1] if h else model.start[j]
        day_ahead_after = model.path["day-ahead", j, k, h]
        agc_before = model.path["agc", j, k, h - 1] if h else 0
        agc_after = model.path["agc", j, k, h]
        yield 2 * model.offer[j, tree.step[k, h], h] == day_ahead_before + day_ahead_after
        yield 2 * model.band[j, tree.node[k, h], h] == agc_before + agc_after
        yield day_ahead_after <= model.power[j, k, h]


def _profit(model: Model, problem: Problem, k: int) -> Any:
    """Return the day's profit in one scenario."""
    plants = problem.plants
    tree = problem.tree
    day_ahead, agc, intercept, _ = tree.prices[:, k].tolist()
    markets = sum(
        day_ahead[h] * model.offer[j, tree.step[k, h], h]
        + agc[h] * model.band[j, tree.node[k, h], h]
        - cost * _energy(model, j, k, h)
        for j, cost in enumerate(plants.cost.tolist())
        for h in range(tree.hours)
    )
    balancing = sum(intercept[h] * model.balancing[k, h] - model.impact[k, h] for h in range(tree.hours))
    return markets + balancing - float(plants.fixed_cost.sum()) * tree.hours


def shortfalls(model: Model, problem: Problem) -> Constraints:
    """A scenario's shortfall is how far its profit is below the value at risk, or else zero."""
    for k in model.shortfall:
        yield model.shortfall[k] >= model.value_at_risk - _profit(model, problem, k)


def _objective(model: Model, problem: Problem) -> Any:
    """Return (1 - risk weight) * expected profit + risk weight * CVaR.

    CVaR, the conditional value at risk, is the mean profit of the worst outcomes that together have the
    probability `tail`. It needs no sorting, because it is the most that this can be for any value at risk:

        value at risk - expected shortfall / tail
    """
    chances = list(enumerate(problem.tree.probability.tolist()))
    weight = problem.chosen.risk_weight
    expected = sum(chance * _profit(model, problem, k) for k, chance in chances)
    if not weight:
        return expected
    cvar = model.value_at_risk - sum(chance / problem.tail * model.shortfall[k] for k, chance in chances)
    return (1 - weight) * expected + weight * cvar
