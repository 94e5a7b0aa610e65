"""A chart with a row for each company group, or for each agent in a book that has no groups."""

from mosim.analysis.companies import Company
from mosim.result import Result

from .kinds import NameChart


class CompanyRowsChart(NameChart):
    def clicked(self, result: Result, x: float, y: float) -> None:
        names = self.fields[0].values
        if 0 <= round(y) < len(names):
            company = Company(names[round(y)], is_group=result.auction.units.has_groups)
            # A neighbour, or the congestion rent, may have a row too.
            if company.units(result.auction).any():
                self.selection.choose_company(company)

    def mark(self, result: Result) -> None:
        """Highlight the chosen company's row, or else that of the chosen unit's company."""
        groups = result.auction.units.group
        company = self.selection.company_in(result)
        unit = self.selection.unit_in(result)
        if company:
            chosen = groups[company.units(result.auction)][0]
        else:
            chosen = None if unit is None else groups[unit]
        names = self.fields[0].values.tolist() if self.fields else []
        self.plot.highlight(row=names.index(chosen) if chosen in names else None)
