"""Figures and names as they stand in a sentence."""

from collections.abc import Sequence

import numpy as np

from ...arrays import WH, Index, Ints
from ...faults import Fault
from ...language import number, trn
from ...market.period_words import in_period
from ...result import Result


def mwh(wh: Index | float) -> str:
    return number(wh / WH, ",.6f").rstrip("0").rstrip(".,") + " MWh"


def to_the_kwh(wh: int) -> str:
    """Return a trial's energy, whose further decimals say nothing. Less than a kWh is not shown as none."""
    return mwh(round(wh, -3) or wh)


def per_mwh(price: float) -> str:
    """Return a price to the cent, or with its further decimals if it has any."""
    text = number(price + 0.0, ",.6f")
    up_to_the_cent = text[:-4]
    further_decimals = text[-4:].rstrip("0")
    return f"{up_to_the_cent}{further_decimals} EUR/MWh"


def to_the_cent(price: float) -> str:
    """Return a mean price, whose further decimals say nothing."""
    return f"{number(price, ',.2f')} EUR/MWh"


def eur(amount: float) -> str:
    return f"{number(amount, ',.2f')} EUR"


def when(result: Result, period: Index) -> str:
    return in_period(result.settings, period)


def owner_names(result: Result, blocks: Ints) -> tuple[str, ...]:
    """Return the names of the units that these blocks belong to, each once."""
    auction = result.auction
    return tuple(auction.units.name[np.unique(auction.blocks.unit[blocks])])


def fault_counts(faults: Sequence[Fault]) -> tuple[str, str]:
    """Return the number of errors and that of warnings, in words."""
    errors = sum(fault.is_error for fault in faults)
    warnings = len(faults) - errors
    return (
        trn(errors, "{count:,} error", "{count:,} errors"),
        trn(warnings, "{count:,} warning", "{count:,} warnings"),
    )
