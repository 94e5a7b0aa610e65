"""Why a unit's day came out as it did."""

import numpy as np

from ...market.arrays import WH
from ...market.faults import listed
from ...market.steps import PassedOver, RampCut
from ..duality import uncovered_losses
from ..result import Result
from ..tables import offered_energy
from .incomes import income_story
from .orders import explain_order
from .reasons import Reason, block_reasons, last_cuts
from .words import counted, eur, mwh, per_mwh


def explain_unit(result: Result, unit: int) -> list[str]:
    units, blocks, accounts = result.auction.units, result.auction.blocks, result.accounts
    own = blocks.unit == unit
    energy, amount = (
        accounts.energy[unit].sum(),
        accounts.amount[unit].sum() * (1 if units.sells[unit] else -1),
    )
    does, money = ("sells", "receives") if units.sells[unit] else ("buys", "pays")
    story = [
        (
            f"{units.name[unit]} {does} {mwh(energy * WH)} of the "
            f"{mwh(offered_energy(result)[unit].sum() * WH)} in its bids."
        )
    ]
    if energy:
        profit = "" if np.isnan(units.cost[unit]) else f" Its profit is {eur(accounts.profit[unit].sum())}."
        story[0] += f" It {money} {eur(amount)}, or {per_mwh(round(amount / energy, 2))}.{profit}"
    story += income_story(result, unit)
    story += [
        explain_order(result, order) for order in np.flatnonzero(result.auction.orders.unit == unit).tolist()
    ]
    if contracted := accounts.contract_amount[unit].sum():
        story.append(f"Besides that, its contracts come to {eur(contracted)}.")
    if result.settings.rules == "welfare" and (loss := uncovered_losses(result)[unit]):
        story.append(
            f"It loses {eur(loss)} against its own bid: "
            "with the on/off choices fixed, the prices do not cover that."
        )

    reasons, word = block_reasons(result)[own], result.settings.period_word
    periods: dict[str, list[str]] = {}
    binding = set(blocks.period[own][np.isin(reasons, [Reason.RAMP, Reason.PASSED_OVER])].tolist())
    for (cut_unit, period), cut in sorted(last_cuts(result).items()):
        if cut_unit == unit and period in binding:
            periods.setdefault(_what_cut(cut), []).append(str(period + 1))
    story += [
        f"{what} in {word}{'s' * (len(found) > 1)} {listed(found, most=12)}."
        for what, found in periods.items()
    ]
    if out := np.count_nonzero(reasons == Reason.OUT_OF_MERIT):
        story.append(f"Out of merit: {out:,} of its {counted(len(reasons), 'block')}.")
    return story


def _what_cut(cut: RampCut | PassedOver) -> str:
    return f"Its {cut.ramp} cuts it" if isinstance(cut, RampCut) else "Its indivisible block is passed over"
