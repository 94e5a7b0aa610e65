"""The rule sets: which conditions each applies, how it clears, and how it sets a price.

Everything else asks a `RuleSet` what it does, and never what it is called:

>>> SPANISH.applies(Condition.MINIMUM_INCOME), WELFARE.applies(Condition.MINIMUM_INCOME)
(True, False)
"""

from dataclasses import dataclass
from enum import Enum, auto

from ..language import N_
from .conditions import Condition


class Method(Enum):
    """How a rule set finds its quantities."""

    MATCHING = auto()
    """Each period on its own, where supply meets demand."""
    REPAIR = auto()
    """Matching, and then cuts and withdrawals until the conditions hold. It records its steps."""
    OPTIMISATION = auto()
    """The most welfare that the conditions allow. Its prices are the programme's duals."""


_REPAIRED_TOGETHER = (
    (Condition.RAMPS, Condition.START_UP_RAMPS),
    (Condition.MINIMUM_INCOME, Condition.SCHEDULED_STOPS),
)


@dataclass(frozen=True)
class RuleSet:
    name: str
    """As in the Market sheet, the commands and the JSON."""
    title: str
    """In the user's words, and in English."""
    method: Method
    clearing: str
    """The function that clears it, as "module:function". It is imported late: a solver is slow to load."""
    price_rule: str
    """Its own. A book may choose the other, unless the rule set optimises."""
    conditions: tuple[Condition, ...] = ()
    """Those that it applies. Any other in a book is left out, with a warning."""
    forbids_losses: bool = False
    """Whether each complex order, indivisible block and block order is accepted only if it does not lose."""

    def __post_init__(self) -> None:
        if self.repairs:
            for first, second in _REPAIRED_TOGETHER:
                is_whole = self.applies(first) == self.applies(second)
                assert is_whole, f"The repair applies {first.words} and {second.words} only together."

    def applies(self, condition: Condition) -> bool:
        return condition in self.conditions

    @property
    def repairs(self) -> bool:
        return self.method is Method.REPAIR

    @property
    def optimises(self) -> bool:
        return self.method is Method.OPTIMISATION

    @property
    def commits_units(self) -> bool:
        """Whether it switches each unit on or off in each period, even where the unit then loses."""
        return self.applies(Condition.MINIMUM_OUTPUT)


SIMPLE = RuleSet(
    name=N_("simple"),
    title=N_("Simple matching"),
    method=Method.MATCHING,
    clearing="mosim.clearing.matching.run:clear_simple",
    price_rule="last-sell",
)

SPANISH = RuleSet(
    name=N_("spanish"),
    title=N_("Spain, to March 2025"),
    method=Method.REPAIR,
    clearing="mosim.clearing.spanish.run:clear_spanish",
    price_rule="last-sell",
    conditions=(
        Condition.INDIVISIBLE_BLOCKS,
        Condition.RAMPS,
        Condition.START_UP_RAMPS,
        Condition.MINIMUM_INCOME,
        Condition.SCHEDULED_STOPS,
    ),
)

WELFARE = RuleSet(
    name=N_("welfare"),
    title=N_("Welfare optimum"),
    method=Method.OPTIMISATION,
    clearing="mosim.clearing.welfare.run:clear_welfare",
    price_rule="midpoint",
    conditions=(
        Condition.INDIVISIBLE_BLOCKS,
        Condition.RAMPS,
        Condition.START_UP_RAMPS,
        Condition.MINIMUM_OUTPUT,
        Condition.MINIMUM_DEMAND,
        Condition.MINIMUM_VOLUMES,
    ),
)

EUROPEAN = RuleSet(
    name=N_("european"),
    title=N_("Europe, today"),
    method=Method.OPTIMISATION,
    clearing="mosim.clearing.european.run:clear_european",
    price_rule="midpoint",
    conditions=(
        Condition.INDIVISIBLE_BLOCKS,
        Condition.RAMPS,
        Condition.MINIMUM_INCOME,
        Condition.SCHEDULED_STOPS,
        Condition.MINIMUM_VOLUMES,
        Condition.SCALABLE,
        Condition.BLOCK_ORDERS,
    ),
    forbids_losses=True,
)

RULE_SETS = {rule_set.name: rule_set for rule_set in (SIMPLE, SPANISH, WELFARE, EUROPEAN)}
