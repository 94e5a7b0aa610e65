"""Add the presentation and the handout to a window."""

from functools import partial

from mosim.files.disk import write_whole
from mosim.language import N_, tr
from mosim.result import Result

from ..market.searching import clear_in_time
from ..market.workspace import MarketWorkspace
from ..shell.export_offer import offer_to_open
from ..shell.window import Window
from ..widgets import dialogs
from .handout import handout
from .presentation import Presentation


def install_lecture(window: Window, market: MarketWorkspace) -> None:
    """It presents the workspaces that the window has by now."""
    presentation = Presentation(window, market)
    window.menus.screens.insert(presentation.action)
    save = market.new_action(N_("Save a &handout as PDF…"), partial(_save_handout, market))
    window.menus.printing.insert(save)
    window.add_plug_in(presentation)


def _save_handout(market: MarketWorkspace) -> None:
    """A result that is out of date is cleared again first, so that the file matches the book."""
    context = market.context
    shell = context.shell
    state = context.document.state
    context.clearing.refuse_known_errors()
    known = context.clearing.final_result
    suggested = market.files.suggested_path(".pdf")
    path = dialogs.file_to_write(shell.window, tr("Save a handout"), suggested, "PDF")
    if path is None:
        return

    def write(result: Result) -> None:
        # Charts are widgets, so they are drawn here, in the window's thread.
        data = handout(context, result)
        shell.files.queue(lambda _: write_whole(path, data), lambda _: offer_to_open(shell, path))

    shell.files.queue(lambda progress: known or clear_in_time(state.book_with_what_if(), progress), write)
