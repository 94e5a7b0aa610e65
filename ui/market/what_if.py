"""Sliders and switches that change the market without touching the book."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLayout, QScrollArea, QSlider

from mosim.language import tr
from mosim.market.what_if import CONDITIONS, WhatIf

from ..widgets.controls import button, combo, label, refill
from ..widgets.layouts import column, holder, row
from .context import MarketContext


def _with(pairs: tuple[tuple[str, int], ...], name: str, change: int) -> tuple[tuple[str, int], ...]:
    return tuple((key, value) for key, value in sorted((dict(pairs) | {name: change}).items()) if value)


def _toggled(names: tuple[str, ...], name: str, present: bool) -> tuple[str, ...]:
    return tuple(sorted({*names, name} if present else {*names} - {name}))


class PercentSlider:
    """A slider in per cent. One drag is one undo step."""

    def __init__(
        self, context: MarketContext, title: str, span: tuple[int, int], turned: Callable[[int], WhatIf]
    ) -> None:
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self._reading = label(style="muted")
        self.slider.setRange(*span)
        self.slider.setAccessibleName(title)
        self.layout: QLayout = column(row(label(title), None, self._reading), self.slider)
        self.layout.setSpacing(0)
        self._gesture = -1
        self.slider.sliderPressed.connect(lambda: setattr(self, "_gesture", context.document.new_gesture()))
        self.slider.sliderReleased.connect(lambda: setattr(self, "_gesture", -1))
        self.slider.valueChanged.connect(
            lambda change: context.document.set_what_if(
                f"{title} {change:+} %", turned(change), self._gesture
            )
        )

    def show(self, change: int, is_enabled: bool = True) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(change)
        self.slider.setEnabled(is_enabled)
        self._reading.setText(f"{change:+} %")


class WhatIfPanel(QScrollArea):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self.technology = combo(letters=14)
        self.unit = combo(letters=10)
        self.technology.setAccessibleName(tr("Technology"))
        self.unit.setAccessibleName(tr("Unit"))
        name = self.technology.currentText
        self.demand = PercentSlider(
            context, tr("Demand"), (-50, 50), lambda change: replace(self._now, demand=change)
        )
        self.output = PercentSlider(
            context,
            tr("Its output"),
            (-100, 100),
            lambda c: replace(self._now, output=_with(self._now.output, name(), c)),
        )
        self.fuel = PercentSlider(
            context,
            tr("Its fuel's price"),
            (-90, 200),
            lambda c: replace(self._now, fuel=_with(self._now.fuel, name(), c)),
        )
        self.out = QCheckBox(tr("Take out"))
        self.out.clicked.connect(self._take_out)
        self.switches = {kind: QCheckBox(tr(kind)) for kind in CONDITIONS}
        for kind, switch in self.switches.items():
            switch.clicked.connect(lambda on, kind=kind: self._switch(kind, on))
        self.summary = label(style="muted", wraps=True)
        self.reset = button(
            tr("Reset"), lambda: context.document.set_what_if(tr("Reset the what-if"), WhatIf())
        )
        self.keep = button(tr("Write into book"), context.document.keep_what_if)
        layout = column(label(tr("What if"), "heading"), self.demand.layout, margin=10)
        for title, *parts in (
            (tr("A technology"), self.technology, self.output.layout, self.fuel.layout),
            (tr("A unit"), row(self.unit, self.out)),
            (tr("Conditions in force"), *self.switches.values()),
        ):
            layout.addSpacing(6)
            layout.addLayout(column(label(title, "heading"), *parts))  # type: ignore[arg-type]
        layout.addSpacing(6)
        layout.addLayout(column(row(self.reset, self.keep), self.summary, None))
        self.setWidget(holder(layout))
        self.setWidgetResizable(True)
        self.setObjectName("card")
        self.setFixedWidth(self.reset.sizeHint().width() + self.keep.sizeHint().width() + 56)
        self.technology.activated.connect(self._refresh)
        self.unit.textActivated.connect(lambda name: context.selection.choose(unit=name, block=None))
        for signal in (context.document.changed, context.document.checked, context.selection.changed):
            signal.connect(self._refresh)

    @property
    def _now(self) -> WhatIf:
        return self._context.document.state.what_if

    def _take_out(self, out: bool) -> None:
        name = self.unit.currentText()
        label = tr("Take {unit} out", unit=name) if out else tr("Put {unit} back", unit=name)
        self._context.document.set_what_if(label, replace(self._now, out=_toggled(self._now.out, name, out)))

    def _switch(self, kind: str, on: bool) -> None:
        label = tr("Switch {conditions} on" if on else "Switch {conditions} off", conditions=tr(kind).lower())
        self._context.document.set_what_if(
            label, replace(self._now, off=_toggled(self._now.off, kind, not on))
        )

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        now = self._now
        if book := self._context.clearing.checked_book:
            units = book.auction.units
            refill(self.technology, sorted(set(units.technology[units.sells].tolist()) - {""}))
            refill(self.unit, units.name.tolist(), self._context.selection.unit or None)
        technology = self.technology.currentText()
        self.technology.setEnabled(bool(technology))
        self.demand.show(now.demand)
        self.output.show(dict(now.output).get(technology, 0), bool(technology))
        self.fuel.show(dict(now.fuel).get(technology, 0), bool(technology))
        self.out.setChecked(self.unit.currentText() in now.out)
        self.out.setEnabled(bool(self.unit.count()))
        for kind, switch in self.switches.items():
            switch.setChecked(kind not in now.off)
        self.summary.setText(
            tr("In force: {changes}.", changes=now)
            if str(now)
            else tr("You can also drag a block up or down its curve.")
        )
        for own in (self.reset, self.keep):
            own.setEnabled(bool(str(now)))
