"""Export a result as a workbook."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...analysis import designs, duality, tables
from ...analysis.conditions import condition_table
from ...analysis.orders import order_table
from ...analysis.result import Result
from ...analysis.summary import Figure, summary
from ...language import later, tr
from ...market.arrays import WH
from ...market.faults import refusal
from ...market.progress import Progress, unwatched
from ...market.settings import SETTINGS
from ..disk import is_same_file
from ..excel import INK, Excel, Worksheet, new_workbook
from . import charts
from .sheets import number_format, write_fields

_ENDINGS = {
    "zero": later("reached a TMI of zero, after {count:,} combinations"),
    "exhausted": later("tried every combination, after {count:,} combinations"),
    "iterations": later("stopped at its limit of combinations, after {count:,} combinations"),
    "time": later("was stopped early, after {count:,} combinations"),
}


def export(result: Result, path: str | os.PathLike[str], *, progress: Progress = unwatched) -> None:
    """Write a result to an .xlsx file, whole or not at all. If it cannot be written, raise `InputError`."""
    path = Path(path)
    if is_same_file(path, result.book.path):
        raise refusal(path, tr("That is the book itself. Give the results another name."))
    sheets = {
        later("Prices"): tables.period_table(result),
        later("Schedule"): tables.schedule_table(result),
        later("Blocks"): tables.block_table(result)
        + (duality.benefit_table(result)[-2:-1] if result.outcome.optimum else []),
        later("Units"): tables.unit_table(result),
        later("Agents"): tables.agent_table(result),
        later("Technologies"): tables.technology_table(result),
        later("Conditions"): condition_table(result),
        later("Settlement"): designs.settlement_table(result),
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
                excel, later("Prices"), sheets[later("Prices")], range(1, 1 + len(result.auction.zones))
            )
        ]
        if len(sheets[later("Technologies")]) > 1:
            drawn.append(charts.technology_chart(excel, later("Technologies"), sheets[later("Technologies")]))
        drawn.append(charts.revenue_chart(excel, later("Agents"), sheets[later("Agents")]))
        for index, chart in enumerate(drawn):
            front.insert_chart(3, 4, chart, {"y_offset": 330 * index, "object_position": 3})
        progress(tr("Writing the file"), 0.8)


def _congestion_cost(result: Result, progress: Progress) -> Figure:
    optimum = result.outcome.optimum
    if optimum and not optimum.is_proved:
        return Figure(tr("Congestion cost"), tr("needs a proved result"))
    return Figure(tr("Congestion cost"), designs.congestion_cost(result, progress), "EUR")


def _sheets_of_this_book(result: Result) -> dict[str, list[tables.Field]]:
    auction, sheets = result.auction, {}
    if auction.network.links:
        sheets[later("Links")] = designs.link_table(result)
    if auction.network.neighbours:
        sheets[later("Borders")] = designs.border_table(result)
    if len(auction.orders):
        sheets[later("Block orders")] = order_table(result)
    if len(auction.contracts):
        sheets |= {
            later("Contracts"): designs.contract_table(result),
            later("Positions"): designs.position_table(result),
        }
    if result.outcome.optimum:
        sheets |= {
            later("Primal and dual"): duality.objective_table(result),
            later("Shadow prices"): duality.shadow_price_table(result),
            later("Uncovered losses"): duality.loss_table(result),
        }
    return sheets


def _write_summary(excel: Excel, result: Result, figures: list[Figure]) -> Worksheet:
    sheet, settings = excel.add_sheet(tr("Summary")), result.settings
    sheet.hide_gridlines(2)
    sheet.set_portrait()
    for column, width in enumerate((34, 20, 11, 3)):
        sheet.set_column(column, column, width)
    excel.write(sheet, 0, 0, result.book.title, excel.format(bold=True, font_size=16, font_color=INK))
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
