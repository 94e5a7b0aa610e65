"""The page on which the settings of a book or a study are edited."""

from PySide6.QtWidgets import QHeaderView

from mosim.faults import Place

from ..shell.page import EditPage
from ..widgets.layouts import column
from .settings_model import VALUE, SettingsModel
from .view import SheetView


class SettingsPage(EditPage):
    def __init__(self, model: SettingsModel) -> None:
        super().__init__()
        self._model = model
        self.view = SheetView(model, sortable=False)
        self.view.verticalHeader().hide()
        self.view.setWordWrap(True)
        self.view.horizontalHeader().setSectionResizeMode(
            model.columnCount() - 1, QHeaderView.ResizeMode.Stretch
        )
        self.view.horizontalHeader().sectionResized.connect(self.view.resizeRowsToContents)
        self.body = column(self.view)
        self.setLayout(self.body)

    def reveal(self, place: Place) -> None:
        row = self._model.row_on_show(place.row)
        if row is not None:
            self.view.go_to(row, VALUE)
        self.view.setFocus()
