"""The pages on which a study's sheets are edited."""

from PySide6.QtGui import QShowEvent

from mosim.bidding.settings import SETTINGS, ArimaOrders, StudySettings
from mosim.faults import Place
from mosim.language import N_, tr
from mosim.sheets.settings import setting_named

from ..shell.page import EditPage
from ..tables.settings_model import VALUE, SettingsModel
from ..tables.sheet_model import SheetModel
from ..tables.view import SheetView
from ..widgets.controls import label
from ..widgets.layouts import column
from .context import BiddingContext

_ABOUT = {
    "plants": N_("Every plant runs all day, and in each hour it either ramps or offers AGC."),
    "scenarios": N_(
        "Prices for each scenario and hour. Leave this empty to draw the scenarios from History."
    ),
    "history": N_("Past prices, one row an hour. A column left empty takes its constant from Settings."),
}


class SheetPage(EditPage):
    def __init__(self, key: str, context: BiddingContext) -> None:
        super().__init__()
        self.model = SheetModel(context.shell, context.document, key)
        self.view = SheetView(self.model)
        self.view.setAccessibleName(tr(self.model.table.sheet.title))
        self.setLayout(column(label(tr(_ABOUT[key]), "muted", wraps=True), self.view))
        context.document.opened.connect(lambda: self.view.fit_columns(again=True))

    def reveal(self, place: Place) -> None:
        keys = [own.key for own in self.model.columns]
        self.view.go_to_data(place.row, keys.index(place.column) if place.column in keys else 0)
        self.view.setFocus()


class StudySettingsModel(SettingsModel):
    def __init__(self, context: BiddingContext) -> None:
        super().__init__(context.shell, context.document, "settings", SETTINGS, StudySettings())

    def store(self, values: dict[str, object]) -> None:
        """A cell holds the orders of an ARIMA model as text."""
        cells = {
            key: str(value) if isinstance(value, ArimaOrders) else value for key, value in values.items()
        }
        super().store(cells)


class StudySettingsPage(EditPage):
    def __init__(self, context: BiddingContext) -> None:
        super().__init__()
        self._context = context
        self.view = SheetView(StudySettingsModel(context), sortable=False)
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setStretchLastSection(True)
        self.setLayout(column(self.view))

    def showEvent(self, event: QShowEvent) -> None:
        self.view.fit_columns()
        self.view.setColumnWidth(VALUE, 260)

    def reveal(self, place: Place) -> None:
        names = self._context.study.settings["setting"]
        if 0 <= place.row < len(names) and (setting := setting_named(names[place.row], SETTINGS)):
            self.view.go_to(SETTINGS.index(setting), VALUE)
        self.view.setFocus()
