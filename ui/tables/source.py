"""Where a table that is edited gets its sheet and faults, and where its edits go."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import SignalInstance

from mosim.faults import Fault
from mosim.sheets.table import Table

from ..desk import Desk


@dataclass(frozen=True)
class Source:
    opened: SignalInstance
    changed: SignalInstance
    checked: SignalInstance
    faults: Callable[[], list[Fault]]
    table: Callable[[str], Table]
    commit: Callable[[str, Table], None]
    """Makes one undo step, with its label."""


def open_book(desk: Desk) -> Source:
    document = desk.document
    return Source(
        document.opened,
        document.changed,
        desk.auctioneer.checked,
        lambda: desk.auctioneer.faults,
        lambda key: document.book.table(key),
        lambda label, table: document.edit(label, document.book.with_table(table)),
    )
