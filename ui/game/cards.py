"""The game's tables, texts and charts. Each follows the game and the round in view."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtWidgets import QHeaderView, QTextBrowser

from mosim.analysis.colours import SERIES
from mosim.arrays import Floats
from mosim.game.game import Game
from mosim.language import tr

from ..charts.chart import Chart
from ..charts.pens import padded, pen
from ..charts.read_out import read_row
from ..shell.card import Card
from ..shell.result_model import ResultModel, Shown
from ..tables.card import TableCard
from ..tables.fields_model import Fields
from .context import GameContext


class GameTable(TableCard[Shown]):
    def __init__(
        self, context: GameContext, title: str, results: ResultModel[Shown], fields: Callable[[Shown], Fields]
    ) -> None:
        super().__init__(context.shell, title, results, fields)
        self._context = context
        context.changed.connect(self.refresh)

    def depends_on(self, result: Shown) -> object:
        return self._context.number, self._context.keeps_secrets

    def size_columns(self) -> None:
        """The room that is left goes to the figures, or else to all but the first column."""
        header = self.view.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        fields = self.model.fields
        after_the_first = range(1, len(fields))
        figures = [column for column in after_the_first if fields[column].decimals is not None]
        for column in figures or after_the_first:
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)


class GameText(Card[Shown]):
    def __init__(
        self,
        context: GameContext,
        title: str,
        results: ResultModel[Shown],
        paragraphs: Callable[[Shown], Sequence[str]],
    ) -> None:
        super().__init__(context.shell, title, results)
        self._context = context
        self._paragraphs = paragraphs
        self.text = QTextBrowser()
        self.text.setAccessibleName(title)
        self.body.addWidget(self.text)
        context.changed.connect(self.refresh)

    def depends_on(self, result: Shown) -> object:
        return self._context.number

    def redraw(self, result: Shown | None) -> None:
        self.text.setPlainText("\n".join(self._paragraphs(result)) if result else "")
        cursor = self.text.textCursor()
        cursor.select(cursor.SelectionType.Document)
        spaced = cursor.blockFormat()
        spaced.setBottomMargin(6)
        cursor.mergeBlockFormat(spaced)


class GameChart(Chart[Game]):
    """A line for each column after the first, or bars for the second."""

    def __init__(
        self, context: GameContext, title: str, fields: Callable[[Game], Fields], has_bars: bool = False
    ) -> None:
        super().__init__(context.shell, title, context.games)
        self._context = context
        self._fields = fields
        self._has_bars = has_bars
        context.changed.connect(self.refresh)

    def depends_on(self, result: Game) -> object:
        return self._context.number

    def draw(self, result: Game) -> str | None:
        self.fields = self._fields(result)
        if not self.fields:
            return tr("No round has been cleared yet.")
        across, *series = self.fields
        x = across.values
        if self._has_bars:
            series = series[:1]
            self.plot.bars(x - 0.3, x + 0.3, 0, series[0].values, SERIES[0])
            colours = {}
        else:
            colours = self._draw_lines(x, series)
        self.set_legend(colours if len(series) > 1 else {})
        self.plot.set_axes(across.header, series[0].measure, periods=True)
        self.frame((0.5, len(x) + 0.5), padded(*(field.values for field in series)), len(result.rounds))
        return None

    def _draw_lines(self, x: Floats, series: Fields) -> dict[str, str]:
        """Return the colour of each."""
        colours = {}
        for index, field in enumerate(series):
            colour = SERIES[index % len(SERIES)]
            colours[field.label] = colour
            # The second of a pair is dashed, so that the first shows through where they meet.
            is_dashed = len(series) == 2 and index == 1
            self.plot.line(x, field.values, pen(colour, 2, dashed=is_dashed), smooth=True)
            known = np.isfinite(field.values)
            self.plot.dots(x[known], field.values[known], colour)
        return colours

    def read_out(self, result: Game, x: float, y: float) -> str:
        if not self.fields:
            return ""
        return read_row(self.fields, round(x) - 1, f"{self.fields[0].header} {{first}}")
