"""What became of a unit's minimum income."""

import numpy as np

from ...market.arrays import WH
from ...market.steps import Exchanged, Withdrawn
from ..result import Result
from .reasons import block_gains
from .words import eur, mwh, per_mwh


def _terms(result: Result, unit: int) -> str:
    units = result.auction.units
    return f"{eur(units.fixed[unit])} plus {per_mwh(units.variable[unit])}"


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
    for step in reversed(result.outcome.steps):
        if isinstance(step, Exchanged) and unit in step.withdrawn:
            break
        if isinstance(step, Withdrawn) and step.unit == unit:
            story = explain_withdrawal(result, step)
            break
    energy = blocks.energy[(blocks.unit == unit) & (block_gains(result) >= 0)].sum()
    if not energy:
        return [story, "At the final prices none of its blocks is in merit."]
    asked, margin = units.fixed[unit] + units.variable[unit] * energy / WH, result.outcome.margin[unit]
    standing = (
        f"At the final prices its {mwh(energy)} in merit would earn "
        f"{eur(asked + margin)} against {eur(asked)} asked"
    )
    if not result.paradoxically_rejected[unit]:
        return [story, f"{standing}."]
    return [
        story,
        f"It is paradoxically rejected. {standing}, a margin of {eur(margin)}. But its own energy would "
        "move those prices, and no better combination with it was found in which every condition holds.",
    ]


def income_story(result: Result, unit: int) -> list[str]:
    units, accounts = result.auction.units, result.accounts
    if not units.has_minimum_income[unit]:
        return []
    if result.settings.rules == "simple":
        return [f"Its minimum income is not applied under the {result.settings.rules} rules."]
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
        return ["With nothing accepted, its minimum income asks for nothing."]
    asked = units.fixed[unit] + units.variable[unit] * energy
    story = [
        (
            f"Its minimum income is met: it earns {eur(accounts.amount[unit].sum())}, "
            f"and asks {eur(asked)} ({_terms(result, unit)})."
        )
    ]
    if any(isinstance(step, Exchanged) and unit in step.readmitted for step in result.outcome.steps):
        story.append("It was withdrawn at first, and the search readmitted it.")
    return story
