"""The rows of the table of company groups. They keep what is typed until the user presses OK."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from mosim.analysis.agent_groups import agent_groups
from mosim.analysis.companies import AGENT, GROUP
from mosim.analysis.tables import Field
from mosim.arrays import Ints, objects
from mosim.language import N_, tr
from mosim.market.auction import Auction
from mosim.sheets.cells import CellError, as_name, folded, is_error_text

from ..tables.fields_model import FieldsModel
from ..tables.model import DISPLAY, EDIT, TOOLTIP, AnyIndex
from ..tables.pasting import Paste
from ..widgets.controls import tooltip

AGENT_COLUMN = 0
GROUP_COLUMN = 3
_ROOM_FOR_A_GROUP = "n" * 26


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
        if list(paste.columns) != [GROUP_COLUMN]:
            raise CellError(tr("Only the column {column} can be changed here.", column=tr(GROUP)))
        return super().placed(paste)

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
