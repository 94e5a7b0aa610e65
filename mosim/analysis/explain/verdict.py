"""What a verdict is made of: one sentence, and a small table whose rounded figures agree with it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from ...arrays import WH
from ...language import N_, number, rounded, tr
from .claim import Claim, Period

MONEY_NOISE = 1e-6
"""In EUR. Two amounts that are closer than this are the same."""
_MOST_DECIMALS = 6
"""Those of a Wh, and of the noise in an amount."""


class RowMeasure(Enum):
    MONEY = "EUR"
    PRICE = "EUR/MWh"
    ENERGY = "MWh"
    COUNT = ""


@dataclass(frozen=True)
class VerdictRow:
    label: str
    """In English. It may hold `{name}`."""
    value: float
    measure: RowMeasure
    decimals: int = 0
    name: str = ""

    def cells(self) -> tuple[str, str, str]:
        """Return the label, the figure and its measure, in the present language."""
        return tr(self.label, name=self.name), number(self.value, f",.{self.decimals}f"), self.measure.value


@dataclass(frozen=True)
class VerdictTable:
    rows: tuple[VerdictRow, ...] = ()
    caption: str = ""
    """In English. It may hold `{when}` or `{name}`."""
    period: Period | None = None
    name: str = ""

    def title(self) -> str:
        return tr(self.caption, when=self.period.with_clock() if self.period else "", name=self.name)


class VerdictClaim(Claim):
    """A claim of one sentence, which leads an explanation."""

    table: VerdictTable


def verdict_lines(verdict: VerdictClaim) -> list[str]:
    """Return a verdict and its table as plain text, with the columns lined up."""
    cells = [row.cells() for row in verdict.table.rows]
    label_width = max((len(label) for label, _, _ in cells), default=0)
    figure_width = max((len(figure) for _, figure, _ in cells), default=0)
    lines = [verdict.text()]
    if title := verdict.table.title():
        lines.append(f"  {title}")
    for label, figure, measure in cells:
        lines.append(f"  {label:<{label_width}}  {figure:>{figure_width}} {measure}".rstrip())
    return lines


def _fewest_decimals(choices: Iterable[int], will_do: Callable[[int], bool]) -> int:
    return next(filter(will_do, choices), _MOST_DECIMALS)


def exact_row(label: str, value: float, measure: RowMeasure, name: str = "") -> VerdictRow:
    """Return a row that hides no decimals. A price has its cents even if they are zero."""
    least = 2 if measure == RowMeasure.PRICE else 0
    choices = (least, *range(2, _MOST_DECIMALS))
    exact = rounded(value, _MOST_DECIMALS)
    decimals = _fewest_decimals(choices, lambda decimals: rounded(value, decimals) == exact)
    return VerdictRow(label, value, measure, decimals, name)


def price_row(label: str, price: float, name: str = "") -> VerdictRow:
    return exact_row(label, price, RowMeasure.PRICE, name)


def money_row(label: str, amount: float) -> VerdictRow:
    """Return a row in whole euros. An amount that would then look like none keeps its cents."""
    is_small = rounded(amount, 0) == 0 and rounded(amount, 2) != 0
    return VerdictRow(label, amount, RowMeasure.MONEY, decimals=2 if is_small else 0)


class BalanceLabels(NamedTuple):
    """The English labels of what is needed, and of what there is to meet it."""

    needed: str
    available: str


ASKS_AND_EARNS = BalanceLabels(N_("Asks"), N_("Earns"))
ASKS_AND_WOULD_EARN = BalanceLabels(N_("Asks"), N_("Would earn"))


def balance_rows(labels: BalanceLabels, needed: float, available: float) -> tuple[VerdictRow, ...]:
    """Return two amounts in whole euros, and the difference of those rounded figures, so that they add up.

    >>> [row.cells()[:2] for row in balance_rows(ASKS_AND_EARNS, 100.6, 50.4)]
    [('Asks', '101'), ('Earns', '50'), ('Short by', '51')]

    Amounts that differ never look the same:

    >>> [row.cells()[:2] for row in balance_rows(ASKS_AND_EARNS, 100.4, 100.1)]
    [('Asks', '100.40'), ('Earns', '100.10'), ('Short by', '0.30')]
    """
    if abs(needed - available) <= MONEY_NOISE:
        available = needed

    def tells_apart(decimals: int) -> bool:
        return needed == available or rounded(needed, decimals) != rounded(available, decimals)

    decimals = _fewest_decimals((0, 2, 4), tells_apart)
    spare = rounded(available, decimals) - rounded(needed, decimals)
    return (
        VerdictRow(labels.needed, needed, RowMeasure.MONEY, decimals),
        VerdictRow(labels.available, available, RowMeasure.MONEY, decimals),
        VerdictRow(N_("Short by") if spare < 0 else N_("To spare"), abs(spare), RowMeasure.MONEY, decimals),
    )


def energy_rows(
    energies: dict[str, int], also: Callable[[list[int]], bool] = lambda shown: True
) -> tuple[VerdictRow, ...]:
    """Return a row for each English label and its Wh, with so many decimals that no difference is lost.

    `also` is a further test of the rounded figures, in Wh.

    >>> [row.cells()[1] for row in energy_rows({"Offered": 50_000_000, "Sold": 49_996_000})]
    ['50.000', '49.996']
    """
    exact = list(energies.values())

    def will_do(decimals: int) -> bool:
        shown = [round(rounded(wh / WH, decimals) * WH) for wh in exact]
        if decimals == 0:
            return shown == exact
        return len({0, *shown}) == len({0, *exact}) and also(shown)

    decimals = _fewest_decimals(range(_MOST_DECIMALS), will_do)
    return tuple(VerdictRow(label, wh / WH, RowMeasure.ENERGY, decimals) for label, wh in energies.items())
