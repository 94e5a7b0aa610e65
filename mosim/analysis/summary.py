"""The day in a few figures."""

from dataclasses import dataclass

import numpy as np

from .result import Result


@dataclass(frozen=True)
class Figure:
    title: str
    value: float | str
    measure: str = ""
    decimals: int = 2
    when: str = ""

    @property
    def label(self) -> str:
        return f"{self.title} ({self.when})" if self.when else self.title

    def __str__(self) -> str:
        return (
            self.value
            if isinstance(self.value, str)
            else f"{self.value:,.{self.decimals}f} {self.measure}".strip()
        )


def audit_verdict(result: Result) -> str:
    if not result.passed_audit:
        return "FAILED: do not rely on this result"
    return "passed, with a warning" if result.findings else "passed"


def conditions_met(result: Result) -> tuple[int, int]:
    """Return how many minimum incomes are met by an accepted unit, and how many are applied."""
    asks = result.income_applies
    return int((asks & ~result.outcome.withdrawn & result.accounts.energy.any(axis=1)).sum()), int(asks.sum())


def summary(result: Result) -> list[Figure]:
    """Periods with no trade have no price, and are left out of the means."""
    accounts, sells, word = result.accounts, result.auction.units.sells, result.settings.period_word
    figures = []
    for zone, prices in zip(result.auction.zones, result.outcome.prices, strict=True):
        if np.isnan(prices).all():
            figures.append(Figure(f"Mean price {zone}", "no trade"))
            continue
        figures.append(Figure(f"Mean price {zone}", float(np.nanmean(prices)), "EUR/MWh"))
        for name, period in (("Highest", np.nanargmax(prices)), ("Lowest", np.nanargmin(prices))):
            when = f"{word} {period + 1}"
            figures.append(Figure(f"{name} price {zone}", float(prices[period]), "EUR/MWh", when=when))
    figures += [
        Figure("Energy sold", float(accounts.volume.sum()), "MWh", 1),
        Figure("Sellers' revenue", float(accounts.amount[sells].sum()), "EUR"),
        Figure("Buyers' payment", float(0.0 - accounts.amount[~sells].sum()), "EUR"),
    ]
    if result.settings.settlement == "national-price" and not np.isnan(accounts.national_price).all():
        figures.append(Figure("Mean national price", float(np.nanmean(accounts.national_price)), "EUR/MWh"))
    if len(result.auction.contracts):
        figures.append(
            Figure("Paid for transmission rights", float(0.0 - accounts.contract_amount.sum()), "EUR")
        )
    if len(accounts.border_amount):
        figures.append(Figure("Neighbours' net payment", float(0.0 - accounts.border_amount.sum()), "EUR"))
    figures += [
        Figure("Congestion rent", float(accounts.congestion_rent.sum()), "EUR"),
        Figure("Producer surplus", float(accounts.surplus[sells].sum()), "EUR"),
        Figure("Consumer surplus", float(accounts.surplus[~sells].sum()), "EUR"),
        Figure("Welfare", float(accounts.day_welfare), "EUR"),
    ]
    met, applied = conditions_met(result)
    if applied:
        figures.append(Figure("Income conditions met", met, f"of {applied}", 0))
        figures.append(Figure("Paradoxically rejected", int(result.paradoxically_rejected.sum()), "units", 0))
    if result.outcome.search:
        figures.append(Figure("Their margins (TMI)", result.outcome.search.tmi, "EUR"))
    if len(result.auction.orders):
        figures.append(
            Figure(
                "Block orders accepted",
                int((result.outcome.order_ratio > 0).sum()),
                f"of {len(result.auction.orders)}",
                0,
            )
        )
    if optimum := result.outcome.optimum:
        figures.append(Figure("Proved gap" if optimum.is_proved else "Gap: not proved", optimum.gap, "EUR"))
    return [*figures, Figure("Audit", audit_verdict(result))]
