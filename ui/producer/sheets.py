"""The pages on which a study's sheets are edited."""

from collections.abc import Sequence

from PySide6.QtGui import QShowEvent

from mosim.bidding.settings import SETTINGS, ArimaOrders, StudySettings
from mosim.faults import Fault, Place
from mosim.language import N_, tr
from mosim.sheets.settings import setting_named, setting_row

from ..pages.page import EditPage
from ..problems import Problems
from ..tables.book_model import BookModel
from ..tables.settings_model import VALUE, SettingsModel
from ..tables.view import SheetView
from ..widgets import column, label
from .bidder import Bidder

_ABOUT = {
    "plants": N_("Every plant runs all day, and in each hour it either ramps or offers AGC."),
    "scenarios": N_(
        "Prices for each scenario and hour. Leave this empty to draw the scenarios from History."
    ),
    "history": N_("Past prices, one row an hour. A column left empty takes its constant from Settings."),
}


class SheetPage(EditPage):
    def __init__(self, key: str, bidder: Bidder) -> None:
        super().__init__()
        self.model = BookModel(bidder.desk, key, bidder.source)
        self.view = SheetView(self.model)
        self.view.setAccessibleName(tr(self.model.table.sheet.title))
        self.setLayout(column(label(tr(_ABOUT[key]), "muted", wraps=True), self.view))
        bidder.opened.connect(lambda: self.view.fit_columns(again=True))

    def reveal(self, place: Place) -> None:
        keys = [own.key for own in self.model.columns]
        self.view.go_to_data(place.row, keys.index(place.column) if place.column in keys else 0)
        self.view.setFocus()


class StudySettingsModel(SettingsModel):
    known = SETTINGS
    defaults = StudySettings()

    def __init__(self, bidder: Bidder) -> None:
        super().__init__(bidder.desk, "settings", bidder.source)
        self._bidder = bidder

    def row_of(self, key: str) -> int | None:
        return setting_row(self.table, key, SETTINGS)

    def store(self, values: dict[str, object]) -> None:
        study = self._bidder.study
        for key, value in values.items():
            study = study.with_setting(key, str(value) if isinstance(value, ArimaOrders) else value)
        self._bidder.edit(tr("Change the settings"), study)


class StudySettingsPage(EditPage):
    def __init__(self, bidder: Bidder) -> None:
        super().__init__()
        self._bidder, self.view = bidder, SheetView(StudySettingsModel(bidder), sortable=False)
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setStretchLastSection(True)
        self.setLayout(column(self.view))

    def showEvent(self, event: QShowEvent) -> None:
        self.view.fit_columns()
        self.view.setColumnWidth(VALUE, 260)

    def reveal(self, place: Place) -> None:
        names = self._bidder.study.settings["setting"]
        if 0 <= place.row < len(names) and (setting := setting_named(names[place.row], SETTINGS)):
            self.view.go_to(SETTINGS.index(setting), VALUE)
        self.view.setFocus()


class StudyProblems(Problems):
    def __init__(self, bidder: Bidder) -> None:
        self._bidder = bidder
        super().__init__(bidder.desk)
        bidder.checked.connect(self._refresh)

    def found(self) -> tuple[Sequence[Fault], Sequence[Fault]]:
        return (), self._bidder.faults
