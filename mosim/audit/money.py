"""Check the accounts: that each is right, and that they add up."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Floats
from ..faults import Fault
from ..language import N_, tr
from .evidence import Evidence
from .findings import findings
from .tolerances import SUM_RESIDUE, WELFARE_TOLERANCE

_MONEY_RESIDUE = 1e-4
"""In EUR: what binary arithmetic may leave in a small amount."""
_TURNOVER_RESIDUE = 1e-12
"""The share of a period's turnover that it may leave besides."""
_OBJECTIVE_ERROR = 1e-9
"""The share of the day's turnover by which a solver's objective may be off."""
_TINY_ENERGY = 1e-300
"""Stands in for a divisor of zero, where there is no money to divide either."""


def money_findings(evidence: Evidence) -> Iterator[Fault]:
    money = _Recount(evidence)
    yield from money.unit_findings()
    yield from money.balance_findings()
    yield from money.total_findings()
    yield from money.objective_findings()


class _Recount:
    """The money, counted again. It is in EUR by unit and period: received is positive, and paid negative."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._accounts = evidence.result.accounts
        self._sign = np.where(evidence.units.sells, 1, -1)[:, None]
        bid_value = _value_at_own_prices(evidence)
        self._amount = _amounts(evidence, bid_value)
        self._as_bid = self._sign * bid_value
        """The amount at which a unit would have no surplus."""
        turnover = (np.abs(self._amount) + np.abs(self._as_bid)).sum(axis=0)
        self._tolerance = _MONEY_RESIDUE + _TURNOVER_RESIDUE * turnover
        if evidence.rule_set.optimises:
            self._tolerance += evidence.tolerance.energy * _largest_price(evidence)

    def unit_findings(self) -> Iterator[Fault]:
        """A unit's amount is its energy at the right price.

        Its surplus is that amount less what it bid, and its profit is that amount less its cost.
        """
        evidence = self._evidence
        accounts = self._accounts
        cost = self._sign * evidence.energy * evidence.units.cells.measured("cost")[:, None]
        yield from self._by_unit(
            np.abs(accounts.energy - evidence.energy) > evidence.tolerance.energy,
            N_("{unit}'s energy in {when} is not that of its blocks"),
        )
        yield from self._by_unit(
            self._differs(accounts.amount, self._amount),
            N_("{unit}'s amount in {when} is not that of its blocks"),
        )
        yield from self._by_unit(
            self._differs(accounts.surplus, self._amount - self._as_bid),
            N_("{unit}'s surplus in {when} is not that of its blocks"),
        )
        yield from self._by_unit(
            self._differs(accounts.profit, self._amount - cost),
            N_("{unit}'s profit in {when} is not that of its blocks"),
        )

    def balance_findings(self) -> Iterator[Fault]:
        """In each period, payments equal receipts plus the congestion rent."""
        accounts = self._accounts
        to_units = (accounts.amount + accounts.contract_amount).sum(axis=0)
        left_over = to_units + accounts.border_amount.sum(axis=0) + accounts.congestion_rent
        yield from findings(
            self._differs(left_over, np.zeros(len(left_over))),
            lambda period: tr(
                "In {when} payments differ from receipts plus congestion rent by {amount:,.2f} EUR",
                when=self._evidence.when(period),
                amount=left_over[period],
            ),
        )

    def total_findings(self) -> Iterator[Fault]:
        """The welfare is what the buyers bid less what the sellers ask, and the volume is what units sell."""
        evidence = self._evidence
        accounts = self._accounts
        borders = evidence.borders
        export_value = np.where(borders.is_fixed, 0, borders.exports * np.nan_to_num(borders.price))
        welfare = export_value.sum(axis=0) - self._as_bid.sum(axis=0)
        yield from findings(
            self._differs(accounts.welfare, welfare),
            lambda period: tr(
                "The welfare of {when} is not that of the accepted blocks", when=evidence.when(period)
            ),
        )
        sold = evidence.energy[evidence.units.sells].sum(axis=0)
        yield from findings(
            np.abs(accounts.volume - sold) > evidence.tolerance.energy + SUM_RESIDUE * accounts.volume,
            lambda period: tr("The volume of {when} is not what the units sold", when=evidence.when(period)),
        )

    def objective_findings(self) -> Iterator[Fault]:
        """An optimisation's primal and dual objectives both equal the day's welfare."""
        optimum = self._evidence.outcome.optimum
        if optimum is None:
            return
        welfare = self._accounts.day_welfare
        names = ("primal", "dual")
        objectives = np.array([optimum.primal, optimum.dual])
        tolerance = WELFARE_TOLERANCE + _OBJECTIVE_ERROR * np.abs(self._as_bid).sum()
        # Asked this way round, an objective of NaN is wrong too.
        is_right = np.abs(objectives - welfare) <= tolerance
        yield from findings(
            ~is_right,
            lambda which: tr(
                "The {which} objective of {objective:,.2f} EUR is not the welfare of {welfare:,.2f}",
                which=names[which],
                objective=objectives[which],
                welfare=welfare,
            ),
        )

    def _differs(self, stated: Floats, found: Floats) -> Bools:
        only_one_is_blank = np.isnan(stated) != np.isnan(found)
        return np.asarray((np.abs(stated - found) > self._tolerance) | only_one_is_blank)

    def _by_unit(self, is_wrong: Bools, words: str) -> Iterator[Fault]:
        evidence = self._evidence
        return findings(
            is_wrong,
            lambda unit, period: tr(words, unit=evidence.units.names[unit], when=evidence.when(period)),
        )


def _value_at_own_prices(evidence: Evidence) -> Floats:
    """Return each unit's accepted blocks and block orders at the prices that it bid for them."""
    blocks = evidence.blocks
    orders = evidence.orders
    value = blocks.by_unit(blocks.accepted * blocks.price)
    np.add.at(value, orders.unit, orders.accepted * orders.price[:, None])
    return value


def _largest_price(evidence: Evidence) -> Floats:
    """Return, by period, a bound on the money that one MWh can stand for."""
    largest: Floats = np.abs(np.nan_to_num(evidence.prices)).max(axis=0)
    if evidence.settings.settlement == "pay-as-bid":
        largest += np.abs(evidence.blocks.price).max(initial=0)
    return largest


def _amounts(evidence: Evidence, bid_value: Floats) -> Floats:
    """Return what each unit should receive in each period, under the result's settlement."""
    zone_price = np.nan_to_num(evidence.prices)[evidence.units.zone]
    settlement = evidence.settings.settlement
    if settlement == "pay-as-bid":
        receipts = bid_value
        buyers_price = _mean_price_asked(evidence, bid_value)
    else:
        receipts = evidence.energy * zone_price
        buyers_price = _national_price(evidence, zone_price) if settlement == "national-price" else zone_price
    return np.where(evidence.units.sells[:, None], receipts, -evidence.energy * buyers_price)


def _national_price(evidence: Evidence, zone_price: Floats) -> Floats:
    """Return the mean of the zones' prices, weighted by what is bought in each, under contracts too."""
    units = evidence.units
    in_market = np.where(units.sells[:, None], 0, evidence.energy)
    under_contracts = np.where(np.isnan(evidence.prices[units.zone]), 0, evidence.contracts.bought)
    bought = in_market + under_contracts
    return np.asarray((bought * zone_price).sum(axis=0) / np.maximum(bought.sum(axis=0), _TINY_ENERGY))


def _mean_price_asked(evidence: Evidence, bid_value: Floats) -> Floats:
    """Return the mean price that sellers and imports get as bid. A fixed import gets its zone's price."""
    borders = evidence.borders
    sells = evidence.units.sells
    imports = np.maximum(-borders.exports, 0)
    import_price = np.nan_to_num(np.where(borders.is_fixed, evidence.prices[borders.zone], borders.price))
    supplied = evidence.energy[sells].sum(axis=0) + imports.sum(axis=0)
    asked = bid_value[sells].sum(axis=0) + (imports * import_price).sum(axis=0)
    return np.asarray(asked / np.maximum(supplied, _TINY_ENERGY))
