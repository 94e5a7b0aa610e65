"""What a team is told before a round. Nothing here may read `Game.truths` or a rival's `Seat.plants`."""

import textwrap

import numpy as np

from ..analysis.tables import Field
from ..arrays import objects
from ..language import N_, localised, tr
from ..market.book import OtherSheet
from .game import Game, Seat
from .scenario import TECHNOLOGIES, Scenario

_LINE_LENGTH = 110


def round_title(game: Game, number: int) -> str:
    return tr(
        "{title}: round {number} of {count}",
        title=localised(game.scenario.title),
        number=number,
        count=len(game.scenario.rounds),
    )


def briefing(game: Game, number: int) -> list[str]:
    """Return paragraphs that are the same for every team."""
    scenario = game.scenario
    outlook = game.outlook(number)
    if outlook.settlement == "pay-as-bid":
        payment = tr("Each accepted block is paid its own price.")
    else:
        payment = tr("Every accepted block is paid the hour's market price.")
    steps = "; ".join(
        tr("{share:g} % up to {price:g} EUR/MWh", share=round(100 * share, 2), price=price)
        for share, price in scenario.demand_blocks
    )
    lines = [
        localised(outlook.news),
        payment,
        tr(
            "A plant may offer up to {blocks} blocks an hour, at prices from {floor:g} to {cap:g} EUR/MWh.",
            blocks=scenario.max_blocks,
            floor=scenario.price_floor,
            cap=scenario.price_cap,
        ),
        tr("The demand buys: {steps}.", steps=steps),
        " ".join(_risks(scenario)),
    ]
    if scenario.has_minimum_income:
        lines.append(
            tr(
                "A plant pays its fixed cost if it runs at all. "
                "To guard against a loss, give it a minimum income: a fixed term and a variable term."
            )
        )
    return [line for line in lines if line]


def _risks(scenario: Scenario) -> list[str]:
    """Return sentences on what may turn out otherwise than forecast. A risk of nothing is not named."""
    risks = {
        N_("The forecast of the demand typically misses by {share:g} %."): scenario.demand_error,
        N_(
            "The forecast of the wind typically misses by {share:g} % of a farm's power."
        ): scenario.wind_error,
        N_("A plant fails without notice in {share:g} % of rounds."): scenario.failure_chance,
    }
    named = [tr(words, share=round(100 * share, 6)) for words, share in risks.items() if share]
    certain = tr("The forecasts are exact, and no plant fails without notice.")
    return [*(named or [certain]), tr("Bids are cut to what a plant can give.")]


def plant_table(game: Game, seat: Seat, number: int) -> list[Field]:
    plants = seat.plants
    limits = game.limits(seat, number)
    fields = [
        Field(N_("Unit"), objects(plant.name for plant in plants)),
        Field(N_("Technology"), objects(tr(TECHNOLOGIES[plant.technology]) for plant in plants)),
        Field(N_("Max power"), np.array([max(limits[plant.name]) for plant in plants]), "MW", 1),
        Field(N_("Cost"), np.array([plant.cost for plant in plants]), "EUR/MWh", 2),
    ]
    fixed_costs = np.array([plant.fixed_cost for plant in plants])
    if fixed_costs.any():
        fields.append(Field(N_("Fixed cost"), fixed_costs, "EUR", 0))
    return fields


def forecast_table(game: Game, number: int) -> list[Field]:
    outlook = game.outlook(number)
    plants = [
        plant for firm in game.scenario.firms for plant in firm.plants if plant.name not in outlook.outages
    ]
    wind_power = sum(plant.power for plant in plants if plant.technology == "wind")
    other_power = sum(plant.power for plant in plants) - wind_power
    return [
        Field(N_("Hour"), np.arange(len(outlook.demand)) + 1, decimals=0),
        Field(N_("Demand"), np.array(outlook.demand), "MW", 0),
        Field(N_("Wind"), np.array(outlook.wind) * 100, "%", 0),
        Field(N_("All wind farms"), np.array(outlook.wind) * wind_power, "MW", 0),
        Field(N_("All other plants"), np.full(len(outlook.demand), other_power), "MW", 0),
    ]


def briefing_sheets(game: Game, seat: Seat, number: int) -> tuple[OtherSheet, ...]:
    """Return the briefing as plain cells, which survive when the team saves its book in mosim."""
    how = tr(
        "Change the sheet of bids, save this workbook under the same name, and hand it back. "
        "If you do not, or if it has errors, the bids that it came with count."
    )
    rows: list[tuple[object, ...]] = [(round_title(game, number),), (seat.name,)]
    for paragraph in (localised(game.scenario.about), *briefing(game, number), how):
        if paragraph:
            rows.append(())
            rows += [(line,) for line in textwrap.wrap(paragraph, _LINE_LENGTH)]
    # The tables lie on their side, with blank cells into which a text can run at Excel's own column width.
    rows += [(), (tr("Forecast"),)]
    for field in forecast_table(game, number):
        rows.append((field.header, None, None, None, *field.values.round(1).tolist()))
    rows += [(), (tr("Your plants"),)]
    for field in plant_table(game, seat, number):
        cells: list[object] = [field.header, None]
        for value in field.values.tolist():
            cells += [None, None, value]
        rows.append(tuple(cells))
    return ((tr("Briefing"), tuple(rows)),)
