"""The figures that a lesson's texts and goals can name."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import WH, Bools, Floats
from ..bidding import Offers
from ..language import N_, number, tr
from ..result import Result
from .cells import column_of, named_cells, subject
from .terms import LessonError, Term

Solved = Result | Offers
"""What comes of a lesson's market: a book is cleared, and a producer's study is optimised."""


class Value(NamedTuple):
    """A figure or a cell's number as a lesson shows it. Cents appear only where there are any.

    >>> str(Value("Price", 1250.0, "")), str(Value("Price", 49.99, ""))
    ('1,250', '49.99')
    """

    title: str
    amount: float
    measure: str

    def __str__(self) -> str:
        if math.isnan(self.amount):
            return tr("no value")
        is_whole = round(self.amount, 2) % 1 == 0
        spec = "z,.0f" if is_whole else "z,.2f"
        return f"{number(self.amount, spec)}\u00a0{self.measure}".strip()


def _unknown(name: str) -> LessonError:
    return LessonError(tr("The market has nothing called '{name}' that has this figure.", name=name))


def _party(result: Result, name: str) -> Bools:
    """Return which units are meant by a unit's or an agent's name."""
    units = result.auction.units
    chosen: Bools = units.name == name if name in units.index else units.agent == name
    if not chosen.any():
        raise _unknown(name)
    return chosen


def _zone(result: Result, name: str) -> int:
    if name not in result.auction.zones:
        raise _unknown(name)
    return result.auction.zones.index(name)


def _price(result: Result, zone: str = "") -> Floats:
    return np.asarray(result.outcome.prices[_zone(result, zone) if zone else 0])


def _income(result: Result, name: str) -> Floats:
    amounts = result.accounts.amount + result.accounts.contract_amount
    return np.asarray(amounts[_party(result, name)].sum(axis=0))


def _asked(result: Result, name: str) -> float:
    """Return the minimum income for the energy that was sold."""
    units = result.auction.units
    asked = units.fixed + units.variable * result.accounts.energy.sum(axis=1)
    return float(asked[_party(result, name)].sum())


def _margin(result: Result, name: str) -> float:
    return float(result.outcome.margin[_party(result, name)].sum())


def _flow(result: Result, source: str, target: str) -> Floats:
    energy = result.outcome.flows[:, _zone(result, source), _zone(result, target)]
    return energy / WH / result.settings.hours


def _optimum(result: Result) -> Any:
    if not result.outcome.optimum:
        raise LessonError(tr("This figure needs the welfare or european rules."))
    return result.outcome.optimum


def _benefit(result: Result, name: str) -> float:
    """Return the most that any of the party's blocks gains on a MWh."""
    by_block = _optimum(result).benefit
    is_own_block = _party(result, name)[result.auction.blocks.unit]
    return float(by_block[is_own_block].max(initial=0))


def _offered(offers: Offers, scenario: str) -> Floats:
    scenarios = offers.problem.tree.names
    if scenario not in scenarios:
        raise _unknown(scenario)
    by_plant = offers.plan.offered[:, scenarios.index(scenario)]
    return np.asarray(by_plant.sum(axis=0).round(1))


def _mean_price(offers: Offers) -> Floats:
    return np.asarray(offers.problem.tree.mean().prices[0, 0])


@dataclass(frozen=True)
class LessonFigure:
    title: str
    measure: str
    of: Callable[..., Any]
    """From the result and the names, a value for each period or one for the day."""
    name_counts: tuple[int, ...] = (0,)
    """How many names it may have in its brackets: (0, 1) allows both `price` and `price(ES)`."""


def _account(title: str, measure: str, key: str) -> LessonFigure:
    """Return the figure that adds up one of the `Accounts` over a party's units."""

    def total(result: Result, name: str) -> Floats:
        return np.asarray(getattr(result.accounts, key)[_party(result, name)].sum(axis=0))

    return LessonFigure(title, measure, total, name_counts=(1,))


def _surplus(title: str, sells: bool) -> LessonFigure:
    def total(result: Result) -> Floats:
        return np.asarray(result.accounts.surplus[result.auction.units.sells == sells].sum(axis=0))

    return LessonFigure(title, "EUR", total)


OF_A_MARKET = {
    "price": LessonFigure(N_("Price"), "EUR/MWh", _price, (0, 1)),
    "buyers_price": LessonFigure(N_("Buyers pay"), "EUR/MWh", lambda r: r.accounts.buyer_prices[0]),
    "volume": LessonFigure(N_("Energy sold"), "MWh", lambda r: r.accounts.volume),
    "energy": _account(N_("Accepted energy"), "MWh", "energy"),
    "surplus": _account(N_("Surplus"), "EUR", "surplus"),
    "profit": _account(N_("Profit"), "EUR", "profit"),
    "income": LessonFigure(N_("Income"), "EUR", _income, (1,)),
    "payment": LessonFigure(N_("Payment"), "EUR", lambda r, name: -_income(r, name), (1,)),
    "asked": LessonFigure(N_("Income asked"), "EUR", _asked, (1,)),
    "margin": LessonFigure(N_("Margin"), "EUR", _margin, (1,)),
    "producer_surplus": _surplus(N_("Producer surplus"), sells=True),
    "consumer_surplus": _surplus(N_("Consumer surplus"), sells=False),
    "welfare": LessonFigure(N_("Welfare"), "EUR", lambda r: r.accounts.day_welfare),
    "rent": LessonFigure(N_("Congestion rent"), "EUR", lambda r: r.accounts.congestion_rent),
    "flow": LessonFigure(N_("Flow"), "MW", _flow, (2,)),
    "dual": LessonFigure(N_("Dual objective"), "EUR", lambda r: _optimum(r).dual),
    "benefit": LessonFigure(N_("Unit benefit"), "EUR/MWh", _benefit, (1,)),
}
OF_A_STUDY = {
    "expected_profit": LessonFigure(N_("Expected profit"), "EUR", lambda offers: offers.expected_profit),
    "deterministic_profit": LessonFigure("EEV", "EUR", lambda offers: offers.deterministic_profit),
    "vss": LessonFigure("VSS", "EUR", lambda offers: offers.vss),
    "mean_price": LessonFigure(N_("Price"), "EUR/MWh", _mean_price),
    "offered": LessonFigure(N_("Offered"), "MWh", _offered, (1,)),
}


def value_of(term: Term, solved: Solved) -> Value:
    """Without a period, a price or a flow is the day's mean, and anything else its sum."""
    if term.sheet:
        return _cell_value(term, solved)
    known = OF_A_MARKET if isinstance(solved, Result) else OF_A_STUDY
    if (figure := known.get(term.word)) is None:
        raise LessonError(
            tr("There is no figure '{word}'. Use one of: {known}.", word=term.word, known=", ".join(known))
        )
    if len(term.names) not in figure.name_counts or len(term.numbers) > 1:
        raise LessonError(tr("{term} has too many or too few names in its brackets.", term=term.text))
    values = np.asarray(figure.of(solved, *term.names), dtype=float)
    if not term.numbers:
        amount = values.mean() if figure.measure in ("EUR/MWh", "MW") else values.sum()
    elif values.ndim and 1 <= term.numbers[0] <= len(values):
        amount = values[term.numbers[0] - 1]
    else:
        raise LessonError(tr("{term} has no value for that hour.", term=term.text))
    return Value(subject(tr(figure.title), term.names, *term.numbers), float(amount), figure.measure)


def _cell_value(term: Term, solved: Solved) -> Value:
    market = solved.book if isinstance(solved, Result) else solved.study
    cells = named_cells(market, term)
    # A term may name several cells, such as a price in every hour, as long as they agree.
    amount, *others = {content.value for content in cells.values()}
    if others or not isinstance(amount, float | None):
        raise LessonError(tr("{term} is not one number. Name its row and its hour.", term=term.text))
    column = column_of(market, next(iter(cells)))
    title = subject(tr(column.title), term.names, *term.numbers)
    return Value(title, math.nan if amount is None else amount, column.measure)
