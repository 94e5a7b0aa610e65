"""Revenue, cost and profit: by agent, by one agent's units, and through the day."""

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES
from mosim.analysis.tables import Field, euros, grouped, period_field, sum_by
from mosim.arrays import Bools, Floats, objects
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import bar_edges, padded
from ..context import MarketContext
from ..selection import Selection
from .kinds import NameChart, PeriodChart

_COLOURS = {
    N_("Revenue"): SERIES[0],
    N_("Cost"): NEUTRAL,
    N_("Profit"): SERIES[2],
    N_("Payment"): SERIES[1],
}


def _money(result: Result, chosen: Bools) -> dict[str, Floats]:
    """Return the kinds of money that the chosen units have, each by unit and period."""
    units = result.auction.units
    accounts = result.accounts
    sells = (chosen & units.sells)[:, None]
    costed = (chosen & units.sells & ~np.isnan(units.cost))[:, None]
    kinds = {
        "Revenue": (sells, accounts.amount),
        "Cost": (costed, accounts.amount - accounts.profit),
        "Profit": (costed, accounts.profit),
        "Payment": ((chosen & ~units.sells)[:, None], -accounts.amount),
    }
    return {name: np.where(counted, money, 0) for name, (counted, money) in kinds.items() if counted.any()}


def _chosen_agent(selection: Selection, result: Result) -> str:
    """Until an agent is chosen, take the one that earns the most."""
    units = result.auction.units
    if selection.agent in units.agent:
        return selection.agent
    names, agent = grouped(units.agent)
    revenue = np.bincount(agent, result.accounts.amount.sum(axis=1) * units.sells)
    return names[int(revenue.argmax())]


class EarningsChart(NameChart):
    rows_shown = 10

    def __init__(self, context: MarketContext, of_units: bool) -> None:
        super().__init__(context, tr("Money by unit") if of_units else tr("Money by agent"))
        self._of_units = of_units

    def depends_on(self, result: Result) -> object:
        return self.selection.agent if self._of_units else None

    def draw(self, result: Result) -> str | None:
        units = result.auction.units
        if self._of_units:
            agent = _chosen_agent(self.selection, result)
            chosen = units.agent == agent
            names, group = grouped(units.name[chosen])
            self.heading.setText(tr("Units of {agent}", agent=agent))
        else:
            agent = ""
            chosen = np.ones(len(units), dtype=bool)
            names, group = grouped(units.agent)
        sums = {
            kind: sum_by(group, len(names), money[chosen].sum(axis=1))
            for kind, money in _money(result, chosen).items()
        }
        nothing = np.zeros(len(names))
        # By revenue, and then by payment.
        order = np.lexsort((-sums.get("Payment", nothing), -sums.get("Revenue", nothing)))
        self.fields = [
            Field(N_("Unit") if self._of_units else N_("Agent"), objects(names)[order]),
            *(euros(kind, values[order]) for kind, values in sums.items()),
        ]
        rows = np.arange(len(names))
        edges = bar_edges(len(sums))
        for index, (kind, values) in enumerate(sums.items()):
            self.plot.bars(0, values[order], rows + edges[index], rows + edges[index + 1], _COLOURS[kind])
        self.set_legend({tr(kind): _COLOURS[kind] for kind in sums})
        self.frame_rows("EUR", padded(*sums.values()), agent)
        return None


class EarningsDayChart(PeriodChart):
    def depends_on(self, result: Result) -> object:
        return self.selection.agent, self.selection.unit

    def draw(self, result: Result) -> str | None:
        units = result.auction.units
        if self.selection.unit_in(result) is not None:
            name = self.selection.unit
            chosen = units.name == name
        else:
            name = _chosen_agent(self.selection, result)
            chosen = units.agent == name
        self.heading.setText(tr("{name} by {period}", name=name, period=result.settings.period_word))
        sums = {kind: money.sum(axis=0) for kind, money in _money(result, chosen).items()}
        if not any(values.any() for values in sums.values()):
            return tr("Nothing is received or paid.")
        periods = np.arange(result.auction.periods)
        edges = bar_edges(len(sums))
        self.fields = [period_field(result, periods), *(euros(kind, values) for kind, values in sums.items())]
        x = periods + 1
        for index, (kind, values) in enumerate(sums.items()):
            self.plot.bars(x + edges[index], x + edges[index + 1], 0, values, _COLOURS[kind])
        self.set_legend({tr(kind): _COLOURS[kind] for kind in sums})
        self.frame_day(result, "EUR", padded(*sums.values()), name)
        return None
