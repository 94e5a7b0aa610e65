"""The line that says, beside any view of groups, that they are a guess."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from mosim.analysis.companies import groups_note
from mosim.language import tr
from mosim.market.groups import GUESS

from .context import MarketContext
from .groups_dialog import edit_groups


class GroupsNote(QLabel):
    """It hides itself while there is nothing to say. Its link opens the table of groups."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._document = context.document
        self._is_wanted = True
        self.setObjectName("muted")
        self.setWordWrap(True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.linkActivated.connect(lambda: edit_groups(context))
        self._document.changed.connect(self._follow)
        self._follow()

    def set_wanted(self, is_wanted: bool) -> None:
        """For a view that shows groups only at times."""
        self._is_wanted = is_wanted
        self._follow()

    def line_width(self) -> int:
        """Return how wide the note is on one line, whether or not there is one now."""
        return self.fontMetrics().horizontalAdvance(f"{tr(GUESS)} {tr('Check them')}")

    def _follow(self) -> None:
        note = groups_note(self._document.book) if self._is_wanted else ""
        self.setText(f"{escape(note)} <a href='groups'>{escape(tr('Check them'))}</a>" if note else "")
        # Shown before it has a parent, it would be a window of its own. It then comes up with its parent.
        if self.parentWidget() or not note:
            self.setVisible(bool(note))
