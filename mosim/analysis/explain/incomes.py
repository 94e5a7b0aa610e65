"""What became of a unit's minimum income."""

import numpy as np

from ...market.arrays import WH, Floats
from ...market.steps import Exchanged, Withdrawn
from ..result import Result
from .reasons import block_gains
from .words import eur, mwh, per_mwh


def _terms(result: Result, unit: int) -> str:
    units = result.auction.units
    if not units.has_minimum_income[unit]:
        return f"{eur(units.fixed[unit])} plus its blocks at their own prices"
    return f"{eur(units.fixed[unit])} plus {per_mwh(units.variable[unit])}"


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
    return (
        f"{result.auction.units.name[step.unit]} is withdrawn for its minimum income. It would have earned "
        f"{eur(step.income)} for {mwh(step.energy)}, and asked "
        f"{eur(step.asked)} ({_terms(result, step.unit)})."
    )


def withdrawal_story(result: Result, unit: int) -> list[str]:
    """Return why a withdrawn unit left, and how it stands at the final prices."""
    units, blocks = result.auction.units, result.auction.blocks
    story = f"{units.name[unit]} is withdrawn by the search, which found a better combination without it."
    if result.outcome.optimum:
        story = f"{units.name[unit]} is rejected for the whole day. It asks {_terms(result, unit)}."
    for step in reversed(result.outcome.steps):
        if isinstance(step, Exchanged) and unit in step.withdrawn:
            break
        if isinstance(step, Withdrawn) and step.unit == unit:
            story = explain_withdrawal(result, step)
            break
    energy = _standing(result)[blocks.unit == unit].sum() * WH
    if not energy:
        return [story, "At the final prices none of its blocks is in merit."]
    asked, margin = incomes(result)[1][unit], result.outcome.margin[unit]
    standing = (
        f"At the final prices its {mwh(energy)} would earn {eur(asked + margin)} against {eur(asked)} asked"
    )
    if not result.paradoxically_rejected[unit]:
        return [story, f"{standing}."]
    return [
        story,
        f"It is paradoxically rejected. {standing}, a margin of {eur(margin)}. But its own energy would "
        "move those prices, and no better combination with it was found in which every condition holds.",
    ]


def income_story(result: Result, unit: int) -> list[str]:
    accounts = result.accounts
    if not result.auction.asks_income[unit]:
        return []
    if not result.income_applies[unit]:
        return [f"Its income condition is not applied under the {result.settings.rules} rules."]
    if result.outcome.withdrawn[unit]:
        stops = np.flatnonzero(accounts.energy[unit])
        kept = (
            [f"Its scheduled stop keeps {mwh(accounts.energy[unit].sum() * WH)} in the market."]
            if len(stops)
            else []
        )
        return [*withdrawal_story(result, unit), *kept]
    energy = accounts.energy[unit].sum()
    if not energy:
        return ["With nothing accepted, its income condition asks for nothing."]
    earned, asked = (figures[unit] for figures in incomes(result))
    story = [
        (
            f"Its income condition is met: it earns {eur(earned)}, "
            f"and asks {eur(asked)} ({_terms(result, unit)})."
        )
    ]
    if any(isinstance(step, Exchanged) and unit in step.readmitted for step in result.outcome.steps):
        story.append("It was withdrawn at first, and the search readmitted it.")
    return story
