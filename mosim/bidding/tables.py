"""Offers as tables with headers and units. The window, the terminal and the export show the same ones."""

import numpy as np

from ..analysis.tables import Field, euros, price
from ..arrays import Floats, objects
from ..language import N_, tr
from .forecast import Forecast
from .offers import Offers
from .problem import MARKETS
from .sheets import SERIES, SLOPE

QUANTILES = {"5 %": -1.6449, "25 %": -0.6745, N_("Median"): 0.0, "75 %": 0.6745, "95 %": 1.6449}
"""In standard deviations."""


def hour_field(values: Floats) -> Field:
    """Return the column of hours, from values that are counted from 0."""
    return Field(N_("Hour"), values + 1.0, decimals=0)


def series_field(series: int, title: str, values: Floats) -> Field:
    """Return a column in the measure of one of the `SERIES`."""
    return Field(title, values, SERIES[series].measure, 4 if SERIES[series] is SLOPE else 2)


def summary_table(offers: Offers) -> list[Field]:
    plan = offers.plan
    by_market = plan.by_market @ offers.problem.tree.probability
    figures = {
        tr("Expected profit (RP)"): offers.expected_profit,
        **dict(zip(map(tr, MARKETS), by_market.tolist(), strict=True)),
        tr("With mean prices (EEV)"): offers.deterministic_profit,
        "VSS": offers.vss,
        tr("VSS is at least"): offers.vss_range[0],
        tr("VSS is at most"): offers.vss_range[1],
        tr("CVaR at {confidence:g} %", confidence=offers.problem.chosen.confidence): plan.cvar,
        tr("Objective"): plan.objective,
        tr("Proved bound"): offers.solution.bound,
    }
    return [Field(N_("Figure"), objects(figures)), euros(N_("Value"), np.array(list(figures.values())))]


def curve_table(offers: Offers, hours: slice = slice(None)) -> list[Field]:
    """Return a row for each hour and price, with all that the portfolio and each plant offer at it."""
    curves = offers.curves[hours]
    hour = np.repeat(np.arange(len(offers.curves))[hours], [len(own.prices) for own in curves])
    energy = np.hstack([own.energy for own in curves])
    return [
        hour_field(hour.astype(float)),
        price(N_("Price"), np.concatenate([own.prices for own in curves])),
        Field(N_("Portfolio"), energy.sum(axis=0), "MWh", 1),
        *(
            Field(name, own, "MWh", 1, is_name=True)
            for name, own in zip(offers.problem.plants.names, energy, strict=True)
        ),
    ]


def profit_table(offers: Offers) -> list[Field]:
    """Return the scenarios from the worst to the best."""
    plan = offers.plan
    tree = offers.problem.tree
    order = np.argsort(plan.profits, kind="stable")
    return [
        Field(N_("Scenario"), objects(tree.names)[order]),
        Field(N_("Probability"), tree.probability[order] * 100, "%", 2),
        Field(N_("Cumulative"), np.cumsum(tree.probability[order]) * 100, "%", 2),
        euros(N_("Profit"), plan.profits[order]),
        *map(euros, MARKETS, plan.by_market[:, order]),
    ]


def scenario_table(offers: Offers) -> list[Field]:
    """Return each scenario's prices and the company's trade in each market, hour by hour."""
    plan = offers.plan
    tree = offers.problem.tree
    return [
        Field(N_("Scenario"), np.repeat(objects(tree.names), tree.hours)),
        Field(N_("Weight"), np.repeat(tree.probability, tree.hours), decimals=4),
        hour_field(np.tile(np.arange(tree.hours, dtype=float), len(tree))),
        *(series_field(index, own.title, tree.prices[index].ravel()) for index, own in enumerate(SERIES)),
        Field(N_("Sold day-ahead"), plan.offered.sum(axis=0).ravel(), "MWh", 1),
        Field(N_("AGC band"), plan.band.sum(axis=0).ravel(), "MW", 1),
        Field(N_("Sold in balancing"), (plan.energy - plan.offered).sum(axis=0).ravel(), "MWh", 1),
    ]


def forecast_table(forecast: Forecast, series: int) -> list[Field]:
    """Return the `QUANTILES` of one of the `SERIES`, hour by hour."""
    # The slope falls as its modelled size rises, so its quantiles come in reverse until they are sorted.
    fan = np.sort([forecast.quantile(deviations)[series] for deviations in QUANTILES.values()], axis=0)
    return [
        hour_field(np.arange(fan.shape[1], dtype=float)),
        *(series_field(series, title, values) for title, values in zip(QUANTILES, fan, strict=True)),
    ]
