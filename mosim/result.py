"""The result of clearing a book."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import WH, Bools, Floats
from .faults import Fault
from .language import tr
from .market.accounts import Accounts
from .market.auction import Auction
from .market.book import Book
from .market.conditions import Condition
from .market.outcome import Outcome
from .market.settings import Settings


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A cleared day. It never changes. `prices`, `energy` and `as_dict` are public; the fields are not."""

    book: Book
    settings: Settings
    """Those that were used, which may not be the book's."""
    outcome: Outcome
    accounts: Accounts
    warnings: tuple[Fault, ...]
    search_iterations: int
    time_limit: float | None
    findings: tuple[Fault, ...] = ()
    """What the audit found."""

    def __repr__(self) -> str:
        return f"<Result of {self.book.title!r} under the {self.settings.rules} rules>"

    @property
    def auction(self) -> Auction:
        return self.book.auction

    @property
    def passed_audit(self) -> bool:
        return not any(finding.is_error for finding in self.findings)

    @property
    def paradoxically_rejected(self) -> Bools:
        """By unit: withdrawn, although it would cover its terms at these prices."""
        return self.outcome.margin > 1e-6

    @property
    def income_applies(self) -> Bools:
        """By unit: whether the rule set may withdraw it for its income."""
        rule_set = self.settings.rule_set
        if rule_set.forbids_losses:
            return self.auction.asks_income
        return self.auction.units.has_minimum_income & rule_set.applies(Condition.MINIMUM_INCOME)

    def prices(self, zone: str = "ES") -> list[float | None]:
        """Return a zone's price in each period, in EUR/MWh, with None where nothing traded."""
        if zone not in self.auction.zones:
            raise KeyError(
                tr(
                    "There is no zone {zone!r}. The zones are {zones}.",
                    zone=zone,
                    zones=", ".join(self.auction.zones),
                )
            )
        prices = self.outcome.prices[self.auction.zones.index(zone)].tolist()
        return [None if math.isnan(price) else price for price in prices]

    def energy(self, unit: str) -> list[float]:
        """Return what a unit sold or bought in each period, in MWh."""
        return _figures(self.accounts.energy[self.auction.units.index[unit]])

    def as_dict(self) -> dict[str, Any]:
        """Return what `mosim clear --json` prints."""
        auction, outcome, accounts = self.auction, self.outcome, self.accounts
        zones, units, network = auction.zones, auction.units, auction.network
        per_mw = WH * self.settings.hours
        amounts = _figures((accounts.amount + accounts.contract_amount).sum(axis=1))
        figures: dict[str, Any] = {
            "rules": self.settings.rules,
            "prices": {zone: self.prices(zone) for zone in zones},
            "volume": _figures(accounts.volume),
            "units": {
                name: {
                    "agent": units.agent[unit],
                    "side": "sell" if units.sells[unit] else "buy",
                    "zone": zones[units.zone[unit]],
                    "energy": self.energy(name),
                    "amount": amounts[unit],
                }
                for unit, name in enumerate(units.name)
            },
            "flows": {
                f"{zones[a]}>{zones[b]}": _figures(outcome.flows[:, a, b] / per_mw) for a, b in network.links
            },
            "borders": {
                f"{zones[zone]}>{neighbour}": {
                    "exchange": _figures(outcome.exchange[border] / per_mw),
                    "amount": _figure(accounts.border_amount[border].sum()),
                }
                for border, (zone, neighbour) in enumerate(
                    zip(network.border_zone, network.neighbours, strict=True)
                )
            },
            "welfare": _figure(accounts.day_welfare),
            "congestion_rent": _figure(accounts.congestion_rent.sum()),
            "withdrawn": units.name[outcome.withdrawn].tolist(),
            "audit": {
                "passed": self.passed_audit,
                "findings": [finding.message for finding in self.findings],
            },
        }
        return figures | self._optional_figures()

    def _optional_figures(self) -> dict[str, Any]:
        """Return the keys that only some books and rule sets have."""
        auction, outcome, accounts, units = self.auction, self.outcome, self.accounts, self.auction.units
        figures: dict[str, Any] = {}
        if self.settings.settlement == "national-price":
            figures["national_price"] = [
                None if math.isnan(p) else p for p in _figures(accounts.national_price)
            ]
        if len(auction.orders):
            figures["block_orders"] = dict(
                zip(auction.orders.name, _figures(outcome.order_ratio), strict=True)
            )
        if len(auction.contracts):
            parties = np.union1d(auction.contracts.seller, auction.contracts.buyer)
            figures["contracts"] = dict(
                zip(units.name[parties], _figures(accounts.contract_amount[parties].sum(axis=1)), strict=True)
            )
        if outcome.optimum:
            figures |= {
                "proved": outcome.optimum.is_proved,
                "gap": round(outcome.optimum.gap, 2) if math.isfinite(outcome.optimum.gap) else None,
            }
        return figures


def _figures(values: Floats) -> list[float]:
    """Drop the residue of binary arithmetic, and the sign of zero."""
    figures: list[float] = (np.round(values, 6) + 0.0).tolist()
    return figures


def _figure(value: float) -> float:
    return _figures(np.array([value]))[0]
