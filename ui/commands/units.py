"""Add, duplicate, rename and remove units and agents."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from mosim.language import N_, tr
from mosim.market import edits
from mosim.market.book import Book
from mosim.sheets.cells import as_name

from .. import dialogs
from ..desk import Desk


def _first(chosen: str, names: list[str]) -> list[str]:
    return sorted(set(names) - {""}, key=lambda name: (name != chosen, name))


class UnitCommands:
    def __init__(self, window: QWidget, desk: Desk) -> None:
        self._window, self._document, self._selection, self._said = (
            window,
            desk.document,
            desk.selection,
            desk.said,
        )

    def _names(self, what: str) -> list[str]:
        units = self._document.book.auction.units
        return _first(
            getattr(self._selection, what), (units.name if what == "unit" else units.agent).tolist()
        )

    def add(self, what: str) -> None:
        book = self._document.book
        agents = ["", *self._names("agent")] if not self._selection.agent else self._names("agent")
        fields: dict[str, str | list[str] | tuple[str, ...]] = {
            **({N_("Unit"): "", N_("Agent"): agents} if what == "unit" else {"Agent": "", "Unit": ""}),
            N_("Side"): (tr("sell"), tr("buy")),
            N_("Zone"): _first(self._selection.zone, list(book.auction.zones)),
            N_("Technology"): ["", *_first("", book.auction.units.technology.tolist())],
        }
        about = (
            tr("Then type its bids under Bids.") if what == "unit" else tr("An agent begins with one unit.")
        )
        if answers := dialogs.fill_in(
            self._window,
            tr("Add a unit" if what == "unit" else "Add an agent"),
            about,
            {tr(title): offered for title, offered in fields.items()},
        ):
            given = {title.lower(): as_name(answer) for title, answer in zip(fields, answers, strict=True)}
            given["side"] = "sell" if given["side"] == tr("sell") else "buy"
            name = given.pop("unit") or given["agent"] * (what == "agent")
            self._document.edit(tr("Add {name}", name=name), edits.with_unit_added(book, name, **given))
            self._selection.choose(unit=name, agent=given["agent"] or name, block=None)

    def _with_new_name(
        self, title: str, label: str, what: str, about: str, edit: Callable[[Book, str, str], Book]
    ) -> None:
        names = tuple(self._names(what))
        if not names:
            self._said.emit(tr("There is no unit yet." if what == "unit" else "There is no agent yet."))
        elif answers := dialogs.fill_in(
            self._window, title, about, {tr(what.capitalize()): names, tr("New name"): ""}
        ):
            old, new = answers[0], as_name(answers[1])
            self._document.edit(tr(label, name=old), edit(self._document.book, old, new))
            self._selection.choose(**{"unit": "", "block": None, what: new})

    def duplicate(self, what: str) -> None:
        edit = edits.with_unit_duplicated if what == "unit" else edits.with_agent_duplicated
        self._with_new_name(
            tr("Duplicate unit" if what == "unit" else "Duplicate agent"),
            N_("Duplicate {name}"),
            what,
            tr("The copy has the same bids and conditions."),
            edit,
        )

    def rename(self, what: str) -> None:
        edit = edits.with_unit_renamed if what == "unit" else edits.with_agent_renamed
        self._with_new_name(
            tr("Rename unit" if what == "unit" else "Rename agent"),
            N_("Rename {name}"),
            what,
            tr("The name changes in every sheet."),
            edit,
        )

    def remove(self, what: str) -> None:
        names, about = (
            tuple(self._names(what)),
            tr("Its bids, orders and contracts go too. Undo brings them back."),
        )
        if not names:
            self._said.emit(tr("There is no unit yet." if what == "unit" else "There is no agent yet."))
        elif answers := dialogs.fill_in(
            self._window,
            tr("Remove unit" if what == "unit" else "Remove agent"),
            about,
            {tr(what.capitalize()): names},
        ):
            book = self._document.book
            gone = answers if what == "unit" else edits.units_of(book, answers[0])
            self._document.edit(tr("Remove {name}", name=answers[0]), edits.without_units(book, gone))
