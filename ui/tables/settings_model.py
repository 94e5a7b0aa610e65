"""Every setting of a book or a study, whether its sheet states it or not."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from mosim.arrays import Ints
from mosim.language import N_, tr
from mosim.sheets.cells import CellError, Unreadable, as_sum, as_text, folded, is_sum, spellings
from mosim.sheets.settings import Setting, setting_named, setting_row
from mosim.sheets.table import Table

from ..shell.context import ShellContext
from ..shell.document import AnyDocument
from .model import (
    ALIGNMENT,
    BACKGROUND,
    DISPLAY,
    EDIT,
    LEFT,
    NO_PARENT,
    TOOLTIP,
    AnyIndex,
    cell_text,
    editor_text,
)
from .pasting import Paste
from .sheet_model import MarkedModel

_HEADERS = (N_("Setting"), N_("Value"), N_("If blank"), N_("Meaning"))
VALUE = 1
"""The one column that can be edited."""
_ROOM_FOR_A_VALUE = 16
"""Digits. Most values are blank, so the column cannot be sized to its cells alone."""


def _read(setting: Setting, typed: object) -> object:
    """Return a setting's value. A text with = is a sum only where it cannot stand as it is, as a name can."""
    try:
        return setting.read(typed)
    except CellError:
        if not is_sum(typed) or setting.choices:
            raise
    return setting.read(as_sum(typed))


class SettingsModel(MarkedModel):
    def __init__(
        self,
        shell: ShellContext,
        document: AnyDocument,
        key: str,
        known: tuple[Setting, ...],
        defaults: object,
    ) -> None:
        """`defaults` has an attribute for each setting that is `known`."""
        super().__init__(shell, document, key)
        self.known = known
        self._defaults = defaults
        self._rows_of: Table | None = None
        self._rows: dict[str, int | None] = {}
        self.arrange()
        document.changed.connect(self._follow)

    def _row_in_sheet(self, setting: Setting) -> int | None:
        """Every cell that is painted asks this, so the answers are kept while the table stays."""
        if self._rows_of is not self.table:
            self._rows_of = self.table
            self._rows = {each.key: setting_row(self.table, each.key, self.known) for each in self.known}
        return self._rows[setting.key]

    def row_on_show(self, row_in_sheet: int) -> int | None:
        """Return where the setting is shown that a row of the sheet states, if it is a known one."""
        names = self.table["setting"]
        if not 0 <= row_in_sheet < len(names):
            return None
        setting = setting_named(as_text(names[row_in_sheet]), self.known)
        return self.known.index(setting) if setting else None

    def store(self, values: dict[str, object]) -> None:
        content = self.document.content
        for key, value in values.items():
            content = content.with_setting(key, value)
        self.document.edit(tr("Change the settings"), content)

    def _follow(self) -> None:
        self.table = self.document.content.table(self.key)
        self.repaint()

    def arrange(self) -> None:
        self.order = np.arange(len(self.known))

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return len(self.known)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return len(_HEADERS)

    def wide_texts(self, column: int) -> list[str]:
        """The meanings take the width that is left, on as many lines as they need."""
        if column == VALUE:
            choices = [self.choice_words(choice) for setting in self.known for choice in setting.choices]
            return [*super().wide_texts(column), *choices, "0" * _ROOM_FOR_A_VALUE]
        return [] if column == len(_HEADERS) - 1 else super().wide_texts(column)

    def is_read_only(self, column: int) -> bool:
        return column != VALUE

    def choice_words(self, choice: str) -> str:
        """Return how one of a setting's choices is shown. It may be typed so, or as a workbook has it."""
        return tr(choice)

    def _as_shown(self, setting: Setting, value: object) -> object:
        return self.choice_words(str(value)) if value in setting.choices else value

    def _value(self, setting: Setting, typed: object) -> object:
        by_words = {folded(self.choice_words(choice)): choice for choice in setting.choices}
        return by_words.get(folded(as_text(typed))) or _read(setting, typed)

    def _row_cells(self, index: int) -> tuple[object, ...]:
        """Return one setting's cell under each of the headers."""
        setting = self.known[index]
        row = self._row_in_sheet(setting)
        stated = None if row is None else self.table["value"][row]
        default = getattr(self._defaults, setting.key)
        return (
            tr(setting.title),
            self._as_shown(setting, stated),
            self._as_shown(setting, default),
            tr(setting.help),
        )

    def cells(self, rows: Ints, column: int) -> list[object]:
        return [self._row_cells(row)[column] for row in rows.tolist()]

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        if role in (DISPLAY, EDIT):
            cell = self._row_cells(index.row())[index.column()]
            return editor_text(cell) if role == EDIT else cell_text(cell)
        if role in (BACKGROUND, TOOLTIP) and index.column() == VALUE:
            row = self._row_in_sheet(self.known[index.row()])
            return None if row is None else self.fault_data(row, "value", role)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == DISPLAY and orientation == Qt.Orientation.Horizontal:
            return tr(_HEADERS[section])
        return LEFT if role == ALIGNMENT else None

    def choices(self, index: AnyIndex) -> tuple[str, ...]:
        return tuple(map(self.choice_words, self.known[index.row()].choices))

    def complaint(self, index: AnyIndex, typed: str) -> str:
        try:
            if typed.strip():
                self._value(self.known[index.row()], typed)
        except CellError as error:
            return str(error)
        return ""

    def placed(self, paste: Paste) -> Paste:
        """Names and values go to the settings that they name, wherever the cursor is."""
        if len(paste.columns) == 1:
            return super().placed(replace(paste, columns=[VALUE]))
        if folded(paste.cells[0][0]) in spellings(_HEADERS[0]):
            paste = paste.without_header("")
        pairs = [row for row in paste.cells if any(map(as_text, row))]
        rows = np.array([self._named(row[0]) for row in pairs], dtype=np.int64)
        return Paste([[row[VALUE]] for row in pairs], rows, [VALUE])

    def _named(self, title: str) -> int:
        if setting := setting_named(title, self.known):
            return self.known.index(setting)
        raise CellError(
            tr(
                "Nothing was pasted: '{title}' is not a setting. Paste one column of values, or names with "
                "their values beside them.",
                title=title,
            )
        )

    def write(self, label: str, rows: Ints, columns: list[int], cells: list[list[object]]) -> None:
        settings = [self.known[row] for row in rows if row < len(self.known)]
        values: dict[str, object] = {}
        for setting, typed in zip(settings, cells[0], strict=False):
            try:
                values[setting.key] = self._value(setting, typed)
            except CellError as error:
                # It is kept as typed, and the next check marks it.
                text = as_text(typed)
                values[setting.key] = Unreadable(text, str(error)) if is_sum(text) else text
        self.store(values)
