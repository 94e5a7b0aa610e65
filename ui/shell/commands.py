"""The commands that several workspaces share. Each has one action, and the workspace in front answers it."""

from collections.abc import Callable, Mapping
from enum import Enum

from mosim.language import N_


class Command(Enum):
    """Each has its English text in the menu, and its keys."""

    SAVE = N_("&Save"), "Ctrl+S"
    SAVE_AS = N_("Save &as…"), "Ctrl+Shift+S", "F12"
    EXPORT = N_("&Export results…"), "Ctrl+E"
    UNDO = N_("&Undo"), "Ctrl+Z"
    REDO = N_("&Redo"), "Ctrl+Y", "Ctrl+Shift+Z"
    RUN = N_("&Run auction"), "F5"
    """Work out the results: clear a market or a round, or optimise a study."""
    NEXT_PAGE = N_("Next page"), "Ctrl+PgDown"
    PREVIOUS_PAGE = N_("Previous page"), "Ctrl+PgUp"
    NEXT_TAB = N_("Next tab"), "Ctrl+Tab"
    PREVIOUS_TAB = N_("Previous tab"), "Ctrl+Shift+Tab"
    NEXT_PERIOD = N_("Next hour"), "Alt+Right"
    PREVIOUS_PERIOD = N_("Previous hour"), "Alt+Left"
    FIRST_PROBLEM = N_("Go to the first problem"), "F8"
    SIDEBAR = N_("Go to the sidebar"), "F6"

    def __init__(self, text: str, *keys: str) -> None:
        self.text = text
        self.keys = keys


Handlers = Mapping[Command, Callable[[], object]]
"""What a workspace does for each command. One that it leaves out is greyed."""
