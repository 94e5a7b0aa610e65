"""Give the open book its neighbour's prices, and remember France's file for the next real day."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from mosim.faults import InputError
from mosim.files.neighbour_prices import (
    check_price_file,
    neighbours_to_price,
    read_neighbour_prices,
    why_unused,
    with_prices,
)
from mosim.language import N_, tr
from mosim.market.network import FRANCE

from ...widgets import dialogs
from ..context import MarketContext

_KEY = "neighbour_prices"


class NeighbourPriceCommands(QObject):
    changed = Signal()
    """Another file is remembered, or none."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context)
        self._window = context.shell.window
        self._context = context
        self._preferences = context.shell.preferences
        if remembered := str(self._preferences.value(_KEY, "")):
            context.document.preferred_prices = Path(remembered)

    def load(self) -> None:
        """Ask for a file, and put its prices in the open book as one edit."""
        if path := self._ask(tr("The neighbour's prices")):
            self._apply(path)

    def choose_for_real_days(self) -> None:
        """Ask for a file for the open real day and those to come. Any other open book is left alone."""
        path = self._ask(tr("France's prices"))
        if path is None:
            return
        if self._context.document.book.published:
            self._apply(path)
            return
        try:
            check_price_file(path)
        except InputError as error:
            dialogs.tell_refusal(self._window, error)
        else:
            self._remember(path)

    def forget(self) -> None:
        self._remember(None)
        self._context.shell.said.emit(tr("The file is forgotten. The open book keeps its prices."))

    def _ask(self, title: str) -> Path | None:
        remembered = self._context.document.preferred_prices
        folder = remembered.parent if remembered else self._context.shell.folder
        path = dialogs.file_to_open(
            self._window, title, folder, N_("Prices (*.csv *.txt *.xlsx *.xls *.ods)")
        )
        return path and path.absolute()

    def _apply(self, path: Path) -> None:
        document = self._context.document
        try:
            prices = read_neighbour_prices(document.book, path)
        except InputError as error:
            dialogs.tell_refusal(self._window, error)
            return
        if reason := why_unused(document.book, prices, path):
            dialogs.tell(self._window, reason)
            return
        book = with_prices(document.book, prices, path)
        is_france = neighbours_to_price(document.book) == [FRANCE]
        document.edit(tr("Load the neighbour's prices"), book)
        self._context.shell.said.emit(book.settings.notes[-1])
        if is_france:
            self._remember(path)

    def _remember(self, path: Path | None) -> None:
        self._context.document.preferred_prices = path
        self._preferences.setValue(_KEY, str(path or ""))
        self.changed.emit()
