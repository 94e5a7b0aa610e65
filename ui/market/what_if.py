"""Sliders and switches that change the market without touching the book."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLayout, QScrollArea, QWidget

from mosim.analysis.technologies import FAMILY_OF, has_omie_labels
from mosim.language import tr
from mosim.market.units import Units
from mosim.market.what_if import CONDITIONS, WhatIf

from ..widgets.controls import button, combo, label, refill
from ..widgets.layouts import column, holder, row
from ..widgets.text_size import follow_text_size
from .context import MarketContext
from .percent_slider import PercentSlider
from .unit_box import UnitBox

_Changes = tuple[tuple[str, float], ...]


def _with_change(changes: _Changes, name: str, percent: float) -> _Changes:
    """Return the changes in order of name and without those of 0, so that equal what-ifs compare equal."""
    by_name = dict(changes) | {name: percent}
    return tuple((key, change) for key, change in sorted(by_name.items()) if change)


def _toggled(names: tuple[str, ...], name: str, is_present: bool) -> tuple[str, ...]:
    others = set(names) - {name}
    return tuple(sorted(others | {name} if is_present else others))


class WhatIfPanel(QScrollArea):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self._family_of: dict[str, str] = {}
        self._technologies: dict[str, str] = {}
        """What a what-if calls each, by the words that the list shows."""
        self.demand = PercentSlider(context, tr("Demand"), (-50, 50), self._with_demand)

        self.technology = combo(letters=14)
        self.technology.setAccessibleName(tr("Technology"))
        self.technology.activated.connect(self._refresh)
        self.output = PercentSlider(context, tr("Its output"), (-100, 100), self._with_output)
        self.fuel = PercentSlider(context, tr("Its fuel's price"), (-90, 200), self._with_fuel)

        self.unit = UnitBox(letters=10)
        self.unit.activated.connect(lambda: context.selection.choose(unit=self.unit.code, block=None))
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
            group = column(*parts)
            group.setSpacing(3)
            layout.addLayout(group)

        add_group(label(tr("A technology"), "heading"), self.technology, self.output.layout, self.fuel.layout)
        add_group(row(label(tr("A unit"), "heading"), None, self.out), self.unit)
        add_group(label(tr("Conditions in force"), "heading"), *self.switches.values())
        add_group(row(self.reset, self.keep), self.summary, None)
        self.setWidget(holder(layout))
        self.setWidgetResizable(True)
        self.setObjectName("card")
        follow_text_size(self, self._fit_width)

    def _fit_width(self) -> None:
        """It scrolls only up and down, so there is room for its widest part and for the scroll bar."""
        content = self.widget()
        assert content
        bar = self.verticalScrollBar().sizeHint().width()
        self.setFixedWidth(content.minimumSizeHint().width() + bar + self.fontMetrics().height())

    @property
    def _now(self) -> WhatIf:
        return self._context.document.state.what_if

    @property
    def _technology(self) -> str:
        return self._technologies.get(self.technology.currentText(), "")

    def _with_demand(self, percent: float) -> WhatIf:
        return replace(self._now, demand=percent)

    def _with_output(self, percent: float) -> WhatIf:
        output = _with_change(self._now.output, self._technology, percent)
        return replace(self._now, output=output, family_of=self._family_of)

    def _with_fuel(self, percent: float) -> WhatIf:
        fuel = _with_change(self._now.fuel, self._technology, percent)
        return replace(self._now, fuel=fuel, family_of=self._family_of)

    def _reset(self) -> None:
        self._context.document.set_what_if(tr("Reset the what-if"), WhatIf())

    def _take_out(self, is_out: bool) -> None:
        name = self.unit.currentText()
        step = tr("Take {unit} out", unit=name) if is_out else tr("Put {unit} back", unit=name)
        out = _toggled(self._now.out, self.unit.code, is_out)
        self._context.document.set_what_if(step, replace(self._now, out=out))

    def _switch(self, kind: str, on: bool) -> None:
        step = tr("Switch {conditions} on" if on else "Switch {conditions} off", conditions=tr(kind).lower())
        off = _toggled(self._now.off, kind, not on)
        self._context.document.set_what_if(step, replace(self._now, off=off))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _offer_technologies(self, units: Units) -> None:
        self._family_of = FAMILY_OF if has_omie_labels(units) else {}
        title = WhatIf(family_of=self._family_of).technology_title
        names = {self._family_of.get(own, own) for own in units.technology[units.sells].tolist()} - {""}
        self._technologies = {title(name): name for name in names}
        refill(self.technology, sorted(self._technologies))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        now = self._now
        if book := self._context.clearing.checked_book:
            self._offer_technologies(book.auction.units)
            self.unit.offer(book.auction, self._context.selection.unit)
        technology = self._technology
        self.technology.setEnabled(bool(technology))
        self.demand.show(now.demand)
        self.output.show(dict(now.output).get(technology, 0), bool(technology))
        self.fuel.show(dict(now.fuel).get(technology, 0), bool(technology))
        self.out.setChecked(self.unit.code in now.out)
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
