"""Checkers of the claims about the steps of the Spanish repair, and about the cuts that stand at its end."""

import mosim
from tests.analysis.explain.claims.check_units import (
    mean_price,
    meets_its_income,
    moment_of_withdrawal,
    tmi_of,
)
from tests.analysis.explain.claims.checking import checks, eur, index_of, megawatts, mwh, near, when
from tests.analysis.explain.claims.cleared_day import WH, kind

TRIMMING = ("RampCut", "Cut")
"""The kinds of step that may leave a unit a part of its energy."""


def _step(about):
    return about.day.outcome.steps[about.step]


def _cut(claim, about, expected):
    """Return the step that a claim tells of, and the day in which its figures should hold."""
    day, unit, period = about.day, about.day.named[claim.unit], claim.period.index
    if about.step is None:
        assert (unit, period) == (about.unit, about.period)
        step, state = day.cut_in_force(unit, period), day
    else:
        step, state = _step(about), about.frames(about.step)
    assert (kind(step), step.unit, step.period) == (expected, unit.index, period)
    assert claim.title().startswith(f"{unit.name}: ") and when(day, period) in claim.title()
    return step, state, state.units[unit.index]


def _before_its_batch(about):
    """Cuts in one period that answer the same matching are made together, so look before each of them."""
    steps, index = about.day.outcome.steps, about.step
    yield about.frames(index - 1)
    while kind(steps[index - 1]) in TRIMMING and steps[index - 1].period == steps[index].period:
        index -= 1
        yield about.frames(index - 1)


@checks("CutByLimit")
def cut_by_limit(claim, about):
    cut, state, unit = _cut(claim, about, "Cut")
    assert cut.ceiling < cut.had and cut.cause in claim.title()
    assert sum(block.left for block in state.bid(unit, cut.period)) == cut.ceiling
    if about.step is not None:
        assert any(day.units[unit.index].output[cut.period] == cut.had for day in _before_its_batch(about))
    return f"from {mwh(cut.had)} to {mwh(cut.ceiling)} in {when(state, cut.period)} by its {cut.cause}."


@checks("CutByRamp")
def cut_by_ramp(claim, about):
    cut, state, unit = _cut(claim, about, "RampCut")
    period, other = cut.period, index_of(claim.against)
    assert abs(period - other) == 1 and claim.ceiling < claim.had
    assert sum(block.left for block in state.bid(unit, period)) == claim.ceiling
    if about.step is not None:
        assert any(day.units[unit.index].output[period] == claim.had for day in _before_its_batch(about))
    words = [f"from {mwh(cut.had)} to {mwh(cut.ceiling)} in {when(state, period)} by its {claim.cause}"]
    if state.settings.ramp_rule == "power line":
        return words + _on_power_line(claim, state, unit, other)
    beside = state.output(unit, other)
    rate, ramps = state.ramp(unit, other < period, beside)
    assert claim.cause in ramps and claim.ceiling == beside + rate
    way = "rise from" if other < period else "fall to"
    return [*words, f"{way} the {mwh(beside)} of {when(state, other)} by at most {mwh(rate)}"]


def _on_power_line(claim, state, unit, other):
    """A straight line from the stated power, as steep as the ramp, gives the ceiling to within a lot."""
    rate, ramps = state.ramp(unit, other < claim.period.index, claim.beside)
    reached = (claim.beside + min(claim.beside + rate, unit.maximum)) / 2
    assert claim.cause in ramps and reached - state.settings.lot - 2 <= claim.ceiling <= reached + 2
    if other == -1:
        assert claim.beside == unit.initial
    return [f"from {megawatts(state, claim.beside)} where it meets {when(state, other)}"]


@checks("DidNotFit")
def did_not_fit(claim, about):
    cut, state, unit = _cut(claim, about, "PassedOver")
    first = state.bid(unit, cut.period)[0]
    assert first.indivisible and 0 < cut.had < first.energy and not unit.output[cut.period]
    if about.step is not None:
        assert about.frames(about.step - 1).units[unit.index].output[cut.period] == cut.had
    return f"of {mwh(first.energy)} is indivisible, and only {mwh(cut.had)} of it fitted"


def _is_out_of_date(day, cut):
    """Assert that the figures behind a cut are no longer those of the day, and return the cut's words."""
    unit, steps = day.units[cut.unit], day.outcome.steps
    if kind(cut) == "RampCut" and day.settings.ramp_rule == "step":
        assert (day.output(unit, cut.against), unit.output[cut.period]) != (cut.beside, cut.ceiling)
    else:
        # A block may be passed over for a ramp's ceiling, so its figures may be as old as that.
        made = max(index for index, step in enumerate(steps) if step == cut)
        own = [step for step in steps[: made + 1] if kind(step) in TRIMMING and step.unit == cut.unit]
        own = [step for step in own if step.period == cut.period and step.ceiling == cut.had]
        changes = [
            step for step in steps[made + 1 :] if kind(step) in ("Cut", "RampCut", "PassedOver", "Lifted")
        ]
        assert changes or own or kind(steps[made - 1]) in TRIMMING
    name, period = day.units[cut.unit].name, when(day, cut.period)
    if kind(cut) == "PassedOver":
        return f"{name} was passed over in {period}"
    return f"{name} was cut to {mwh(cut.ceiling)} in {period} by its {cut.cause}"


@checks("CeilingLifted")
def ceiling_lifted(claim, about):
    step, state, unit = _cut(claim, about, "Lifted")
    assert about.frames(about.step - 1).cut_in_force(unit, step.period) == step.cut
    for block in state.bid(unit, step.period):
        assert block.left == block.energy * (block.stop or not unit.withdrawn)
    return [_is_out_of_date(about.frames(about.step - 1), step.cut), "is lifted"]


@checks("CeilingKept")
def ceiling_kept(claim, about):
    step, state, unit = _cut(claim, about, "Kept")
    assert sum(block.left for block in state.bid(unit, step.period)) == step.cut.ceiling
    since_fresh = []
    for earlier in state.outcome.steps:
        since_fresh = [] if kind(earlier) == "Matched" else [*since_fresh, earlier]
    lifts = sum(kind(earlier) == "Lifted" and earlier.unit == unit.index for earlier in since_fresh)
    assert _came_round(since_fresh) if step.came_round else lifts > 1
    why = "back to the same state" if step.came_round else "lifted many times"
    return [_is_out_of_date(state, step.cut), "the ceiling stays", why]


def _came_round(steps):
    """Return whether the ceilings at the end had all stood just so before an earlier lift."""
    ceilings, before_lifts = {}, []
    for step in steps:
        if kind(step) == "Lifted":
            before_lifts.append(dict(ceilings))
            del ceilings[step.unit, step.period]
        elif kind(step) in ("Cut", "RampCut", "PassedOver"):
            ceilings[step.unit, step.period] = step.ceiling
    return ceilings in before_lifts


@checks("FirstMatching")
def first_matching(claim, about):
    state = about.frames(about.step)
    assert about.step == 0 and all(block.left == block.energy for block in state.blocks)
    simple = mosim.clear(state.result.book, "simple", price_rule=state.settings.price_rule)
    assert state.result.accounts.welfare == near(simple.accounts.welfare, 1e-3)
    assert claim.title() == "Simple matching"
    return "No unit is cut or withdrawn"


@checks("MatchedAfresh")
def matched_afresh(claim, about):
    state = about.frames(about.step)
    out = [unit for unit in state.units if unit.withdrawn]
    assert claim.without == tuple(unit.name for unit in out)
    for block in state.blocks:
        assert block.left == block.energy * (block.stop or not block.unit.withdrawn)
    assert f"without {len(out):,} unit" in claim.title()
    assert claim.keeps_stops == any(block.left for unit in out for block in unit.blocks)
    return [f"without {out[0].name}"] + ["but for scheduled stops"] * claim.keeps_stops


@checks("LargestShortfall")
def largest_shortfall(claim, about):
    state, withdrawn = moment_of_withdrawal(about)

    def shortfall(unit):
        energies = [block.got for block in unit.blocks]
        return (state.asks(unit, energies) - state.earns(unit, energies)) * WH / sum(energies)

    rivals = [
        unit for unit in state.units if unit.has_minimum_income and any(unit.output) and not unit.withdrawn
    ]
    assert shortfall(withdrawn) == near(max(map(shortfall, rivals)))
    return "No unit falls shorter per MWh"


@checks("SearchMoves")
def search_moves(claim, about):
    before, after = (
        {unit.name for unit in about.frames(about.step + offset).units if unit.withdrawn}
        for offset in (-1, 1)
    )
    back, out = sorted(before - after), sorted(after - before)
    assert (list(claim.readmitted), list(claim.withdrawn)) == (back, out)
    assert claim.title().startswith(f"Readmit {back[0]}" if back else f"Withdraw {out[0]}")
    return [f"{verb} {units[0]}" for verb, units in (("readmits", back), ("withdraws", out)) if units]


@checks("ConditionsHold")
def conditions_hold(claim, about):
    state, too_fast = about.frames(about.step), []
    for unit in state.units:
        if unit.has_minimum_income and any(unit.output) and not unit.withdrawn:
            assert meets_its_income(state, unit)
        for block in unit.blocks if state.settings.indivisibility == "whole" else ():
            assert not block.indivisible or block.got in (0, block.energy)
        for period in range(state.periods if state.settings.ramp_rule == "step" else 0):
            for other in (period - 1, period + 1):
                if (beside := state.output(unit, other)) is not None:
                    assert unit.output[period] <= beside + state.ramp(unit, other < period, beside)[0]
        if unit.initial - unit.output[0] > state.ramp(unit, False, unit.output[0])[0] and not unit.withdrawn:
            too_fast.append(unit.name)
    assert list(claim.falling_too_fast) == too_fast
    return f"but for the fall of {too_fast[0]}" if too_fast else "conditions hold."


@checks("ValidSolution")
def valid_solution(claim, about):
    state = about.frames(about.step)
    assert claim.tmi == near(tmi_of(state))
    earlier = [at for at in range(about.step) if kind(about.day.outcome.steps[at]) == "Valid"]
    assert claim.title() == ("Better valid solution" if earlier else "First valid solution")
    if earlier:
        before = about.frames(earlier[-1])
        is_tie = tmi_of(state) == near(tmi_of(before))
        assert mean_price(state) < mean_price(before) if is_tie else tmi_of(state) < tmi_of(before)
    assert any(unit.withdrawn for unit in state.units)
    return f"by {eur(claim.tmi)} in all" if claim.tmi else "no withdrawn unit would earn more"
