"""Why a unit's day came out as it did."""

import numpy as np

from ...language import tr, trn
from ...market.arrays import WH
from ...market.faults import listed
from ...market.period_words import in_period
from ...market.steps import RampCut
from ..duality import uncovered_losses
from ..result import Result
from ..tables import offered_energy
from .incomes import income_story
from .orders import explain_order
from .reasons import Reason, block_reasons, last_cuts
from .words import eur, mwh, per_mwh


def explain_unit(result: Result, unit: int) -> list[str]:
    units, accounts = result.auction.units, result.accounts
    energy, amount = (
        accounts.energy[unit].sum(),
        accounts.amount[unit].sum() * (1 if units.sells[unit] else -1),
    )
    story = [
        tr(
            "{unit} sells {energy} of the {offered} in its bids."
            if units.sells[unit]
            else "{unit} buys {energy} of the {offered} in its bids.",
            unit=units.name[unit],
            energy=mwh(energy * WH),
            offered=mwh(offered_energy(result)[unit].sum() * WH),
        )
    ]
    if energy:
        story[0] += " " + tr(
            "It receives {amount}, or {price}." if units.sells[unit] else "It pays {amount}, or {price}.",
            amount=eur(amount),
            price=per_mwh(round(amount / energy, 2)),
        )
        if not np.isnan(units.cost[unit]):
            story[0] += " " + tr("Its profit is {profit}.", profit=eur(accounts.profit[unit].sum()))
    story += income_story(result, unit)
    story += [
        explain_order(result, order) for order in np.flatnonzero(result.auction.orders.unit == unit).tolist()
    ]
    if contracted := accounts.contract_amount[unit].sum():
        story.append(tr("Besides that, its contracts come to {amount}.", amount=eur(contracted)))
    if result.settings.rules == "welfare" and (loss := uncovered_losses(result)[unit]):
        story.append(
            tr(
                "It loses {loss} against its own bid: "
                "with the on/off choices fixed, the prices do not cover that.",
                loss=eur(loss),
            )
        )
    return story + _blocks_left_out(result, unit)


def _blocks_left_out(result: Result, unit: int) -> list[str]:
    blocks = result.auction.blocks
    own = blocks.unit == unit
    reasons = block_reasons(result)[own]
    periods: dict[str, list[int]] = {}
    binding = set(blocks.period[own][np.isin(reasons, [Reason.RAMP, Reason.PASSED_OVER])].tolist())
    for (cut_unit, period), cut in sorted(last_cuts(result).items()):
        if cut_unit == unit and period in binding:
            periods.setdefault(cut.ramp if isinstance(cut, RampCut) else "", []).append(period)
    story = [
        tr(
            "Its {ramp} cuts it in {when}." if ramp else "Its indivisible block is passed over in {when}.",
            ramp=tr(ramp),
            when=_several(result, found),
        )
        for ramp, found in periods.items()
    ]
    if out := np.count_nonzero(reasons == Reason.OUT_OF_MERIT):
        story.append(
            trn(
                len(reasons),
                "Out of merit: {out:,} of its {count:,} block.",
                "Out of merit: {out:,} of its {count:,} blocks.",
                out=out,
            )
        )
    return story


def _several(result: Result, periods: list[int]) -> str:
    if len(periods) == 1:
        return in_period(result.settings, periods[0])
    return tr(
        "hours {numbers}" if result.settings.period_minutes == 60 else "periods {numbers}",
        numbers=listed((str(period + 1) for period in periods), most=12),
    )
