"""The game's tables, texts and charts. Each follows the game and the round in view."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtWidgets import QHeaderView, QTextBrowser

from mosim.analysis.colours import SERIES
from mosim.analysis.tables import Field
from mosim.game.game import Game
from mosim.language import tr

from ..charts.chart import Chart
from ..charts.pens import padded, pen
from ..charts.read_out import read_row
from ..shell.card import Card
from ..shell.result_model import ResultModel, Shown
from ..tables.fields_model import FieldsModel
from ..tables.view import SheetView
from .context import GameContext

Fields = Sequence[Field]


class _RoundCard(Card[Shown]):
    def __init__(self, context: GameContext, title: str, results: ResultModel[Shown]) -> None:
        super().__init__(context.shell, title, results)
        self._context = context
        context.changed.connect(self.refresh)

    def depends_on(self, result: Shown) -> object:
        return self._context.number


class GameTable(_RoundCard[Shown]):
    def __init__(
        self, context: GameContext, title: str, results: ResultModel[Shown], fields: Callable[[Shown], Fields]
    ) -> None:
        super().__init__(context, title, results)
        self._fields = fields
        self.model = FieldsModel()
        self.view = SheetView(self.model)
        self.view.verticalHeader().hide()
        self.body.setSpacing(6)
        self.body.addWidget(self.view)

    def redraw(self, result: Shown | None) -> None:
        self.model.show(self._fields(result) if result else ())
        header = self.view.horizontalHeader()
        fields = self.model.fields
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        # The room that is left goes to the figures, or else to all but the first column.
        columns = range(1, len(fields))
        for column in [index for index in columns if fields[index].decimals is not None] or columns:
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)


class GameText(_RoundCard[Shown]):
    def __init__(
        self,
        context: GameContext,
        title: str,
        results: ResultModel[Shown],
        paragraphs: Callable[[Shown], Sequence[str]],
    ) -> None:
        super().__init__(context, title, results)
        self._paragraphs = paragraphs
        self.text = QTextBrowser()
        self.text.setAccessibleName(title)
        self.body.addWidget(self.text)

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
        across, *series = self.fields[:2] if self._has_bars else self.fields
        x = across.values
        colours = {}
        for index, field in enumerate(series):
            colour = colours[field.label] = SERIES[index % len(SERIES)]
            if self._has_bars:
                self.plot.bars(x - 0.3, x + 0.3, 0, field.values, colour)
            else:
                known = np.isfinite(field.values)
                self.plot.line(
                    x, field.values, pen(colour, 2, dashed=len(series) == 2 and index == 1), smooth=True
                )
                self.plot.dots(x[known], field.values[known], colour)
        self.set_legend(colours if len(series) > 1 else {})
        self.plot.set_axes(across.header, series[0].measure, periods=True)
        self.frame((0.5, len(x) + 0.5), padded(*(field.values for field in series)), len(result.rounds))
        return None

    def read_out(self, result: Game, x: float, y: float) -> str:
        return (
            read_row(self.fields, round(x) - 1, f"{self.fields[0].header} {{first}}") if self.fields else ""
        )
