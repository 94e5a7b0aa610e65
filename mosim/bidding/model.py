"""The three-stage programme in Pyomo, one function for each family of constraints.

j is a plant, k a scenario and h an hour, in which power goes in a straight line from point h to point h + 1.
Scenarios that a decision cannot tell apart share its variable, which is non-anticipativity.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from ..language import tr
from ..progress import Progress
from .problem import Problem

Model = Any
Rules = Iterator[Any]


def build(environ: Any, problem: Problem, progress: Progress) -> Model:
    model = environ.ConcreteModel()
    _declare(environ, model, problem)
    families = [rising_offers, agc_band, output_limits, ramping_or_agc, balancing_energy]
    if problem.chosen.formulation == "listing":
        families.append(market_paths)
    if problem.chosen.risk_weight:
        families.append(shortfalls)
    for family in families:
        progress(tr("Building the programme"), np.nan)
        model.add_component(family.__name__, rules := environ.ConstraintList())
        for rule in family(model, problem):
            rules.add(rule)
    model.objective = environ.Objective(expr=_objective(model, problem), sense=environ.maximize)
    return model


def _declare(environ: Any, model: Model, problem: Problem) -> None:
    plants, tree = problem.plants, problem.tree
    units, scenarios, hours = range(len(plants)), range(len(tree)), range(tree.hours)
    steps = [(j, step, h) for j in units for h in hours for step in range(tree.step[:, h].max() + 1)]
    nodes = [(j, node, h) for j in units for h in hours for node in range(tree.node[:, h].max() + 1)]
    is_listing = problem.chosen.formulation == "listing"

    def limits(_: Model, j: int, *when: int) -> tuple[float, float]:
        return plants.least[j], plants.most[j]

    def start(_: Model, j: int) -> tuple[float, float]:
        return limits(_, j) if np.isnan(plants.initial[j]) else (plants.initial[j], plants.initial[j])

    def may_regulate(_: Model, j: int, node: int, h: int) -> tuple[int, int]:
        is_outside = plants.initial[j] < plants.least[j] or plants.initial[j] > plants.most[j]
        return 0, int(plants.band[j] > 0 and not (h == 0 and is_outside))

    model.offer = environ.Var(steps, bounds=(0, None) if is_listing else limits)
    model.band = environ.Var(nodes, bounds=lambda _, j, node, h: (0, plants.band[j]))
    model.regulates = environ.Var(nodes, domain=environ.Binary, bounds=may_regulate)
    model.start = environ.Var(units, bounds=start)
    model.power = environ.Var(units, scenarios, hours, bounds=limits)
    model.balancing = environ.Var(scenarios, hours)
    # What the company's own trade costs it: the slope's size times the square. Tangent cuts hold it up.
    model.impact = environ.Var(scenarios, hours, bounds=(0, None))
    if is_listing:
        model.path = environ.Var(("day-ahead", "agc"), units, scenarios, hours, bounds=(0, None))
    if problem.chosen.risk_weight:
        model.value_at_risk = environ.Var()
        model.shortfall = environ.Var(scenarios, bounds=(0, None))


def _cells(problem: Problem) -> Iterator[tuple[int, int, int]]:
    return product(range(len(problem.plants)), range(len(problem.tree)), range(problem.tree.hours))


def point(model: Model, j: int, k: int, h: int) -> Any:
    return model.power[j, k, h - 1] if h else model.start[j]


def _energy(model: Model, j: int, k: int, h: int) -> Any:
    return 0.5 * point(model, j, k, h) + 0.5 * point(model, j, k, h + 1)


def rising_offers(model: Model, problem: Problem) -> Rules:
    for j, step, h in model.offer:
        if step:
            yield model.offer[j, step - 1, h] <= model.offer[j, step, h]


def agc_band(model: Model, problem: Problem) -> Rules:
    for j, node, h in model.band:
        yield model.band[j, node, h] <= problem.plants.band[j] * model.regulates[j, node, h]


def output_limits(model: Model, problem: Problem) -> Rules:
    """Half of the band lies above the hour's energy, and half below.

    A plant that regulates holds its power, so this is stated at both ends of the hour. That allows the same
    plans, and proves a closer bound.
    """
    plants = problem.plants
    for j, k, h in _cells(problem):
        node = j, problem.tree.node[k, h], h
        if model.regulates[node].ub:
            outputs = [point(model, j, k, h), point(model, j, k, h + 1)]
        else:
            outputs = [] if h else [_energy(model, j, k, h)]
        for output in outputs:
            yield output + 0.5 * model.band[node] <= plants.most[j]
            yield output - 0.5 * model.band[node] >= plants.least[j]


def ramping_or_agc(model: Model, problem: Problem) -> Rules:
    plants = problem.plants
    for j, k, h in _cells(problem):
        before, after = point(model, j, k, h), point(model, j, k, h + 1)
        regulates = model.regulates[j, problem.tree.node[k, h], h]
        up = min(plants.ramp_up[j], max(after.ub - before.lb, 0))
        down = min(plants.ramp_down[j], max(before.ub - after.lb, 0))
        yield after - before + up * regulates <= up
        yield before - after + down * regulates <= down


def balancing_energy(model: Model, problem: Problem) -> Rules:
    """The company sells in balancing what it produces beyond its day-ahead sale, or buys what it lacks."""
    units, step = range(len(problem.plants)), problem.tree.step
    for k, h in model.balancing:
        yield model.balancing[k, h] == sum(
            _energy(model, j, k, h) - model.offer[j, step[k, h], h] for j in units
        )


def market_paths(model: Model, problem: Problem) -> Rules:
    """In the listing, each market's quantity is the mean of a power path of its own, never negative."""
    tree = problem.tree
    for j, k, h in _cells(problem):
        day_ahead, agc = model.path["day-ahead", j, k, h], model.path["agc", j, k, h]
        before = model.path["day-ahead", j, k, h - 1] if h else model.start[j]
        yield 2 * model.offer[j, tree.step[k, h], h] == before + day_ahead
        yield 2 * model.band[j, tree.node[k, h], h] == (model.path["agc", j, k, h - 1] if h else 0) + agc
        yield day_ahead <= model.power[j, k, h]


def _profit(model: Model, problem: Problem, k: int) -> Any:
    plants, tree = problem.plants, problem.tree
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


def shortfalls(model: Model, problem: Problem) -> Rules:
    for k in model.shortfall:
        yield model.shortfall[k] >= model.value_at_risk - _profit(model, problem, k)


def _objective(model: Model, problem: Problem) -> Any:
    chances, weight = list(enumerate(problem.tree.probability.tolist())), problem.chosen.risk_weight
    expected = sum(chance * _profit(model, problem, k) for k, chance in chances)
    if not weight:
        return expected
    cvar = model.value_at_risk - sum(chance / problem.tail * model.shortfall[k] for k, chance in chances)
    return (1 - weight) * expected + weight * cvar
