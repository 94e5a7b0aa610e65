"""The day's money and welfare, each as a list of parts that adds up. All are in EUR.

A part that the book cannot have, such as the neighbours' in a book without borders, is left out.
The titles are English.
"""

import numpy as np

from ..arrays import WH, Floats
from ..language import N_
from ..market.accounts import Accounts
from ..result import Result


def paid_in(result: Result, accounts: Accounts) -> dict[str, float]:
    """Return what the market operator collects. It equals what is `paid_out`."""
    buys = ~result.auction.units.sells
    parts = {N_("Buyers' payment"): _paid(accounts.amount[buys])}
    if len(result.auction.contracts):
        # What the parties of a contract pay each other cancels out, and their transmission rights are left.
        parts[N_("Paid for transmission rights")] = _paid(accounts.contract_amount)
    if result.auction.network.neighbours:
        parts[N_("Neighbours' net payment")] = _paid(accounts.border_amount)
    return parts


def paid_out(result: Result, accounts: Accounts) -> dict[str, float]:
    return {
        N_("Sellers' revenue"): float(accounts.amount[result.auction.units.sells].sum()),
        N_("Congestion rent"): float(accounts.congestion_rent.sum()),
    }


def neighbours_surplus(result: Result, accounts: Accounts) -> Floats:
    """Return, by border and period, a neighbour's gain against its own price. A fixed exchange has none."""
    network = result.auction.network
    worth = result.outcome.exchange / WH * np.nan_to_num(network.border_price)
    return np.where(network.is_fixed, 0.0, accounts.border_amount + worth)


def welfare_parts(result: Result, accounts: Accounts) -> dict[str, float]:
    """Return the parts whose sum is the day's welfare."""
    sells = result.auction.units.sells
    is_fixed = result.auction.network.is_fixed
    parts = {
        N_("Producer surplus"): float(accounts.surplus[sells].sum()),
        N_("Consumer surplus"): float(accounts.surplus[~sells].sum()),
        N_("Congestion rent"): float(accounts.congestion_rent.sum()),
    }
    if not is_fixed.all():
        parts[N_("Neighbours' surplus")] = float(neighbours_surplus(result, accounts).sum())
    # Fixed exchanges and contracts name no price in the auction, so welfare gives their energy no value.
    # The money that they bring is already in the parts above, and is taken out again here.
    if is_fixed.any():
        parts[N_("Less fixed exchanges' net payment")] = float(accounts.border_amount[is_fixed].sum())
    if len(result.auction.contracts):
        parts[N_("Less transmission rights")] = float(accounts.contract_amount.sum())
    if accounts.fixed_terms.any():
        parts[N_("Less fixed terms")] = -float(accounts.fixed_terms.sum())
    return parts


def _paid(received: Floats) -> float:
    """Subtracting from zero never gives a negative zero, as a minus sign would."""
    return float(0.0 - received.sum())
