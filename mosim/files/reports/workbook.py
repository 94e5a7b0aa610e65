"""Export a result as a workbook."""

import os
from dataclasses import replace
from pathlib import Path

from ...analysis import designs, duality, tables
from ...analysis.conditions import condition_table
from ...analysis.orders import order_table
from ...arrays import WH
from ...faults import refusal
from ...language import N_, tr
from ...market.settings import SETTINGS
from ...progress import Progress, unwatched
from ...result import Result
from ..disk import is_same_file
from ..formats.xlsx_writer import Excel, new_workbook
from . import charts
from .sheets import write_fields
from .summary_sheet import key_figures, place_charts, write_summary

# How the search of the Spanish rules ended.
_ENDINGS = {
    "zero": N_("reached a TMI of zero, after {count:,} combinations"),
    "exhausted": N_("tried every combination, after {count:,} combinations"),
    "iterations": N_("stopped at its limit of combinations, after {count:,} combinations"),
    "time": N_("was stopped early, after {count:,} combinations"),
}


def export(result: Result, path: str | os.PathLike[str], *, progress: Progress = unwatched) -> None:
    """Write a result to an .xlsx file, whole or not at all. If it cannot be written, raise `InputError`."""
    path = Path(path)
    if is_same_file(path, result.book.path):
        raise refusal(path, tr("That is the book itself. Give the results another name."))
    sheets = _sheets_of_every_book(result) | _sheets_of_this_book(result)
    figures = key_figures(result, progress)
    with new_workbook(path, tr("Results of {book}", book=result.book.title)) as excel:
        summary = write_summary(excel, result, figures)
        steps = len(sheets) + 3  # Packing the file is the rest of the work.
        for index, (name, fields) in enumerate(sheets.items()):
            write_fields(excel, name, fields, progress, index / steps)
        _write_settings(excel, result)
        place_charts(summary, _charts(excel, result, sheets))
        progress(tr("Writing the file"), 0.8)


def _sheets_of_every_book(result: Result) -> dict[str, list[tables.Field]]:
    blocks = tables.block_table(result)
    if result.outcome.optimum:
        blocks = [*blocks, duality.unit_benefit_field(result)]
    return {
        N_("Prices"): tables.period_table(result),
        N_("Schedule"): tables.schedule_table(result),
        N_("Blocks"): blocks,
        N_("Units"): tables.unit_table(result),
        N_("Agents"): tables.agent_table(result),
        N_("Technologies"): tables.technology_table(result),
        N_("Conditions"): condition_table(result),
        N_("Settlement"): designs.settlement_table(result),
    }


def _sheets_of_this_book(result: Result) -> dict[str, list[tables.Field]]:
    """Return the sheets that are left out where there is nothing to put in them."""
    auction = result.auction
    sheets = {}
    if auction.network.links:
        sheets[N_("Links")] = designs.link_table(result)
    if auction.network.neighbours:
        sheets[N_("Borders")] = designs.border_table(result)
    if len(auction.orders):
        sheets[N_("Block orders")] = order_table(result)
    if len(auction.contracts):
        sheets[N_("Contracts")] = designs.contract_table(result)
        sheets[N_("Positions")] = designs.position_table(result)
    if result.outcome.optimum:
        sheets[N_("Primal and dual")] = duality.objective_table(result)
        sheets[N_("Shadow prices")] = duality.shadow_price_table(result)
        sheets[N_("Uncovered losses")] = duality.loss_table(result)
    return sheets


def _charts(excel: Excel, result: Result, sheets: dict[str, list[tables.Field]]) -> list[charts.ExcelChart]:
    # Both tables begin with the period. Then come the zones' prices, or the technologies.
    price_columns = range(1, 1 + len(result.auction.zones))
    has_technologies = len(sheets["Technologies"]) > 1
    drawn = [charts.price_chart(excel, "Prices", sheets["Prices"], price_columns)]
    if has_technologies:
        drawn.append(charts.technology_chart(excel, "Technologies", sheets["Technologies"]))
    drawn.append(charts.revenue_chart(excel, "Agents", sheets["Agents"]))
    return drawn


def _write_settings(excel: Excel, result: Result) -> None:
    rows = _settings_rows(result)
    sheet = excel.add_sheet(tr("Settings"), len(rows))
    sheet.freeze_panes(1, 0)
    style = excel.format(align="left", valign="top", text_wrap=True)
    for column, (title, width) in enumerate([(tr("Setting"), 26), (tr("Value"), 110)]):
        sheet.set_column(column, column, width, style)
        excel.write(sheet, 0, column, title, excel.header_format("left"))
        for row, cells in enumerate(rows, start=1):
            excel.write(sheet, row, column, cells[column])


def _settings_rows(result: Result) -> list[tuple[str, object]]:
    """Return the name and value of each setting as it applied, and then how the clearing went."""
    settings = replace(result.settings, energy_lot=result.settings.lot / WH)
    rows: list[tuple[str, object]] = []
    for setting in SETTINGS:
        value = getattr(settings, setting.key)
        is_choice = setting.choices and isinstance(value, str)
        rows.append((tr(setting.title), tr(value) if is_choice else value))
    rows.append((tr("Periods"), result.auction.periods))
    rows.append((tr("Input"), result.book.path.name if result.book.path else ""))
    if search := result.outcome.search:
        rows.append((tr("Search"), tr(_ENDINGS[search.ended], count=search.combinations)))
    rows += [(tr("Warning"), str(warning)) for warning in result.warnings]
    return rows
