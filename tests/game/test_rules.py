"""What a team may bid, what the computer bids, and the figures of a round."""

import shutil
from dataclasses import replace
from random import Random

import pytest

import mosim
from mosim import language
from mosim.game import folders, tables
from mosim.game.bids import Bid, Block
from mosim.game.briefing import briefing
from mosim.game.computers import best_prices, computer_bid
from mosim.game.game import HandIn, Truth
from mosim.game.play import new_game, play_round
from mosim.game.rounds import cleared
from mosim.game.scenario_file import shipped
from mosim.game.store import load_game
from mosim.game.submissions import entries, entry
from mosim.progress import unwatched
from tests.game.games import cells_of, fill_in, scenario, start


def duel(folder, settlement="uniform"):
    """Two plants of 100 MW, at 10 and 30 EUR/MWh, and a demand of 120 MW at up to 100."""
    firms = [
        {"name": name, "plants": [{"name": name, "technology": "coal", "power": 100, "cost": cost}]}
        for name, cost in (("A", 10), ("B", 30))
    ]
    certain = dict.fromkeys(("cost_spread", "demand_error", "wind_error"), 0)
    rounds = [{"demand": [120]}, {"demand": [120], "outages": ["A"]}, {"demand": [120]}]
    blocks = [{"share": 1, "price": 100}]
    return start(
        folder,
        ["Red"],
        computers=["cost"],
        firms=firms,
        rounds=rounds,
        demand_blocks=blocks,
        settlement=settlement,
        **certain,
    )


@pytest.mark.parametrize(
    ("settlement", "profits", "paid"), [("uniform", [800, 2000], 50), ("pay-as-bid", [800, 0], 100 / 3)]
)
def test_a_round_worked_by_hand(tmp_path, settlement, profits, paid):
    """A asks 50, so B runs in full and A sells 20 MWh: 80 MWh cost 20 EUR more than they need to."""
    game = duel(tmp_path, settlement)
    fill_in(game, game.seats[0], 1, markup=40)
    game, _ = play_round(tmp_path)
    assert tables.profits(game).tolist() == [profits]
    assert [field.values[0] for field in tables.price_table(game)] == pytest.approx([1, paid, 30])
    assert [field.values[0] for field in tables.markup_table(game)] == [1, 40, 0]
    assert tables.welfare_table(game)[1].values == pytest.approx([1600])


def test_a_plant_that_is_out_cannot_be_bid_for_and_comes_back_at_cost(tmp_path):
    game = duel(tmp_path)
    red = game.seats[0]
    game, _ = play_round(tmp_path)
    fill_in(game, red, 2, Bids_A2="A", Bids_C2=1, Bids_E2=50, Bids_F2=10)
    assert "its Max power allows 0 MWh" in entry(game, red, 2).errors[0]
    fill_in(game, red, 2, Bids_E2=0)
    game, _ = play_round(tmp_path)
    assert game.entry(red, 2).standing == "valid"
    assert game.last_valid(red, 3) == (Bid((Block("A", 0, 100, 10),), {}), 2)


@pytest.mark.parametrize(
    ("cells", "error"),
    [
        ({"Bids_E2": 301, "Units_G2": 999}, "Bids!E2: ALB-NUC's blocks reach 301 MWh"),
        ({"Bids_F2": 251, "Market_B7": 4000}, "Bids!F2: The price of 251 EUR/MWh is above the price cap"),
        ({"Bids_B3": "buy"}, "Bids!B3: ALB-NUC is to buy here"),
        ({"Bids_C3": 5}, "Bids!C3: A round has hours 1 to 4 only."),
        ({"Bids_A2": "DEMAND"}, "Bids!A2: This is not one of your units"),
        ({"Bids_C2": "all"}, "reach 600 MWh"),
        ({"Units_O3": -5}, "Units!O3: Fixed term is -5"),
    ],
)
def test_the_limits_are_the_game_s_and_not_the_workbook_s(tmp_path, cells, error):
    game = start(tmp_path, ["Red"])
    fill_in(game, game.seats[0], 1, **cells)
    found = entry(game, game.seats[0], 1)
    assert (found.standing, found.made_in) == ("faulty", 0) and error in found.errors[0]


def test_a_team_cannot_change_its_costs_or_win_ties(tmp_path):
    game = start(tmp_path, ["Red"])
    fill_in(game, game.seats[0], 1, Units_F2=0, Units_Q2=1)
    game, _ = play_round(tmp_path)
    assert "Units!Q2: This has no effect in a game" in game.entry(game.seats[0], 1).warnings[0]
    units = mosim.load(folders.market_path(game, 1)).units
    assert units["cost"][0] == game.seats[0].plants[0].cost > 0 and not units.is_filled("submitted").any()


def test_a_rival_s_book_in_the_wrong_folder_gives_nothing_away(tmp_path):
    game = start(tmp_path)
    red, blue = game.teams
    shutil.copy(fill_in(game, blue, 1, Bids_F2=987.65), folders.bids_path(game, red, 1))
    game, _ = play_round(tmp_path)
    told = " ".join(map(str, cells_of(folders.report_path(game, red, 1))))
    assert "not one of your units" in told and "987" not in told and "BRI-" not in told


def test_a_team_that_changes_its_bid_after_the_result_is_pointed_out(tmp_path):
    game = start(tmp_path, name="income")
    for seat in game.teams:
        fill_in(game, seat, 1, markup=1)
    play_round(tmp_path)
    fill_in(game, game.teams[1], 1, markup=20)
    warned = [" ".join(own.warnings) for own in entries(load_game(tmp_path), 1)[:2]]
    assert ["changed after the round" in text for text in warned] == [False, True]


def test_two_games_on_one_scenario_have_other_secrets(tmp_path):
    a, b = (new_game(scenario(), tmp_path / name, ["Red"])[0] for name in "ab")
    assert a.seats != b.seats and a.truths != b.truths


def test_bids_are_cut_to_the_wind_from_the_dearest_block():
    bid = Bid((Block("W", 0, 60, 0), Block("W", 0, 30, 20), Block("W", 0, 10, 50)), {})
    assert bid.within({"W": [70.1]}).blocks == (Block("W", 0, 60, 0), Block("W", 0, 10.1, 20))


@pytest.mark.parametrize(
    ("demand", "is_pay_as_bid", "prices"),
    [(90, False, [29.99, 40]), (160, False, [100, 100]), (230, False, [10, 100]), (230, True, [99.99, 100])],
)
def test_the_best_response_undercuts_a_rival_unless_it_is_needed_anyway(demand, is_pay_as_bid, prices):
    assert best_prices([(100, 10), (50, 40)], [(100, 30)], [(demand, 100)], is_pay_as_bid) == prices


@pytest.mark.parametrize("settlement", ["uniform", "pay-as-bid"])
def test_no_mark_up_beats_the_best_response_to_bids_that_stay(tmp_path, settlement):
    rounds = [{"demand": [3100, 3700, 4300], "wind": [0.3] * 3}] * 2
    certain = {"demand_error": 0, "wind_error": 0, "rounds": rounds, "settlement": settlement}
    start(tmp_path, ["Red"], computers=["best-response", "markup", "cost", "markup", "cost"], **certain)
    game, _ = play_round(tmp_path)
    seat, found = game.seats[1], list(entries(game, 2))
    best = cleared(game, 2, found, unwatched).rounds[1].trade.profit(seat)
    for markup in (0, 5, 20, 40, 80):
        blocks = [Block(p.name, hour, p.power, p.cost + markup) for p in seat.plants for hour in range(3)]
        found[1] = HandIn("computer", Bid(tuple(blocks), {}), 2)
        assert cleared(game, 2, found, unwatched).rounds[1].trade.profit(seat) < best


def test_the_computer_sees_neither_the_weather_nor_a_rival_s_costs(tmp_path):
    start(tmp_path, ["Red"])
    game, _ = play_round(tmp_path)
    red = replace(game.seats[0], plants=tuple(replace(plant, cost=0) for plant in game.seats[0].plants))
    other = replace(game, seats=(red, *game.seats[1:]), truths=(Truth([1] * 4, [0] * 4, []),) * 5)
    for seat in game.seats[1:]:
        assert computer_bid(game, seat, 2) == computer_bid(other, seat, 2)
    at_cost, marked_up = game.seats[1:3]
    assert computer_bid(game, at_cost, 2).blocks[0].price == at_cost.plants[0].cost
    assert computer_bid(game, marked_up, 2).blocks[0].price == round(marked_up.plants[0].cost * 1.25, 2)


@pytest.mark.parametrize("rules", ["simple", "spanish", "welfare", "european"])
def test_any_bids_clear_and_the_demand_pays_what_the_plants_receive(tmp_path, rules):
    rounds = [{"demand": [2300, 3900], "wind": [0.5, 0.2]}]
    game, chance = (
        start(tmp_path, ["Red"], "income", rules=rules, failure_chance=0.2, rounds=rounds),
        Random(5),
    )

    def any_bid(seat, share):
        plants = [plant for plant in seat.plants if chance.random() < share]
        blocks = [
            Block(p.name, hour, p.power, chance.randrange(0, 251, 25), chance.random() < 0.1)
            for p in plants
            for hour in range(2)
        ]
        terms = {p.name: (chance.choice([0, 0, 2e4, 1e9]), 0) for p in seat.plants}
        return HandIn("valid", Bid(tuple(blocks), terms), 1)

    for share in (0, 0.7):
        trade = cleared(game, 1, [any_bid(seat, share) for seat in game.seats], unwatched).rounds[0].trade
        assert trade.paid == pytest.approx(sum(map(sum, trade.revenue.values())))
        assert (trade.paid > 0) == (share > 0)


@pytest.mark.parametrize("name", list(shipped()))
def test_each_scenario_is_played_to_its_end_in_spanish(tmp_path, monkeypatch, name):
    monkeypatch.setattr(language, "_current", "es")
    game = start(tmp_path, ["Rojo"], name)
    texts = (game.scenario.title, game.scenario.about, *(own.news for own in game.scenario.rounds))
    assert all(text.keys() == {"en", "es"} for text in texts)
    while number := game.open_round:
        path = fill_in(game, game.seats[0], number, markup=2)
        assert game.outlook(number).news["es"] in cells_of(path)
        game, _ = play_round(tmp_path)
        assert game.entry(game.seats[0], number).standing == "valid"
    assert "Beneficio (EUR)" in cells_of(tmp_path / "equipos" / "1 Rojo" / "1 Rojo - ronda 5 informe.xlsx")
    assert tables.profits(game).sum(axis=0).min() > 0


def test_the_briefing_names_only_the_risks_that_there_are(tmp_path):
    certain = {"demand_error": 0, "wind_error": 0, "failure_chance": 0}
    words = " ".join(briefing(start(tmp_path / "a", **certain), 1))
    assert "The forecasts are exact, and no plant fails" in words and " 0 %" not in words
    words = " ".join(briefing(start(tmp_path / "b", **certain | {"demand_error": 0.03}), 1))
    assert "demand typically misses by 3 %." in words and "fails" not in words and " 0 %" not in words
