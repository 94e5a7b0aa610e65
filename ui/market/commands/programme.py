"""Save the open book's optimisation as a linear programme, for other solvers."""

from mosim.files.disk import write_whole
from mosim.language import tr
from mosim.progress import Progress

from ...widgets import dialogs
from ..context import MarketContext


def save_programme(context: MarketContext) -> None:
    shell = context.shell
    state = context.document.state
    context.clearing.refuse_known_errors()
    path = dialogs.file_to_write(shell.window, tr("Save the model"), shell.folder / "model.lp", tr("LP file"))
    if path is None:
        return

    def write(progress: Progress) -> None:
        # This loads Pyomo, which is slow, so it is left to the worker.
        from mosim.analysis.textbook import lp_file

        progress(tr("Writing the model"), 0)
        write_whole(path, lp_file(state.book_with_what_if()))

    shell.files.queue(write, lambda _: shell.said.emit(tr("Saved {path}", path=path)))
