"""The day in a few figures."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import WH, Bools
from ..language import N_, number, tr
from ..market.conditions import Condition
from ..market.period_words import clock_time, period_label
from ..result import Result
from .explain.incomes import paradoxes
from .tolerances import HALF_A_CENT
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


def conditions_met(result: Result, among: Bools | bool = True) -> tuple[int, int]:
    """Return how many minimum incomes are met by an accepted unit, and how many are applied."""
    asks = result.income_applies & among
    # A unit's block orders stand outside its condition, so only its blocks count.
    sells_blocks = np.bincount(result.auction.blocks.unit, result.outcome.accepted, len(asks)) > 0
    is_met = asks & ~result.outcome.withdrawn & sells_blocks
    return int(is_met.sum()), int(asks.sum())


def summary(result: Result) -> list[KeyFigure]:
    """Return the figures that mean something for this book and these rules."""
    return [
        *price_figures(result),
        *_money(result),
        *condition_figures(result, among=np.ones(len(result.auction.units), dtype=bool)),
        *_lack_of_proof(result),
        audit_figure(result),
    ]


def audit_figure(result: Result) -> KeyFigure:
    return KeyFigure(tr("Audit"), audit_verdict(result))


def price_figures(result: Result) -> list[KeyFigure]:
    """Periods with no trade have no price, and are left out of the means."""
    figures = []
    for zone, prices in zip(result.auction.zones, result.outcome.prices, strict=True):
        if np.isnan(prices).all():
            figures.append(KeyFigure(tr("Mean price {zone}", zone=zone), tr("no trade")))
            continue
        figures.append(KeyFigure(tr("Mean price {zone}", zone=zone), float(np.nanmean(prices)), "EUR/MWh"))
        if len(prices) == 1:
            continue
        for name, period in (
            (N_("Highest price {zone}"), np.nanargmax(prices)),
            (N_("Lowest price {zone}"), np.nanargmin(prices)),
        ):
            when = f"{period_label(result.settings, period).lower()}, {clock_time(result.settings, period)}"
            # A price that never changes is highest at no time in particular.
            when = when if np.nanmax(prices) > np.nanmin(prices) else ""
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
    network = result.auction.network
    if not (network.links or network.neighbours or abs(amounts["Congestion rent"]) >= HALF_A_CENT):
        del amounts["Congestion rent"]
    figures += [KeyFigure(tr(title), amount, "EUR") for title, amount in amounts.items()]
    return [*figures, KeyFigure(tr("Welfare"), accounts.day_welfare, "EUR")]


def condition_figures(result: Result, among: Bools) -> list[KeyFigure]:
    """Return what became of some units' income conditions and block orders."""
    figures = []
    met, applied = conditions_met(result, among)
    if applied:
        figures.append(KeyFigure(tr("Income conditions met"), met, tr("of {count}", count=applied), 0))
    is_paradox = paradoxes(result) & among
    if count := int(is_paradox.sum()):
        figures.append(KeyFigure(tr("Paradoxically rejected"), count, decimals=0))
        margin = float(result.outcome.margin[is_paradox].sum())
        figures.append(KeyFigure(tr("Would have earned above their terms"), margin, "EUR"))
    ratios = result.outcome.order_ratio[among[result.auction.orders.unit]]
    if len(ratios) and result.settings.rule_set.applies(Condition.BLOCK_ORDERS):
        of_all = tr("of {count}", count=len(ratios))
        figures.append(KeyFigure(tr("Block orders accepted"), int((ratios > 0).sum()), of_all, 0))
    return figures


def _lack_of_proof(result: Result) -> list[KeyFigure]:
    optimum = result.outcome.optimum
    if optimum is None or optimum.is_proved:
        return []
    figures = [KeyFigure(tr("Best possible result"), tr("not proved"))]
    if math.isfinite(optimum.gap):
        figures.append(KeyFigure(tr("Most welfare that a better one adds"), optimum.gap, "EUR"))
    return figures
