"""Export the results, of the whole market or of one company."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from mosim.analysis.companies import Company
from mosim.analysis.unfinished import is_finished
from mosim.files.disk import is_same_file, safe_name
from mosim.files.reports.company import export_company_report
from mosim.files.reports.workbook import export_results
from mosim.language import tr
from mosim.market.units import Units
from mosim.progress import Progress
from mosim.result import Result

from ...shell.export_offer import offer_to_open
from ...widgets import dialogs
from ..context import MarketContext
from ..searching import clear_in_time


def export_market(context: MarketContext) -> None:
    context.clearing.refuse_known_errors()
    name = f"{_book_name(context)} {tr('results.xlsx')}"
    _export(context, tr("Export the results"), name, export_results)


def export_company(context: MarketContext, company: Company | None = None) -> None:
    """Without a company, ask for one."""
    context.clearing.refuse_known_errors()
    company = company or _ask_company(context)
    if company:
        name = f"{_book_name(context)} {safe_name(company.name)}.xlsx"
        _export(
            context, tr("Export a company's report"), name, partial(export_company_report, company=company)
        )


def _book_name(context: MarketContext) -> str:
    document = context.document
    return safe_name(document.path.stem if document.path else document.title)


def _companies(units: Units) -> dict[str, Company]:
    """Return the groups and then the agents, by their labels. A group that is one agent alone is left out."""
    pairs = set(zip(units.group, units.agent, strict=True))
    regrouped = {name for group, agent in pairs if group != agent for name in (group, agent)}
    groups = sorted(regrouped.intersection(units.group), key=str.casefold)
    agents = sorted(set(units.agent), key=str.casefold)
    labelled = {tr("{name} (group)", name=name): Company(name, is_group=True) for name in groups}
    return labelled | {name: Company(name, is_group=False) for name in agents}


def _ask_company(context: MarketContext) -> Company | None:
    choices = _companies(context.document.book.auction.units)
    if not choices:
        dialogs.tell(context.shell.window, tr("The book has no companies yet."))
        return None
    # The form opens at its first choice.
    chosen = context.selection.company
    labels = sorted(choices, key=lambda label: (choices[label] != chosen, not chosen or label != chosen.name))
    about = tr("The report has the company's own bids and money, and the market's prices.")
    answers = dialogs.fill_in(
        context.shell.window, tr("Export a company's report"), about, {tr("Company"): tuple(labels)}
    )
    return choices[answers[0]] if answers else None


def _export(context: MarketContext, title: str, suggested: str, write_report: Callable[..., None]) -> None:
    """A result that is out of date is cleared again first, so that the file matches the book."""
    shell = context.shell
    state = context.document.state
    saved_as = context.document.path
    known = context.clearing.final_result
    path = dialogs.file_to_write(shell.window, title, shell.folder / suggested, tr("Workbook"))
    if path is None:
        return
    if objection := _objection(context, path):
        dialogs.tell(shell.window, objection)
        return

    def write(progress: Progress) -> Result:
        result = known or clear_in_time(state.book_with_what_if(), progress)
        write_report(result, path=path, progress=progress, saved_as=saved_as)
        return result

    def tell_written(result: Result) -> None:
        # The whole path could push the caution out of the status bar.
        caution = tr("Exported {path}. Its result is valid, but not proved the best.", path=path.name)
        offer_to_open(shell, path, "" if is_finished(result) else caution)

    shell.files.queue(write, tell_written)


def _objection(context: MarketContext, path: Path) -> str:
    """Return why an export must not take a file's place, if it must not."""
    book = context.document.book
    if is_same_file(path, context.document.path or book.path):
        return tr("That is the book itself. Give the results another name.")
    if is_same_file(path, book.neighbour_file):
        return tr("That is the file of neighbour prices. Give the results another name.")
    return ""
