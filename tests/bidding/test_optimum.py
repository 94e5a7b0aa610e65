"""The programme gives the lecture's figures, and the right optimum on seeded random studies."""

from itertools import combinations

import numpy as np
import pytest

from mosim import bidding
from mosim.bidding import sweeps
from tests.bidding.every_choice import best_profit
from tests.bidding.studies import EXAMPLE, edited, random_study, refusal_of


@pytest.fixture(scope="module")
def example():
    return bidding.load(EXAMPLE)


def test_the_listing_gives_the_slides_profit(example):
    assert bidding.optimise(example, formulation="listing").expected_profit == pytest.approx(
        8320.95, abs=0.0051
    )


def test_the_default_formulation_gives_rp_and_eev(example):
    offers = bidding.optimise(example)
    assert offers.expected_profit == pytest.approx(8409.86, abs=0.0051)
    assert offers.deterministic_profit == pytest.approx(7462.6, abs=0.1)
    assert offers.solution.gap < 1e-6
    assert offers.warnings == ()


def test_weights_are_normalised_and_a_fixed_cost_is_paid_every_hour(example):
    study = edited(edited(example, "scenarios", None, weight=7), "plants", 0, fixed_cost=100)
    assert bidding.optimise(study).expected_profit == pytest.approx(8409.86 - 300, abs=0.0051)


@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_is_that_of_trying_every_agc_choice(seed):
    hours, scenarios = ((3, 2), (2, 3))[seed % 2]
    offers = bidding.optimise(random_study(seed, hours=hours, scenarios=scenarios, regulating=1))
    assert offers.expected_profit == pytest.approx(
        best_profit(offers.problem.plants, offers.problem.tree), abs=0.01
    )


@pytest.mark.parametrize("formulation", ["slides", "listing"])
@pytest.mark.parametrize("seed", range(6))
def test_both_methods_keep_every_rule(seed, formulation):
    direct, descent = (
        bidding.optimise(random_study(seed), formulation=formulation, method=method)
        for method in ("direct", "descent")
    )
    assert descent.expected_profit <= direct.solution.bound + 1e-4
    assert direct.expected_profit <= descent.solution.bound + 1e-4
    for offers in (direct, descent):
        plan, plants, (day_ahead, agc, *_) = offers.plan, offers.problem.plants, offers.problem.tree.prices
        assert offers.deterministic_profit - 1e-6 <= offers.expected_profit <= offers.solution.bound + 1e-4
        for a, b in combinations(range(len(day_ahead)), 2):
            more, dearer = plan.offered[:, b] - plan.offered[:, a], np.sign(day_ahead[b] - day_ahead[a])
            assert (more * dearer >= -1e-5).all()
            assert not more[:, dearer == 0].any()
            if not dearer.any():
                assert not (plan.band[:, b] - plan.band[:, a])[:, agc[a] == agc[b]].any()
        change = np.diff(plan.power)
        assert not ((np.abs(change) > 1e-3) & (plan.band > 1e-3)).any()
        assert (plants.ramp_up + 1e-5 >= change.T).all() and (plants.ramp_down + 1e-5 >= -change.T).all()
        assert (plants.most + 1e-5 >= (plan.energy + plan.band / 2).T).all()
        assert (plants.least - 1e-5 <= (plan.energy - plan.band / 2).T).all()


def test_balancing_energy_has_either_sign_except_in_the_listing(example):
    slides, listing = (bidding.optimise(example, formulation=name).plan for name in ("slides", "listing"))
    traded = (slides.energy - slides.offered).sum(axis=0)
    assert traded.min() < -1 < 1 < traded.max()
    assert (listing.energy - listing.offered).min() > -1e-6


def test_descent_improves_on_its_rounded_start():
    study = random_study(0, plants=3, hours=5)
    start, end = (bidding.optimise(study, method="descent", gap=gap) for gap in (100, 0))
    assert end.expected_profit > start.expected_profit + 1


def test_blank_ramps_and_initial_power_are_no_limits(example):
    free = edited(example, "plants", None, ramp_up=None, ramp_down=None, initial_power=None)
    wide = edited(free, "plants", None, ramp_up=1000, ramp_down=1000)
    profit = bidding.optimise(free).expected_profit
    assert profit == pytest.approx(bidding.optimise(wide).expected_profit, abs=0.01)
    assert profit > 8410


def test_a_risk_weight_buys_cvar_with_expected_profit():
    offers = bidding.optimise(random_study(0))
    _, expected, cvar, _ = (field.values for field in sweeps.frontier(offers))
    assert (np.diff(expected) <= 0.01).all() and (np.diff(cvar) >= -0.01).all()
    assert expected[0] > expected[-1] + 1 and cvar[0] < cvar[-1] - 1
    cautious = bidding.optimise(offers.study.overridden(confidence=50), risk_weight=0.5)
    # The bound comes from the programme's CVaR, and the objective from sorting the profits.
    assert cautious.plan.objective == pytest.approx(cautious.solution.bound, abs=0.01)


def test_the_reduction_ends_at_the_whole_tree(example):
    kept, distance, profit, _ = (field.values for field in sweeps.reduction(bidding.optimise(example)))
    assert kept.tolist() == [1, 2, 3]
    assert distance[0] > distance[1] > distance[2] == 0
    assert profit[2] == pytest.approx(8409.86, abs=0.0051)


def test_progress_cancels_by_raising(example):
    def cancel(doing, share):
        if doing.startswith("Optimising"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bidding.optimise(example, progress=cancel)


def test_the_time_limit_keeps_the_best_plan_and_says_so(example, monkeypatch):
    now = [0.0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])

    def run_out_once_there_is_a_plan(doing, share):
        now[0] += 1000 * ("%" in doing)

    offers = bidding.optimise(example, progress=run_out_once_there_is_a_plan)
    assert offers.expected_profit < 8409.86 < offers.solution.bound
    assert "The time limit ended the search at a proved gap of" in str(offers.warnings[0])
    assert offers.as_dict()["vss"] is None

    def run_out_at_once(doing, share):
        now[0] += 1000

    assert "No offers were found in time." in refusal_of(example, progress=run_out_at_once)
