"""The rows of the table of company groups. They keep what is typed until the user presses OK."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from mosim.analysis.agent_groups import agent_groups
from mosim.analysis.companies import AGENT, GROUP
from mosim.analysis.tables import Field
from mosim.arrays import Ints, objects
from mosim.faults import listed
from mosim.files.layout.naming import column_named, description_named
from mosim.language import N_, tr
from mosim.market.auction import Auction
from mosim.market.schema import UNITS
from mosim.sheets.cells import CellError, as_name, folded, is_error_text

from ..tables.fields_model import FieldsModel
from ..tables.model import DISPLAY, EDIT, TOOLTIP, AnyIndex
from ..tables.pasting import Paste
from ..widgets.controls import tooltip

AGENT_COLUMN = 0
GROUP_COLUMN = 3
_MOST_NAMED = 20
_ROOM_FOR_A_GROUP = "n" * 26


def _agents_and_groups(cells: list[list[str]]) -> list[tuple[str, str]]:
    """Return the pairs in a pasted table. Without headers it has two columns, or this table's own four."""
    width = len(cells[0])
    agent = next((at for at, cell in enumerate(cells[0]) if _is_agent_header(cell)), None)
    group = next((at for at, cell in enumerate(cells[0]) if _is_group_header(cell)), None)
    if agent is not None and group is not None:
        cells = cells[1:]
    elif width in (2, GROUP_COLUMN + 1):
        agent, group = 0, width - 1
    else:
        raise CellError(
            tr("Nothing was pasted. Copy two columns: the agents, and their company groups beside them.")
        )
    return [(as_name(row[agent]), row[group]) for row in cells if as_name(row[agent])]


def _is_agent_header(cell: str) -> bool:
    named = column_named(UNITS, cell)
    return named is not None and named.column.key == "agent" and not named.is_loose


def _is_group_header(cell: str) -> bool:
    column = description_named(UNITS, cell)
    return column.key == "company_group" if column else folded(cell) in ("group", "grupo")


class GroupsModel(FieldsModel):
    is_editable = True

    def __init__(self, auction: Auction) -> None:
        super().__init__()
        self._found = agent_groups(auction)
        self._before = dict(zip(self._found.agents, self._found.groups, strict=True))
        self._typed: dict[str, str] = {}
        self._undo_steps: list[dict[str, str]] = []
        self._sought = ""
        self.show(self._fields())

    @property
    def changes(self) -> dict[str, str]:
        """The new group of each agent whose group has changed."""
        return {agent: group for agent, group in self._typed.items() if (group,) != self._before.get(agent)}

    def _groups(self, agent: str) -> tuple[str, ...]:
        return (self._typed[agent],) if agent in self._typed else self._before[agent]

    def _group_text(self, agent: str) -> str:
        groups = self._groups(agent)
        if len(groups) == 1:
            return groups[0]
        return tr("Several: {groups}", groups="; ".join(group or agent for group in groups))

    def _fields(self) -> list[Field]:
        found = self._found
        return [
            Field(AGENT, objects(found.agents)),
            Field(N_("Units"), found.units, decimals=0),
            Field(N_("Energy in its bids"), found.energy, "MWh", 0),
            Field(GROUP, objects(map(self._group_text, found.agents))),
        ]

    def narrow(self, sought: str) -> None:
        """Show only the rows whose agent or group has this text."""
        self._sought = folded(sought)
        self.rearrange()

    def arrange(self) -> None:
        super().arrange()
        if self._sought:
            texts = zip(self.fields[AGENT_COLUMN].values, self.fields[GROUP_COLUMN].values, strict=True)
            matches = np.array(
                [any(self._sought in folded(text) for text in row) for row in texts], dtype=bool
            )
            self.order = self.order[matches[self.order]]

    def _agent_at(self, row: int) -> str:
        return self._found.agents[int(self.order[row])]

    def wide_texts(self, column: int) -> list[str]:
        """Even a blank column of groups has room for a name."""
        return [_ROOM_FOR_A_GROUP] if column == GROUP_COLUMN else super().wide_texts(column)

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() == GROUP_COLUMN else flags

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        if role == TOOLTIP and index.column() in (AGENT_COLUMN, GROUP_COLUMN):
            return tooltip(super().data(index))
        return super().data(index, DISPLAY if role == EDIT else role)

    def placed(self, paste: Paste) -> Paste:
        if len(paste.columns) > 1:
            return self._by_agent(_agents_and_groups(paste.cells))
        if list(paste.columns) != [GROUP_COLUMN]:
            raise CellError(tr("Only the column {column} can be changed here.", column=tr(GROUP)))
        return super().placed(paste)

    def _by_agent(self, pairs: list[tuple[str, str]]) -> Paste:
        """Send each group to its agent's row. Capitals, accents and punctuation need not agree."""
        row_of = {self._agent_at(row): row for row in range(len(self.order))}
        alike = defaultdict(list)
        for agent, row in row_of.items():
            alike[folded(agent)].append(row)
        group_of: dict[int, str] = {}
        unknown = []
        for agent, group in pairs:
            rows = [row_of[agent]] if agent in row_of else alike[folded(agent)]
            if len(rows) != 1:
                unknown.append(f"'{agent}'")
            elif group_of.setdefault(rows[0], group) != group:
                raise CellError(tr("Nothing was pasted: the clipboard has {name} twice.", name=f"'{agent}'"))
        if not group_of:
            raise CellError(tr("Nothing was pasted: the clipboard names no agent of this market."))
        question = ""
        if unknown:
            question = tr(
                "These agents were not found: {agents}. Paste the groups of the others?",
                agents=listed(dict.fromkeys(unknown), _MOST_NAMED),
            )
        cells = [[group] for group in group_of.values()]
        return Paste(cells, np.array(list(group_of)), [GROUP_COLUMN], question=question, is_elsewhere=True)

    def write(self, label: str, rows: Ints, columns: list[int], cells: list[list[object]]) -> None:
        if GROUP_COLUMN not in columns:
            return
        agents = map(self._agent_at, rows.tolist())
        typed = dict(zip(agents, map(as_name, cells[columns.index(GROUP_COLUMN)]), strict=True))
        # The words for an agent in several groups are no group's name, wherever they are copied to.
        no_names = {self._group_text(agent) for agent in self._before if len(self._groups(agent)) > 1}

        self.set_groups(
            {
                agent: self._as_already_spelt(group, apart_from=typed)
                for agent, group in typed.items()
                if group not in no_names and not is_error_text(group)
            }
        )

    def _as_already_spelt(self, group: str, apart_from: Mapping[str, str]) -> str:
        """Take "endesa" for Endesa, since two groups that differ only so are never meant."""
        others = (agent for agent in self._before if agent not in apart_from)
        spellings = {name.casefold(): name for agent in others for name in self._groups(agent)}
        return spellings.get(group.casefold(), group)

    def set_groups(self, group_of: Mapping[str, str]) -> None:
        """Type these agents' groups, as one step of `undo`."""
        self._undo_steps.append(self._typed)
        self._show_typed({**self._typed, **group_of})

    def undo(self) -> None:
        if self._undo_steps:
            self._show_typed(self._undo_steps.pop())

    def _show_typed(self, typed: dict[str, str]) -> None:
        """Rows stay where they are, as in Excel, even if they no longer fit the sorting or the filter."""
        self._typed = typed
        self.fields = self._fields()
        self.repaint()
