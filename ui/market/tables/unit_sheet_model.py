"""A sheet of the book whose first column is the unit, shown with its plant's name."""

from typing import Any

from mosim.arrays import Ints
from mosim.sheets.table import Table

from ...tables.model import DISPLAY, AnyIndex
from ...tables.sheet_model import SheetModel
from ..context import MarketContext

UNIT = 0
"""Where that column is."""


class UnitSheetModel(SheetModel):
    """The plant's name is only shown. What is edited, copied and sorted is the unit's code."""

    def __init__(self, context: MarketContext, key: str) -> None:
        self.context = context
        self._named_from: Table | None = None
        self._plants: dict[str, str] = {}
        super().__init__(context.shell, context.document, key)
        # A plant may be renamed while this sheet stays as it is.
        context.document.checked.connect(self._follow_names)

    def _follow_names(self) -> None:
        if self._named_from is not self.context.document.book.units:
            self.repaint()

    def _with_plant(self, code: str) -> str:
        units = self.context.document.book.units
        if units is not self._named_from:
            self._named_from = units
            # Of two rows for one unit, the first counts.
            self._plants = dict(zip(units["unit"][::-1], units["plant"][::-1], strict=True))
        plant = self._plants.get(code)
        return f"{code} \N{MIDDLE DOT} {plant}" if code and plant and plant != code else code

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        value = super().data(index, role)
        return self._with_plant(value) if role == DISPLAY and index.column() == UNIT else value

    def sought_cells(self, rows: Ints, column: int) -> list[object]:
        cells = self.cells(rows, column)
        if column != UNIT:
            return cells
        return [self._with_plant(cell) if isinstance(cell, str) else cell for cell in cells]
