"""Games for tests, and what a team does to its workbook in Excel. All are invented."""

import tomllib
from random import Random

import openpyxl

from mosim.game import folders
from mosim.game.play import new_game
from mosim.game.scenario_file import parse_scenario, shipped


def scenario(name="pool", **changes):
    return parse_scenario(tomllib.loads(shipped()[name].read_text(encoding="utf-8")) | changes, "own.toml")


def start(folder, teams=("Red", "Blue"), name="pool", computers=(), seed=1, **changes):
    game, unwritten = new_game(scenario(name, **changes), folder, teams, computers, Random(seed))
    assert unwritten == []
    return game


def fill_in(game, seat, number, markup=0, **cells):
    """Bid each plant's cost and a mark-up. Further cells are named as in Bids_A2."""
    path = folders.bids_path(game, seat, number)
    workbook, costs = openpyxl.load_workbook(path), {plant.name: plant.cost for plant in seat.plants}
    for row in workbook.worksheets[0].iter_rows(min_row=2):
        row[5].value = round(costs[row[0].value] + markup, 2) if row[0].value in costs else row[5].value
    for place, value in cells.items():
        sheet, cell = place.split("_")
        workbook[sheet][cell] = value
    workbook.save(path)
    return path


def cells_of(path):
    return [
        cell
        for sheet in openpyxl.load_workbook(path)
        for row in sheet.iter_rows(values_only=True)
        for cell in row
        if cell is not None
    ]
