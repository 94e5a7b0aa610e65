"""The Edit menu's commands on the table that has the focus. They are also a table's right-click menu."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMenu

from mosim.arrays import Ints
from mosim.language import N_, tr
from mosim.market import edits
from mosim.sheets.cells import as_sum
from mosim.sheets.schema import Kind

from ..shell.menus import Question
from ..shell.window import Window
from ..widgets import dialogs
from .model import TableModel
from .sheet_model import SheetModel
from .view import SheetView


class TableCommands(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window
        self._sought = ""
        self._changes: dict[QAction, Question] = {}
        """The actions that change cells, each with the question whether it applies at all."""
        self._context_menu = QMenu(window)
        # A view finds the menu by this name.
        self._context_menu.setObjectName("table menu")
        self._end_of_changes = self._context_menu.addSeparator()
        self._add_actions()
        window.menus.typing_must_end.connect(self.finish_typing)
        for menu in (window.menus.editing.menu, self._context_menu):
            menu.aboutToShow.connect(self._grey_out_for_the_table)
            menu.aboutToHide.connect(self._enable_again)

    def _add_actions(self) -> None:
        editing = self._window.menus.editing
        self.add_change(N_("Cu&t"), partial(self._on_view, SheetView.cut), "Ctrl+X")
        copy = editing.add(
            N_("&Copy"), partial(self._on_view, SheetView.copy), "Ctrl+C", enabled_if=self._has_tables
        )
        self._context_menu.insertAction(self._end_of_changes, copy)
        self.add_change(N_("&Paste"), partial(self._on_view, SheetView.paste), "Ctrl+V")
        self.add_change(N_("C&lear cells"), partial(self._on_view, SheetView.erase), "Del")
        self.add_change(N_("Fill &down"), partial(self._on_view, SheetView.fill_down), "Ctrl+D")
        editing.add_separator()
        self._context_menu.insertSeparator(self._end_of_changes)
        self.add_change(
            N_("&Insert rows"), partial(self._on_rows, lambda sheet, rows: sheet.insert_rows(rows)), "Ctrl++"
        )
        self.add_change(
            N_("D&elete rows"), partial(self._on_rows, lambda sheet, rows: sheet.delete_rows(rows)), "Ctrl+-"
        )
        self.add_change(N_("&Scale or shift…"), self.scale_or_shift, "Ctrl+M")
        finding = self._window.menus.finding
        self._context_menu.addActions(
            [
                finding.add(N_("&Find…"), self.find, "Ctrl+F", enabled_if=self._has_tables),
                finding.add(N_("Find &next"), self.find_next, "F3", enabled_if=self._has_tables),
            ]
        )

    def _has_tables(self) -> bool:
        return self._window.front.has_content

    def add_change(
        self, text: str, run: Callable[[], object], key: str, applies_if: Question | None = None
    ) -> None:
        """Add a command that changes cells. Without `applies_if`, it applies in every workspace."""
        applies = applies_if or self._has_tables
        action = self._window.menus.editing.add(text, run, key, enabled_if=applies)
        self._changes[action] = applies
        self._context_menu.insertAction(self._end_of_changes, action)

    def _grey_out_for_the_table(self) -> None:
        """While a menu is open, it offers only what the table in sight can do."""
        view = self.view
        is_editable = view is not None and view.is_editable
        for action, applies in self._changes.items():
            action.setEnabled(applies() and is_editable)

    def _enable_again(self) -> None:
        """The keys must work on whichever table gets the focus next."""
        for action, applies in self._changes.items():
            action.setEnabled(applies())

    @property
    def view(self) -> SheetView | None:
        """The table with the focus, or else the first in sight."""
        widget = self._window.focusWidget() or QApplication.focusWidget()
        while widget is not None and not isinstance(widget, SheetView):
            widget = widget.parentWidget()
        views = [widget] if widget else self._window.findChildren(SheetView)
        return next((view for view in views if view.isVisible()), None)

    def finish_typing(self) -> None:
        self._on_view(SheetView.finish_typing)

    def _on_view(self, command: Callable[[SheetView], object]) -> None:
        if view := self.view:
            command(view)

    def _on_rows(self, command: Callable[[SheetModel, Ints], object]) -> None:
        view = self.view
        if view and isinstance(view.sheet, SheetModel):
            rows, _ = view.chosen()
            if len(rows):
                command(view.sheet, rows)

    def find(self) -> None:
        if self.view is None:
            return
        fields = {tr("Text"): self._sought}
        if answers := dialogs.fill_in(self._window, tr("Find"), tr("F3 finds the next."), fields):
            self._sought = answers[0]
            if self._sought:
                self.find_next()

    def find_next(self) -> None:
        if not self._sought:
            self.find()
        elif view := self.view:
            view.setFocus()
            if not view.find_next(self._sought):
                self._window.shell.said.emit(tr("'{text}' is not in this table.", text=self._sought))

    def scale_or_shift(self) -> None:
        view = self.view
        if view is None or not view.is_editable:
            return
        rows, columns = view.chosen()
        about = tr(
            "Changes the numbers in the selected cells. Scaled prices and energies are rounded to the tick "
            "and the lot."
        )
        fields = {tr("Change by (%)"): "0", tr("Then add"): "0"}
        answers = dialogs.fill_in(self._window, tr("Scale or shift"), about, fields)
        if answers is None:
            return
        percent, shift = (as_sum(answer.rstrip("% ") or "0") for answer in answers)
        model = view.sheet
        if isinstance(model, SheetModel):
            columns = [column for column in columns if model.columns[column].kind is Kind.NUMBER]
        columns = [column for column in columns if not model.is_read_only(column)]
        # The blank row below the last is left out.
        rows = rows[rows < len(model.order)]
        if not len(rows) or not columns:
            self._window.shell.said.emit(tr("Select some prices or energies first."))
            return
        cells = [_scaled_cells(model, rows, column, 1 + percent / 100, shift) for column in columns]
        model.write(tr("Scale or shift"), rows, columns, cells)


def _scaled_cells(model: TableModel, rows: Ints, column: int, factor: float, shift: float) -> list[object]:
    """Return a column's cells with the numbers scaled and shifted. Any other cell stays as it is."""
    cells = model.cells(rows, column)
    numbers = np.array([cell if isinstance(cell, float) else np.nan for cell in cells])
    scaled = edits.scaled(numbers, model.grain(column), factor, shift).round(9)
    return [cell if np.isnan(number) else number for cell, number in zip(cells, scaled.tolist(), strict=True)]
