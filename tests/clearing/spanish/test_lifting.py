"""Under the Spanish rules, a ceiling lasts only as long as its cause. All books are invented."""

import math
import os
import random

import pytest

import mosim
from mosim.analysis.playback import Playback
from mosim.clearing.spanish import lifting
from mosim.market.steps import Kept, Lifted, kept_ceilings
from tests.books import FAULTS, book_of, buy, sell

SEEDS = range(int(os.environ.get("MOSIM_SEEDS", "150")))


def steps_of(result, kind):
    return [step for step in result.outcome.steps if isinstance(step, kind)]


@pytest.mark.parametrize("ramp_rule", ["step", "power line"])
def test_a_ceiling_is_lifted_when_the_hour_before_rises(ramp_rule):
    result = mosim.clear(mosim.load(FAULTS / "stale_ramp.xlsx").with_setting("ramp_rule", ramp_rule))
    assert result.energy("S1")[1] == 20
    assert [step.period for step in steps_of(result, Lifted)] == [1]


def test_a_passed_over_block_comes_back_when_a_later_cut_makes_room():
    bids = [
        sell("A", 100, 10, 1),
        sell("A", 100, 10, 2, indivisible="yes"),
        sell("B", 60, 20, 1, indivisible="yes"),
        sell("G", 200, 50, "1-2"),
        buy("D", 120, 99, 1),
        buy("D", 80, 99, 2),
    ]
    result = mosim.clear(book_of(*bids, units=[{"unit": "A", "ramp_down": 0.5}]))
    assert (result.energy("A"), result.energy("B")) == ([30, 0], [60, 0])


def test_a_ceiling_stays_when_lifting_it_leads_back_to_the_same_state():
    # Off in hour 1, A starts to 10 in hour 2. Its shut-down ramp would then allow 40 in hour 1.
    # On in hour 1, it sells 25 in hour 2, and its ordinary ramp then allows only 31 of the 35.
    bids = [sell("A", 35, 10, 1, indivisible="yes"), sell("A", 25, 10, 2)]
    bids += [sell("G", 99, 50, "1-2"), buy("D", 80, 99, "1-2")]
    unit = {"unit": "A", "min_power": 20, "start_up": 1 / 6, "ramp_down": 0.1, "shut_down": 0.5}
    result = mosim.clear(book_of(*bids, units=[unit]))
    assert result.energy("A") == [0, 10]
    assert [(step.period, step.came_round) for step in steps_of(result, Kept)] == [(0, True)]
    assert "the ceiling stays" in Playback(result).story(len(result.outcome.steps) - 2)


def test_a_unit_that_has_used_up_its_lifts_keeps_its_ceiling(monkeypatch):
    monkeypatch.setitem(lifting.MOST_LIFTS, "step", 0)
    result = mosim.clear(mosim.load(FAULTS / "stale_ramp.xlsx"))
    assert result.energy("S1") == [30, 5]
    assert [(step.period, step.came_round) for step in steps_of(result, Kept)] == [(1, False)]


def mixed_day(seed):
    """Return the sellers and the demand of a day in one zone, in whole MWh and with no two prices equal."""
    rng = random.Random(seed)
    periods = rng.randint(2, 6)
    prices = [rng.sample(range(1, 90), 20) for _ in range(periods)]
    sellers = {}
    for name in "ABCDEF"[: rng.randint(2, 6)]:
        terms = {
            key: rng.choice([None, 5, 10, 30]) for key in ("ramp_up", "ramp_down", "start_up", "shut_down")
        }
        terms["min_power"] = rng.choice([0, 0, 20])
        terms["initial_power"] = rng.choice([None, None, 0, 30])
        terms["fixed"] = rng.choice([None, None, 3000])
        bids = []
        for period in range(periods):
            own = sorted(prices[period].pop() for _ in range(rng.randint(1, 2)))
            bids.append([(rng.randint(5, 50), price) for price in own])
        flags = [rng.random() < 0.25 for _ in range(periods)]
        sellers[name] = {"terms": terms, "bids": bids, "indivisible": flags}
    return sellers, [rng.randint(20, 150) for _ in range(periods)]


def as_book(sellers, demand, ramp_rule):
    bids = [buy("load", energy, 100, period + 1) for period, energy in enumerate(demand)]
    units = []
    for name, seller in sellers.items():
        terms = {
            key: value / 60 if value and key in ("ramp_up", "ramp_down", "start_up", "shut_down") else value
            for key, value in seller["terms"].items()
        }
        units.append({"unit": name, **terms})
        for period, bid in enumerate(seller["bids"]):
            for place, (energy, price) in enumerate(bid):
                flag = "yes" if seller["indivisible"][period] and place == 0 else None
                bids.append(sell(name, energy, price, period + 1, indivisible=flag))
    return book_of(*bids, units=units, settings={"ramp_rule": ramp_rule})


def ceiling_after(path, ordinary, special, least, ramp_rule):
    """Return the most that may follow these energies, by the manual's words."""

    def rate(level):
        chosen = special if (level == 0 or level < least) and special else ordinary
        return chosen or math.inf

    if ramp_rule == "step":
        return path[-1] + rate(path[-1])
    power = path[0] + (max(min(rate(path[0]) / 2, path[0] - least), 0) if rate(path[0]) < math.inf else 0)
    for hour in range(1, len(path)):
        now, change = path[hour], path[hour] - path[hour - 1]
        if hour == 1:
            power = now + change / 2
        elif change * (path[hour - 1] - path[hour - 2]) > 0:
            power = 2 * now - power
        else:
            power = now
        power = max(power, least if now >= least else 0) if now else 0
    return in_lots(power + rate(power) / 2)


def in_lots(energy):
    return energy if energy == math.inf else math.floor(energy * 10 + 1e-6) / 10


def allowed(terms, energies, period, ramp_rule):
    least, initial = terms["min_power"], terms["initial_power"]
    limits = [math.inf]
    if period:
        limits.append(ceiling_after(energies[:period], terms["ramp_up"], terms["start_up"], least, ramp_rule))
    elif initial is not None:
        rise = ceiling_after([initial], terms["ramp_up"], terms["start_up"], least, "step") - initial
        limits.append(initial + (rise if ramp_rule == "step" else rise / 2))
    if later := energies[:period:-1]:
        limits.append(ceiling_after(later, terms["ramp_down"], terms["shut_down"], least, ramp_rule))
    return min(limits)


def merit_order(sellers, period, demand, ceilings):
    sold = dict.fromkeys(sellers, 0)
    blocks = [(price, name, energy) for name in sellers for energy, price in sellers[name]["bids"][period]]
    for _, name, energy in sorted(blocks):
        sold[name] += min(energy, ceilings[name] - sold[name], demand - sum(sold.values()))
    return sold


@pytest.mark.parametrize("ramp_rule", ["step", "power line"])
def test_each_period_is_the_merit_order_under_the_ceilings_that_the_others_call_for(ramp_rule):
    lifted = kept = 0
    for seed in SEEDS:
        sellers, demand = mixed_day(seed)
        result = mosim.clear(as_book(sellers, demand, ramp_rule))
        energy = {name: result.energy(name) for name in sellers}
        withdrawn = result.as_dict()["withdrawn"]
        kept_periods = {period for _, period in kept_ceilings(result.outcome.steps)}
        lifted += bool(steps_of(result, Lifted))
        kept += bool(kept_periods)
        for period in set(range(len(demand))) - kept_periods:
            room = {
                name: 0 if name in withdrawn else allowed(seller["terms"], energy[name], period, ramp_rule)
                for name, seller in sellers.items()
            }
            off = [
                name for name in sellers if sellers[name]["indivisible"][period] and not energy[name][period]
            ]
            ceilings = room | dict.fromkeys(off, 0)
            sold = {name: energy[name][period] for name in sellers}
            assert sold == pytest.approx(merit_order(sellers, period, demand[period], ceilings)), (
                seed,
                period,
            )
            for name in off:
                fits = merit_order(sellers, period, demand[period], ceilings | {name: room[name]})[name]
                assert fits < sellers[name]["bids"][period][0][0], (seed, period, name)
    assert lifted > len(SEEDS) / 10, "few books needed a lift, so the test showed little"
    assert kept < len(SEEDS) / 8


def test_the_playback_follows_the_lifts():
    for seed in range(20):
        result = mosim.clear(as_book(*mixed_day(seed), "step"))
        before_the_last = Playback(result).frame(len(result.outcome.steps) - 2)
        assert (before_the_last.outcome.accepted == result.outcome.accepted).all(), seed
