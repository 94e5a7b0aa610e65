"""Figures as they stand in a sentence."""

from ...market.arrays import WH, Index
from ..result import Result


def mwh(wh: Index | float) -> str:
    return f"{wh / WH:,.6f}".rstrip("0").rstrip(".") + " MWh"


def per_mwh(price: float) -> str:
    """Return a price to the cent, or with its further decimals if it has any."""
    whole, _, decimals = f"{price + 0.0:,.6f}".partition(".")
    return f"{whole}.{decimals.rstrip('0'):0<2} EUR/MWh"


def eur(amount: float) -> str:
    return f"{round(amount, 2) + 0.0:,.2f} EUR"


def when(result: Result, period: Index) -> str:
    return f"{result.settings.period_word} {period + 1}"


def counted(count: Index, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
