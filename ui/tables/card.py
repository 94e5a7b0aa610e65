"""A table that follows a result."""

from collections.abc import Callable

from ..shell.card import Card
from ..shell.context import ShellContext
from ..shell.result_model import ResultModel, Shown
from .fields_model import Fields
from .view import FieldsView


class TableCard(Card[Shown]):
    def __init__(
        self, shell: ShellContext, title: str, results: ResultModel[Shown], fields: Callable[[Shown], Fields]
    ) -> None:
        """`fields` makes the table from a result."""
        super().__init__(shell, title, results)
        self._fields = fields
        self.view = FieldsView()
        self.model = self.view.sheet
        self.body.setSpacing(6)
        self.body.addWidget(self.view)

    def redraw(self, result: Shown | None) -> None:
        self.model.show(() if result is None else self._fields(result))
        self.size_columns()

    def size_columns(self) -> None:
        self.view.fit_columns(again=True)
