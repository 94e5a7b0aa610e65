"""Sliders and switches that change the market without touching the book."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLayout, QScrollArea, QSlider, QWidget

from mosim.language import tr
from mosim.market.what_if import CONDITIONS, WhatIf

from ..shell.document import NO_GESTURE
from ..widgets.controls import button, combo, label, refill
from ..widgets.layouts import column, holder, row
from .context import MarketContext


def _with_change(
    changes: tuple[tuple[str, int], ...], name: str, percent: int
) -> tuple[tuple[str, int], ...]:
    """Return the changes in order of name and without those of 0, so that equal what-ifs compare equal."""
    by_name = dict(changes) | {name: percent}
    return tuple((key, change) for key, change in sorted(by_name.items()) if change)


def _toggled(names: tuple[str, ...], name: str, is_present: bool) -> tuple[str, ...]:
    others = set(names) - {name}
    return tuple(sorted(others | {name} if is_present else others))


class PercentSlider:
    """A slider in per cent. One drag is one undo step."""

    def __init__(
        self, context: MarketContext, title: str, span: tuple[int, int], what_if_at: Callable[[int], WhatIf]
    ) -> None:
        """`what_if_at` returns the what-if for a position of the slider."""
        self._document = context.document
        self._title = title
        self._what_if_at = what_if_at
        self._gesture = NO_GESTURE
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(*span)
        self.slider.setAccessibleName(title)
        self._reading = label(style="muted")
        self.layout: QLayout = column(row(label(title), None, self._reading), self.slider)
        self.layout.setSpacing(0)
        self.slider.sliderPressed.connect(self._begin_drag)
        self.slider.sliderReleased.connect(self._end_drag)
        self.slider.valueChanged.connect(self._move)

    def _begin_drag(self) -> None:
        self._gesture = self._document.new_gesture()

    def _end_drag(self) -> None:
        self._gesture = NO_GESTURE

    def _move(self, change: int) -> None:
        self._document.set_what_if(f"{self._title} {change:+} %", self._what_if_at(change), self._gesture)

    def show(self, change: int, is_enabled: bool = True) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(change)
        self.slider.setEnabled(is_enabled)
        self._reading.setText(f"{change:+} %")


class WhatIfPanel(QScrollArea):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self.demand = PercentSlider(context, tr("Demand"), (-50, 50), self._with_demand)

        self.technology = combo(letters=14)
        self.technology.setAccessibleName(tr("Technology"))
        self.technology.activated.connect(self._refresh)
        self.output = PercentSlider(context, tr("Its output"), (-100, 100), self._with_output)
        self.fuel = PercentSlider(context, tr("Its fuel's price"), (-90, 200), self._with_fuel)

        self.unit = combo(letters=10)
        self.unit.setAccessibleName(tr("Unit"))
        self.unit.textActivated.connect(lambda name: context.selection.choose(unit=name, block=None))
        self.out = QCheckBox(tr("Take out"))
        self.out.clicked.connect(self._take_out)

        self.switches = {kind: self._new_switch(kind) for kind in CONDITIONS}
        self.reset = button(tr("Reset"), self._reset)
        self.keep = button(tr("Write into book"), context.document.keep_what_if)
        self.summary = label(style="muted", wraps=True)
        self._lay_out()
        for signal in (context.document.changed, context.document.checked, context.selection.changed):
            signal.connect(self._refresh)

    def _new_switch(self, kind: str) -> QCheckBox:
        switch = QCheckBox(tr(kind).capitalize())
        switch.clicked.connect(lambda on: self._switch(kind, on))
        return switch

    def _lay_out(self) -> None:
        layout = column(label(tr("What if"), "heading"), self.demand.layout, margin=10)

        def add_group(*parts: QWidget | QLayout | None) -> None:
            layout.addSpacing(6)
            layout.addLayout(column(*parts))

        add_group(label(tr("A technology"), "heading"), self.technology, self.output.layout, self.fuel.layout)
        add_group(label(tr("A unit"), "heading"), row(self.unit, self.out))
        add_group(label(tr("Conditions in force"), "heading"), *self.switches.values())
        add_group(row(self.reset, self.keep), self.summary, None)
        self.setWidget(holder(layout))
        self.setWidgetResizable(True)
        self.setObjectName("card")
        self.setFixedWidth(self.reset.sizeHint().width() + self.keep.sizeHint().width() + 56)

    @property
    def _now(self) -> WhatIf:
        return self._context.document.state.what_if

    def _with_demand(self, percent: int) -> WhatIf:
        return replace(self._now, demand=percent)

    def _with_output(self, percent: int) -> WhatIf:
        output = _with_change(self._now.output, self.technology.currentText(), percent)
        return replace(self._now, output=output)

    def _with_fuel(self, percent: int) -> WhatIf:
        fuel = _with_change(self._now.fuel, self.technology.currentText(), percent)
        return replace(self._now, fuel=fuel)

    def _reset(self) -> None:
        self._context.document.set_what_if(tr("Reset the what-if"), WhatIf())

    def _take_out(self, is_out: bool) -> None:
        name = self.unit.currentText()
        step = tr("Take {unit} out", unit=name) if is_out else tr("Put {unit} back", unit=name)
        out = _toggled(self._now.out, name, is_out)
        self._context.document.set_what_if(step, replace(self._now, out=out))

    def _switch(self, kind: str, on: bool) -> None:
        step = tr("Switch {conditions} on" if on else "Switch {conditions} off", conditions=tr(kind).lower())
        off = _toggled(self._now.off, kind, not on)
        self._context.document.set_what_if(step, replace(self._now, off=off))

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
        has_changes = bool(str(now))
        if has_changes:
            self.summary.setText(tr("In force: {changes}.", changes=now))
        else:
            self.summary.setText(tr("You can also drag a block up or down its curve."))
        self.reset.setEnabled(has_changes)
        self.keep.setEnabled(has_changes)
