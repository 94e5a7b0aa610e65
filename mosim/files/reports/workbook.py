"""Export a result as a workbook."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...analysis import designs, duality, tables
from ...analysis.conditions import condition_table
from ...analysis.orders import order_table
from ...analysis.summary import KeyFigure, summary
from ...arrays import WH
from ...faults import refusal
from ...language import N_, tr
from ...market.settings import SETTINGS
from ...progress import Progress, unwatched
from ...result import Result
from ..disk import is_same_file
from ..formats.xlsx_writer import TITLE_COLOUR, Excel, Worksheet, new_workbook
from . import charts
from .sheets import number_format, write_fields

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
    sheets = {
        N_("Prices"): tables.period_table(result),
        N_("Schedule"): tables.schedule_table(result),
        N_("Blocks"): tables.block_table(result)
        + (duality.benefit_table(result)[-2:-1] if result.outcome.optimum else []),
        N_("Units"): tables.unit_table(result),
        N_("Agents"): tables.agent_table(result),
        N_("Technologies"): tables.technology_table(result),
        N_("Conditions"): condition_table(result),
        N_("Settlement"): designs.settlement_table(result),
        **_sheets_of_this_book(result),
    }
    figures = summary(result)
    if result.auction.network.links:
        at = [figure.title for figure in figures].index(tr("Welfare")) + 1
        figures.insert(at, _congestion_cost(result, progress))
    with new_workbook(path, tr("Results of {book}", book=result.book.title)) as excel:
        front = _write_summary(excel, result, figures)
        for index, (name, fields) in enumerate(sheets.items()):
            write_fields(excel, name, fields, progress, index / (len(sheets) + 3))
        _write_settings(excel, result)
        drawn = [
            charts.price_chart(
                excel, N_("Prices"), sheets[N_("Prices")], range(1, 1 + len(result.auction.zones))
            )
        ]
        if len(sheets[N_("Technologies")]) > 1:
            drawn.append(charts.technology_chart(excel, N_("Technologies"), sheets[N_("Technologies")]))
        drawn.append(charts.revenue_chart(excel, N_("Agents"), sheets[N_("Agents")]))
        for index, chart in enumerate(drawn):
            front.insert_chart(3, 4, chart, {"y_offset": 330 * index, "object_position": 3})
        progress(tr("Writing the file"), 0.8)


def _congestion_cost(result: Result, progress: Progress) -> KeyFigure:
    optimum = result.outcome.optimum
    if optimum and not optimum.is_proved:
        return KeyFigure(tr("Congestion cost"), tr("needs a proved result"))
    return KeyFigure(tr("Congestion cost"), designs.congestion_cost(result, progress), "EUR")


def _sheets_of_this_book(result: Result) -> dict[str, list[tables.Field]]:
    auction, sheets = result.auction, {}
    if auction.network.links:
        sheets[N_("Links")] = designs.link_table(result)
    if auction.network.neighbours:
        sheets[N_("Borders")] = designs.border_table(result)
    if len(auction.orders):
        sheets[N_("Block orders")] = order_table(result)
    if len(auction.contracts):
        sheets |= {
            N_("Contracts"): designs.contract_table(result),
            N_("Positions"): designs.position_table(result),
        }
    if result.outcome.optimum:
        sheets |= {
            N_("Primal and dual"): duality.objective_table(result),
            N_("Shadow prices"): duality.shadow_price_table(result),
            N_("Uncovered losses"): duality.loss_table(result),
        }
    return sheets


def _write_summary(excel: Excel, result: Result, figures: list[KeyFigure]) -> Worksheet:
    sheet, settings = excel.add_sheet(tr("Summary")), result.settings
    sheet.hide_gridlines(2)
    sheet.set_portrait()
    for column, width in enumerate((34, 20, 11, 3)):
        sheet.set_column(column, column, width)
    excel.write(
        sheet, 0, 0, result.book.title, excel.format(bold=True, font_size=16, font_color=TITLE_COLOUR)
    )
    about = [
        str(settings.date or ""),
        tr("{rules} rules", rules=tr(settings.rules)),
        tr("{rule} price", rule=tr(settings.price_rule)),
        tr("{settlement} settlement", settlement=tr(settings.settlement)),
    ]
    excel.write(sheet, 1, 0, ", ".join(filter(None, about)), excel.format(font_color="#595959"))
    for column, (title, align) in enumerate(
        ((tr("The day"), "left"), (tr("Value"), "right"), (tr("Unit"), "left"))
    ):
        excel.write(sheet, 3, column, title, excel.header_format(align))
    for row, figure in enumerate(figures, start=4):
        excel.write(sheet, row, 0, figure.label)
        excel.write(
            sheet,
            row,
            1,
            figure.value if isinstance(figure.value, str) else round(figure.value, 6),
            excel.format(num_format=number_format(figure.decimals), align="right"),
        )
        excel.write(sheet, row, 2, figure.measure, excel.format(indent=1))
    for row, (remark, colour) in enumerate(_remarks(result), start=5 + len(figures)):
        style = excel.format(text_wrap=True, valign="top", font_color=colour)
        sheet.merge_range(row, 0, row, 2, "", style)
        sheet.set_row(row, 15 * (len(remark) // 62 + 1) + 4)
        excel.write(sheet, row, 0, remark, style)
    return sheet


def _remarks(result: Result) -> Iterator[tuple[str, str]]:
    for finding in result.findings:
        yield tr("Audit: {finding}", finding=finding), "#C00000"
    for note in result.settings.notes:
        yield note, "#595959"
    if result.warnings:
        yield (
            tr("Warnings: {count:,}. They are listed under Settings.", count=len(result.warnings)),
            "#595959",
        )


def _write_settings(excel: Excel, result: Result) -> None:
    settings, search = replace(result.settings, energy_lot=result.settings.lot / WH), result.outcome.search
    rows = [
        (tr(setting.title), tr(value) if setting.choices and isinstance(value, str) else value)
        for setting in SETTINGS
        for value in [getattr(settings, setting.key)]
    ]
    rows += [
        (tr("Periods"), result.auction.periods),
        (tr("Input"), result.book.path.name if result.book.path else ""),
    ]
    if search:
        rows.append((tr("Search"), tr(_ENDINGS[search.ended], count=search.combinations)))
    rows += [(tr("Warning"), str(warning)) for warning in result.warnings]
    sheet = excel.add_sheet(tr("Settings"), len(rows))
    sheet.freeze_panes(1, 0)
    for column, (title, width) in enumerate(((tr("Setting"), 26), (tr("Value"), 110))):
        sheet.set_column(column, column, width, excel.format(align="left", valign="top", text_wrap=True))
        excel.write(sheet, 0, column, title, excel.header_format("left"))
        for row, cells in enumerate(rows, start=1):
            excel.write(sheet, row, column, cells[column])
