"""The Money tab: the ranking of all companies, or else the chosen one's money."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QStackedWidget, QWidget

from mosim.analysis.earnings import company_totals, cost_note
from mosim.analysis.tables import Field
from mosim.language import number, tr
from mosim.result import Result

from ..widgets.controls import combo, label
from ..widgets.layouts import column, holder, side_by_side, tabbed
from .card import ResultCard
from .charts.earnings import EarningsChart, EarningsDayChart
from .company_bar import CompanyBar
from .context import MarketContext
from .row_subject import RowSubject
from .tables.company_tables import CompanyDayTable, RankingTable

_AGENTS_TAB = 1


def _figure_html(field: Field, muted: str) -> str:
    """A line may break between figures, but not within one."""
    figure = number(field.values[0], "z,.0f" if field.measure == "EUR" else "z,.1f")
    title = escape(field.label).replace(" ", "&nbsp;")
    return f"<span style='color: {muted}'>{title}</span>&nbsp;<b>{figure}</b>&nbsp;{field.measure}"


class TotalsCard(ResultCard):
    """The chosen company's day in one line of figures."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("The day"))
        self.figures = QLabel()
        self.figures.setTextFormat(Qt.TextFormat.RichText)
        self.figures.setWordWrap(True)
        self.figures.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.note = label(style="muted", wraps=True)
        self.body.addWidget(self.figures)
        self.body.addWidget(self.note)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def depends_on(self, result: Result) -> object:
        return self.selection.company

    def redraw(self, result: Result | None) -> None:
        company = self.selection.company_in(result) if result else None
        self.figures.clear()
        self.note.clear()
        if result and company:
            self.heading.setText(company.name)
            figures = [_figure_html(field, self.theme.muted) for field in company_totals(result, company)]
            self.figures.setText("&nbsp;&nbsp;&nbsp;&nbsp; ".join(figures))
            self.note.setText(cost_note(result, company))
        self.note.setVisible(bool(self.note.text()))


class MoneyTab(QWidget):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self.ranked = combo([tr("Company groups"), tr("Agents")])
        self.ranked.setAccessibleName(tr("What is ranked"))
        self._chart = EarningsChart(context, tr("Companies, by revenue plus payment"), self._ranked_subject)
        self._table = RankingTable(context, lambda: self._ranked_subject() is RowSubject.GROUP)
        self.ranking = tabbed({tr("Chart"): self._chart, tr("Table"): self._table})
        self.ranking.setCornerWidget(self.ranked)

        by_period = EarningsDayChart(context, tr("Money through the day"))
        by_unit = EarningsChart(context, tr("Money by unit"), lambda: RowSubject.UNIT)
        by_agent = EarningsChart(context, tr("Money by agent"), lambda: RowSubject.AGENT)
        self.day = tabbed({tr("Chart"): by_period, tr("Table"): CompanyDayTable(context)})
        self.parts = tabbed({tr("Units"): by_unit, tr("Agents"): by_agent})
        self._company = holder(column(TotalsCard(context), side_by_side((self.day, 1), (self.parts, 1))))

        self._views = QStackedWidget()
        self._views.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._views.addWidget(self.ranking)
        self._views.addWidget(self._company)
        self.setLayout(column(CompanyBar(context), self._views))

        self.ranked.currentIndexChanged.connect(self._chart.refresh)
        self.ranked.currentIndexChanged.connect(self._table.refresh)
        context.results.changed.connect(self._turn)
        context.selection.filter_changed.connect(self._turn)
        self._turn()

    def _has_groups(self) -> bool:
        result = self._context.results.result
        return result is not None and result.auction.units.has_groups

    def _ranked_subject(self) -> RowSubject:
        return (
            RowSubject.GROUP if self._has_groups() and self.ranked.currentIndex() == 0 else RowSubject.AGENT
        )

    def _turn(self) -> None:
        result = self._context.results.result
        company = self._context.selection.company_in(result) if result else None
        self.ranked.setVisible(self._has_groups())
        if result and company:
            agents = set(result.auction.units.agent[company.units(result.auction)].tolist())
            self.parts.setTabVisible(_AGENTS_TAB, len(agents) > 1)
        self._views.setCurrentWidget(self._company if company else self.ranking)
