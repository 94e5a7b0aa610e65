"""A chart of a cleared market, which follows the selection as well as the result."""

from mosim.result import Result

from ...charts.chart import Chart
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from ..obstacle import ObstacleWatch


class ResultChart(Chart[Result]):
    def __init__(self, context: MarketContext, title: str, results: MarketResultModel | None = None) -> None:
        """Without `results`, it shows the open book's."""
        super().__init__(context.shell, title, results or context.results)
        self.context = context
        self.selection = context.selection
        self.selection.changed.connect(self.refresh_soon)
        ObstacleWatch(self, context.document)
