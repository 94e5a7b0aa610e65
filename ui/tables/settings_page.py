"""The page on which the settings of a book or a study are edited."""

from PySide6.QtGui import QShowEvent

from mosim.faults import Place

from ..shell.page import EditPage
from ..widgets.layouts import column
from .settings_model import VALUE, SettingsModel
from .view import SheetView

_VALUE_WIDTH = 260
"""Pixels. Most values are blank, so the column cannot be sized to its cells."""


class SettingsPage(EditPage):
    def __init__(self, model: SettingsModel) -> None:
        super().__init__()
        self._model = model
        self.view = SheetView(model, sortable=False)
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setStretchLastSection(True)
        self.body = column(self.view)
        self.setLayout(self.body)

    def showEvent(self, event: QShowEvent) -> None:
        self.view.fit_columns()
        self.view.setColumnWidth(VALUE, _VALUE_WIDTH)

    def reveal(self, place: Place) -> None:
        row = self._model.row_on_show(place.row)
        if row is not None:
            self.view.go_to(row, VALUE)
        self.view.setFocus()
