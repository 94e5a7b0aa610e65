"""The choices of the main settings in the user's words. Files and commands have the short option values."""

from ..language import N_, tr
from .rule_sets import RULE_SETS

_TITLES = {
    **{name: rule_set.title for name, rule_set in RULE_SETS.items()},
    "last-sell": N_("Dearest accepted offer"),
    "midpoint": N_("Middle of the range"),
    "uniform": N_("Market price for all"),
    "pay-as-bid": N_("Pay as bid"),
    "national-price": N_("National price for buyers"),
}


def choice_title(choice: str) -> str:
    """Return a rule set, a price rule or a settlement as a label.

    >>> choice_title("last-sell")
    'Dearest accepted offer'
    """
    return tr(_TITLES[choice])
