"""The list of faults, warnings and audit findings. Choosing one goes to its cell."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QToolButton, QWidget

from mosim.analysis.explain.words import fault_counts
from mosim.faults import Fault, Place
from mosim.language import tr

from .desk import Desk
from .theme import icon
from .widgets import column, label, row, tip

_LISTED = 300


def _in_window(fault: Fault) -> str:
    """A cell of a workbook needs no file name here. A line of another file does."""
    return str(replace(fault, place=replace(fault.place, file="")) if fault.place.sheet else fault)


class Problems(QWidget):
    chosen = Signal(Place)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._faults = desk, list[Fault]()
        self.toggle = QToolButton()
        self.first = label(style="muted", wraps=True)
        """What is in sight while the list is folded."""
        self.first.setMinimumWidth(1)
        self.list = QListWidget()
        self.toggle.setCheckable(True)
        self.toggle.setAutoRaise(True)
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.list.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 12)
        self.list.setAccessibleName(tr("Problems"))
        self.list.setWordWrap(True)
        self.list.hide()
        bar = row(self.toggle)
        bar.addWidget(self.first, 1)
        self.setLayout(column(bar, self.list))
        self.toggle.toggled.connect(self.list.setVisible)
        for signal in (self.list.itemClicked, self.list.itemActivated):
            signal.connect(self._choose)
        desk.auctioneer.checked.connect(self._refresh)
        desk.restyled.connect(self._refresh)
        self._refresh()

    def _choose(self, item: QListWidgetItem) -> None:
        if self.list.row(item) < min(len(self._faults), _LISTED):
            self.chosen.emit(self._faults[self.list.row(item)].place)

    def go_to_first(self) -> None:
        if self._faults:
            self.toggle.setChecked(True)
            self.chosen.emit(self._faults[0].place)

    def found(self) -> tuple[Sequence[Fault], Sequence[Fault]]:
        """Return the audit's findings, and the other faults."""
        auctioneer, result = self._desk.auctioneer, self._desk.results.result
        return result.findings if result and not auctioneer.is_stale else (), auctioneer.faults

    def _refresh(self) -> None:
        (findings, others), theme = self.found(), self._desk.theme
        faults = [
            *(
                replace(finding, message=tr("Audit: {finding}", finding=finding.message))
                for finding in findings
            ),
            *others,
        ]
        self._faults = sorted(faults, key=lambda fault: (not fault.is_error, not fault.is_prominent))
        errors = sum(fault.is_error for fault in faults)
        icons = {True: icon("error", theme.error), False: icon("warning", theme.warning)}
        counts = [
            text
            for count, text in zip((errors, len(faults) - errors), fault_counts(faults), strict=True)
            if count
        ]
        self.toggle.setText(
            tr("Problems: {counts}", counts=", ".join(counts)) if faults else tr("No problems")
        )
        self.toggle.setIcon(icons[errors > 0] if faults else QIcon())
        self.toggle.setEnabled(bool(faults))
        # A prominent warning says that the result leaves something out, so nothing may push it out of sight.
        in_sight = [*self._faults[:1], *(fault for fault in self._faults[1:] if fault.is_prominent)]
        self.first.setText("\n".join(map(_in_window, in_sight)))
        self.list.clear()
        for fault in self._faults[:_LISTED]:
            QListWidgetItem(icons[fault.is_error], _in_window(fault), self.list).setToolTip(tip(str(fault)))
        if len(faults) > _LISTED:
            self.list.addItem(
                tr("{count:,} more. They are marked in the tables.", count=len(faults) - _LISTED)
            )
        if not faults or any(finding.is_error for finding in findings):
            self.toggle.setChecked(bool(faults))
