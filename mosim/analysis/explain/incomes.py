"""What became of a unit's minimum income."""

import numpy as np

from ...language import tr
from ...market.arrays import WH, Floats
from ...market.steps import Exchanged, Withdrawn
from ..result import Result
from .reasons import block_gains
from .words import eur, mwh, per_mwh


def _terms(result: Result, unit: int) -> str:
    units = result.auction.units
    if not units.has_minimum_income[unit]:
        return tr("{fixed} plus its blocks at their own prices", fixed=eur(units.fixed[unit]))
    return tr("{fixed} plus {variable}", fixed=eur(units.fixed[unit]), variable=per_mwh(units.variable[unit]))


def _standing(result: Result) -> Floats:
    """Return each block's MWh: as accepted, or if its unit is withdrawn, as it would be at these prices."""
    blocks, least = (
        result.auction.blocks,
        result.auction.blocks.minimum * (result.settings.rules == "european"),
    )
    would_get = np.where(block_gains(result) >= 0, blocks.energy, least)
    return np.asarray(
        np.where(result.outcome.withdrawn[blocks.unit], would_get, result.outcome.accepted) / WH
    )


def incomes(result: Result) -> tuple[Floats, Floats]:
    """Return what each unit's blocks earn at the zonal prices, and ask.

    For a withdrawn unit, what they would.
    """
    units, blocks, energy = result.auction.units, result.auction.blocks, _standing(result)
    price = np.nan_to_num(result.outcome.prices)[units.zone[blocks.unit], blocks.period]
    asks = np.where(units.has_minimum_income[blocks.unit], units.variable[blocks.unit], blocks.price)
    earned, asked = (
        np.bincount(blocks.unit, energy * rate, len(units)).astype(float) for rate in (price, asks)
    )
    return earned, np.where(result.outcome.withdrawn, earned - result.outcome.margin, asked + units.fixed)


def explain_withdrawal(result: Result, step: Withdrawn) -> str:
    return tr(
        "{unit} is withdrawn for its minimum income. "
        "It would have earned {income} for {energy}, and asked {asked} ({terms}).",
        unit=result.auction.units.name[step.unit],
        income=eur(step.income),
        energy=mwh(step.energy),
        asked=eur(step.asked),
        terms=_terms(result, step.unit),
    )


def withdrawal_story(result: Result, unit: int) -> list[str]:
    """Return why a withdrawn unit left, and how it stands at the final prices."""
    units, blocks = result.auction.units, result.auction.blocks
    story = tr(
        "{unit} is withdrawn by the search, which found a better combination without it.",
        unit=units.name[unit],
    )
    if result.outcome.optimum:
        story = tr(
            "{unit} is rejected for the whole day. It asks {terms}.",
            unit=units.name[unit],
            terms=_terms(result, unit),
        )
    for step in reversed(result.outcome.steps):
        if isinstance(step, Exchanged) and unit in step.withdrawn:
            break
        if isinstance(step, Withdrawn) and step.unit == unit:
            story = explain_withdrawal(result, step)
            break
    energy = _standing(result)[blocks.unit == unit].sum() * WH
    if not energy:
        return [story, tr("At the final prices none of its blocks is in merit.")]
    asked, margin = incomes(result)[1][unit], result.outcome.margin[unit]
    standing = tr(
        "At the final prices its {energy} would earn {income} against {asked} asked",
        energy=mwh(energy),
        income=eur(asked + margin),
        asked=eur(asked),
    )
    if not result.paradoxically_rejected[unit]:
        return [story, f"{standing}."]
    return [
        story,
        tr(
            "It is paradoxically rejected. {standing}, a margin of {margin}. But its own energy would move "
            "those prices, and no better combination with it was found in which every condition holds.",
            standing=standing,
            margin=eur(margin),
        ),
    ]


def income_story(result: Result, unit: int) -> list[str]:
    accounts = result.accounts
    if not result.auction.asks_income[unit]:
        return []
    if not result.income_applies[unit]:
        return [
            tr(
                "Its income condition is not applied under the {rules} rules.",
                rules=tr(result.settings.rules),
            )
        ]
    if result.outcome.withdrawn[unit]:
        stops = np.flatnonzero(accounts.energy[unit])
        kept = (
            [
                tr(
                    "Its scheduled stop keeps {energy} in the market.",
                    energy=mwh(accounts.energy[unit].sum() * WH),
                )
            ]
            if len(stops)
            else []
        )
        return [*withdrawal_story(result, unit), *kept]
    energy = accounts.energy[unit].sum()
    if not energy:
        return [tr("With nothing accepted, its income condition asks for nothing.")]
    earned, asked = (figures[unit] for figures in incomes(result))
    story = [
        tr(
            "Its income condition is met: it earns {income}, and asks {asked} ({terms}).",
            income=eur(earned),
            asked=eur(asked),
            terms=_terms(result, unit),
        )
    ]
    if any(isinstance(step, Exchanged) and unit in step.readmitted for step in result.outcome.steps):
        story.append(tr("It was withdrawn at first, and the search readmitted it."))
    return story
