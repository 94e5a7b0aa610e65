"""The controls of the filter that all pages share. Each page lays out a set of its own."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox

from mosim.analysis.companies import Company
from mosim.analysis.technologies import has_technologies, technology_words
from mosim.analysis.unit_filter import UnitFilter
from mosim.language import tr
from mosim.market.auction import Auction

from ...widgets.controls import combo, refill
from ..selection import Selection


def filter_box(every: str, column: str) -> QComboBox:
    """Return a drop-down list as wide as `every`, which will be its first item and let all pass."""
    # Qt allows the width of an X for each letter, which is more than these words need.
    box = combo([every], letters=len(every) - 3)
    box.setAccessibleName(tr("Filter by {column}", column=column.lower()))
    return box


def offer_names(box: QComboBox, every: str, names: list[str], chosen: int | None) -> None:
    """Choose by place and not by text, since a user's name may be any other item's too."""
    refill(box, [every, *names])
    with QSignalBlocker(box):
        box.setCurrentIndex(0 if chosen is None else chosen + 1)


def _companies(auction: Auction) -> list[Company]:
    """Return the groups, and then the agents. One agent under its own name comes only once."""
    units = auction.units
    is_grouped = units.group != units.agent
    split_agents = set(units.agent[is_grouped].tolist())
    groups = set(units.group[is_grouped].tolist()) | (split_agents & set(units.group.tolist()))
    agents = set(units.agent.tolist())
    return [
        *(Company(name, is_group=True) for name in sorted(groups, key=str.casefold)),
        *(Company(name, is_group=False) for name in sorted(agents, key=str.casefold)),
    ]


class FilterBoxes:
    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self._companies: list[Company] = []
        self.company = filter_box(tr("All companies"), tr("Company"))
        self.technology = filter_box(tr("All technologies"), tr("Technology"))
        self.zone = filter_box(tr("All zones"), tr("Zone"))
        self.conditioned = QCheckBox(tr("With conditions"))

        self.company.currentIndexChanged.connect(
            lambda index: selection.narrow(company=self._companies[index - 1] if index else None)
        )
        self.technology.currentIndexChanged.connect(
            lambda index: selection.narrow(technology=self.technology.currentText() if index else "")
        )
        self.zone.currentIndexChanged.connect(
            lambda index: selection.narrow(zone=self.zone.currentText() if index else "")
        )
        self.conditioned.clicked.connect(lambda checked: selection.narrow(with_conditions=checked))

    def offer(self, auction: Auction) -> None:
        """List what an auction has, and show the selection's filter."""
        wanted = self._selection.filter.within(auction)
        self._offer_companies(auction, wanted.company)
        self._offer_technologies(auction, wanted)
        zones = list(auction.zones)
        offer_names(self.zone, tr("All zones"), zones, zones.index(wanted.zone) if wanted.zone else None)
        self.conditioned.setChecked(wanted.with_conditions)

    def _offer_companies(self, auction: Auction, chosen: Company | None) -> None:
        self._companies = _companies(auction)
        groups = {company.name for company in self._companies if company.is_group}
        names = [
            tr("{name} (agent)", name=company.name)
            if not company.is_group and company.name in groups
            else company.name
            for company in self._companies
        ]
        if chosen and chosen.name not in groups:
            chosen = replace(chosen, is_group=False)
        place = self._companies.index(chosen) if chosen else None
        offer_names(self.company, tr("All companies"), names, place)

    def _offer_technologies(self, auction: Auction, wanted: UnitFilter) -> None:
        """Offer only those of the company, so that no choice leads to an empty list."""
        names = {wanted.technology} - {""}
        if has_technologies(auction.units):
            names.update(technology_words(auction.units)[replace(wanted, technology="").units(auction)])
        listed = sorted(names, key=str.casefold)
        place = listed.index(wanted.technology) if wanted.technology else None
        offer_names(self.technology, tr("All technologies"), listed, place)
