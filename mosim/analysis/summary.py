"""The day in a few figures."""

from dataclasses import dataclass

import numpy as np

from ..arrays import WH
from ..language import N_, number, tr
from ..market.period_words import period_label
from ..result import Result
from .explain.incomes import paradoxes
from .totals import paid_in, paid_out, welfare_parts


@dataclass(frozen=True)
class KeyFigure:
    title: str
    value: float | str
    measure: str = ""
    decimals: int = 2
    when: str = ""

    @property
    def label(self) -> str:
        return f"{self.title} ({self.when})" if self.when else self.title

    def __str__(self) -> str:
        if isinstance(self.value, str):
            return self.value
        figure = number(self.value, f",.{self.decimals}f")
        return f"{figure} {self.measure}".strip()


def audit_verdict(result: Result) -> str:
    if not result.passed_audit:
        return tr("FAILED: do not rely on this result")
    return tr("passed, with a warning") if result.findings else tr("passed")


def conditions_met(result: Result) -> tuple[int, int]:
    """Return how many minimum incomes are met by an accepted unit, and how many are applied."""
    asks = result.income_applies
    # A unit's block orders stand outside its condition, so only its blocks count.
    sells_blocks = np.bincount(result.auction.blocks.unit, result.outcome.accepted, len(asks)) > 0
    is_met = asks & ~result.outcome.withdrawn & sells_blocks
    return int(is_met.sum()), int(asks.sum())


def summary(result: Result) -> list[KeyFigure]:
    return [
        *_prices(result),
        *_money(result),
        *_conditions(result),
        KeyFigure(tr("Audit"), audit_verdict(result)),
    ]


def _prices(result: Result) -> list[KeyFigure]:
    """Periods with no trade have no price, and are left out of the means."""
    figures = []
    for zone, prices in zip(result.auction.zones, result.outcome.prices, strict=True):
        if np.isnan(prices).all():
            figures.append(KeyFigure(tr("Mean price {zone}", zone=zone), tr("no trade")))
            continue
        figures.append(KeyFigure(tr("Mean price {zone}", zone=zone), float(np.nanmean(prices)), "EUR/MWh"))
        for name, period in (
            (N_("Highest price {zone}"), np.nanargmax(prices)),
            (N_("Lowest price {zone}"), np.nanargmin(prices)),
        ):
            when = period_label(result.settings, period).lower()
            figures.append(KeyFigure(tr(name, zone=zone), float(prices[period]), "EUR/MWh", when=when))
    return figures


def _money(result: Result) -> list[KeyFigure]:
    accounts = result.accounts
    figures = [KeyFigure(tr("Energy sold"), float(accounts.volume.sum()), "MWh", 1)]
    if result.auction.network.neighbours:
        net_export = result.outcome.exchange.sum() / WH
        figures.append(KeyFigure(tr("Net export to neighbours"), net_export, "MWh", 1))
    if result.settings.settlement == "national-price" and not np.isnan(accounts.national_price).all():
        mean_price = float(np.nanmean(accounts.national_price))
        figures.append(KeyFigure(tr("Mean national price"), mean_price, "EUR/MWh"))
    # The congestion rent is a part of both the money and the welfare, and stands once between them.
    amounts = paid_in(result, accounts) | paid_out(result, accounts) | welfare_parts(result, accounts)
    figures += [KeyFigure(tr(title), amount, "EUR") for title, amount in amounts.items()]
    return [*figures, KeyFigure(tr("Welfare"), accounts.day_welfare, "EUR")]


def _conditions(result: Result) -> list[KeyFigure]:
    figures = []
    met, applied = conditions_met(result)
    if applied:
        figures.append(KeyFigure(tr("Income conditions met"), met, tr("of {count}", count=applied), 0))
        figures.append(KeyFigure(tr("Paradoxically rejected"), int(paradoxes(result).sum()), decimals=0))
    if result.outcome.search:
        figures.append(KeyFigure(tr("Their margins (TMI)"), result.outcome.search.tmi, "EUR"))
    if orders := len(result.auction.orders):
        accepted = int((result.outcome.order_ratio > 0).sum())
        figures.append(KeyFigure(tr("Block orders accepted"), accepted, tr("of {count}", count=orders), 0))
    if optimum := result.outcome.optimum:
        title = tr("Proved gap") if optimum.is_proved else tr("Gap: not proved")
        figures.append(KeyFigure(title, optimum.gap, "EUR"))
    return figures
