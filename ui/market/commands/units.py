"""Add, duplicate, rename and remove units and agents."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from mosim.language import N_, tr
from mosim.market import edits
from mosim.market.book import Book
from mosim.sheets.cells import as_name

from ...widgets import dialogs
from ..context import MarketContext

_SAME_BIDS = N_("The copy has the same bids and conditions.")
_EVERY_SHEET = N_("The name changes in every sheet.")


class _Candidates(NamedTuple):
    """The units, or the agents, among which a form lets the user choose."""

    label: str
    names: tuple[str, ...]
    if_none: str
    """What to say if there is none."""


def _chosen_first(chosen: str, names: Iterable[str]) -> list[str]:
    return sorted(set(names) - {""}, key=lambda name: (name != chosen, name))


class UnitCommands:
    def __init__(self, context: MarketContext) -> None:
        self._shell = context.shell
        self._document = context.document
        self._selection = context.selection

    def _units(self) -> _Candidates:
        names = _chosen_first(self._selection.unit, self._document.book.auction.units.name.tolist())
        return _Candidates(tr("Unit"), tuple(names), tr("There is no unit yet."))

    def _agents(self) -> _Candidates:
        names = _chosen_first(self._selection.agent, self._document.book.auction.units.agent.tolist())
        return _Candidates(tr("Agent"), tuple(names), tr("There is no agent yet."))

    def add_unit(self) -> None:
        agents = list(self._agents().names)
        if not self._selection.agent:
            agents.insert(0, "")
        fields = {tr("Unit"): "", tr("Agent"): agents}
        if answers := self._ask_to_add(tr("Add a unit"), tr("Then type its bids under Bids."), fields):
            unit, agent, *details = answers
            self._add(unit, agent, *details)

    def add_agent(self) -> None:
        fields = {tr("Agent"): "", tr("Unit"): ""}
        if answers := self._ask_to_add(tr("Add an agent"), tr("An agent begins with one unit."), fields):
            agent, unit, *details = answers
            self._add(unit or agent, agent, *details)

    def _ask_to_add(self, title: str, about: str, name_fields: dialogs.FormFields) -> list[str]:
        """Return the two names, the side, the zone and the technology, or nothing after Cancel."""
        auction = self._document.book.auction
        fields = {
            **name_fields,
            tr("Side"): (tr("sell"), tr("buy")),
            tr("Zone"): _chosen_first(self._selection.zone, auction.zones),
            tr("Technology"): ["", *_chosen_first("", auction.units.technology.tolist())],
        }
        answers = dialogs.fill_in(self._shell.window, title, about, fields)
        return [as_name(answer) for answer in answers or ()]

    def _add(self, unit: str, agent: str, side: str, zone: str, technology: str) -> None:
        side = "sell" if side == tr("sell") else "buy"
        book = edits.with_unit_added(
            self._document.book, unit, agent=agent, side=side, zone=zone, technology=technology
        )
        self._document.edit(tr("Add {name}", name=unit), book)
        self._selection.choose(unit=unit, agent=agent or unit, block=None)

    def duplicate_unit(self) -> None:
        if names := self._ask_new_name(tr("Duplicate unit"), tr(_SAME_BIDS), self._units()):
            self._edit(N_("Duplicate {name}"), edits.with_unit_duplicated, *names)
            self._selection.choose(unit=names[1], block=None)

    def rename_unit(self) -> None:
        if names := self._ask_new_name(tr("Rename unit"), tr(_EVERY_SHEET), self._units()):
            self._edit(N_("Rename {name}"), edits.with_unit_renamed, *names)
            self._selection.choose(unit=names[1], block=None)

    def duplicate_agent(self) -> None:
        if names := self._ask_new_name(tr("Duplicate agent"), tr(_SAME_BIDS), self._agents()):
            self._edit(N_("Duplicate {name}"), edits.with_agent_duplicated, *names)
            self._selection.follow_agent(*names)

    def rename_agent(self) -> None:
        if names := self._ask_new_name(tr("Rename agent"), tr(_EVERY_SHEET), self._agents()):
            self._edit(N_("Rename {name}"), edits.with_agent_renamed, *names)
            self._selection.follow_agent(*names)

    def _ask_new_name(self, title: str, about: str, candidates: _Candidates) -> tuple[str, str] | None:
        """Return the old name and the new one."""
        answers = self._ask_which(title, about, candidates, {tr("New name"): ""})
        return (answers[0], as_name(answers[1])) if answers else None

    def _edit(self, label: str, edit: Callable[[Book, str, str], Book], old: str, new: str) -> None:
        self._document.edit(tr(label, name=old), edit(self._document.book, old, new))

    def remove_unit(self) -> None:
        if (unit := self._ask_to_remove(tr("Remove unit"), self._units())) is not None:
            self._remove(unit, [unit])

    def remove_agent(self) -> None:
        if (agent := self._ask_to_remove(tr("Remove agent"), self._agents())) is not None:
            self._remove(agent, edits.units_of(self._document.book, agent))

    def _ask_to_remove(self, title: str, candidates: _Candidates) -> str | None:
        about = tr("Its bids, orders and contracts go too. Undo brings them back.")
        answers = self._ask_which(title, about, candidates, {})
        return answers[0] if answers else None

    def _remove(self, name: str, units: list[str]) -> None:
        self._document.edit(tr("Remove {name}", name=name), edits.without_units(self._document.book, units))

    def _ask_which(
        self, title: str, about: str, candidates: _Candidates, more_fields: dialogs.FormFields
    ) -> list[str] | None:
        if not candidates.names:
            self._shell.said.emit(candidates.if_none)
            return None
        fields = {candidates.label: candidates.names, **more_fields}
        return dialogs.fill_in(self._shell.window, title, about, fields)
