"""The last sheet of a result's workbook: the settings, how the search ended, and the warnings."""

from dataclasses import replace
from pathlib import Path

from ...arrays import WH
from ...language import N_, tr
from ...market.setting_words import choice_title
from ...market.settings import SETTINGS
from ...result import Result
from ..formats.xlsx_writer import Excel
from . import paper
from .measuring import PADDING, line_count
from .sheets import fit_row

_WIDTHS = {N_("Setting"): 230, N_("Value"): 440, N_("Meaning"): 340}
"""In pixels."""

_READINGS = {
    "step": N_("A ramp limits the change of energy between periods"),
    "power line": N_("A ramp limits the change of power within each period"),
    "whole": N_("An indivisible block is accepted whole or not at all"),
    "priority at zero": N_("An indivisible block only goes first at a price of zero"),
}
"""The ramp rules, and the meanings of Indivisible."""

_SEARCH_ENDINGS = {
    "zero": N_("No withdrawn unit would cover its terms at the final prices."),
    "exhausted": N_("It looked for a fairer choice of units to withdraw, until none was left to try."),
    "iterations": N_("It looked for a fairer choice of units to withdraw, until its limit of attempts."),
    "time": N_("It looked for a fairer choice of units to withdraw, and was stopped early."),
}

_Row = tuple[str, object, str]


def write_settings(excel: Excel, result: Result, source: Path | None) -> None:
    rows = [*_settings_rows(result), *_clearing_rows(result, source)]
    heading = f"{tr('Settings')}: {tr('how the auction was run')}"
    sheet = paper.add_report_sheet(excel, tr("Settings"), heading, len(rows))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    paper.fit_columns(sheet, list(_WIDTHS.values()))
    style = excel.format(align="left", indent=1, valign="top", text_wrap=True)
    for column, (title, width) in enumerate(_WIDTHS.items()):
        sheet.set_column_pixels(column, column, width, style)
        excel.write(sheet, 0, column, tr(title), excel.header_format("left", indent=1))
        for row, cells in enumerate(rows, start=1):
            excel.write(sheet, row, column, cells[column])
    # The indent takes about as much again as the padding.
    rooms = [width - 2 * PADDING for width in _WIDTHS.values()]
    for row, cells in enumerate(rows, start=1):
        fit_row(sheet, row, max(map(line_count, map(str, cells), rooms)))


def _settings_rows(result: Result) -> list[_Row]:
    """Return each setting as it applied, but for those that are blank or could have no effect."""
    settings = replace(result.settings, energy_lot=result.settings.lot / WH)
    repairs = settings.rule_set.repairs
    matters = {
        "ramp_rule": repairs and result.auction.units.has_ramp.any(),
        "indivisibility": repairs and result.auction.blocks.indivisible.any(),
    }
    rows: list[_Row] = []
    for setting in SETTINGS:
        value = getattr(settings, setting.key)
        if value not in (None, "") and matters.get(setting.key, True):
            is_choice = setting.choices and isinstance(value, str)
            meaning = _meaning(value) if is_choice else ""
            rows.append((tr(setting.title), tr(value) if is_choice else value, meaning))
    return rows


def _meaning(choice: str) -> str:
    return tr(_READINGS[choice]) if choice in _READINGS else choice_title(choice)


def _clearing_rows(result: Result, source: Path | None) -> list[_Row]:
    rows: list[_Row] = [(tr("Periods"), result.auction.periods, "")]
    if source:
        rows.append((tr("Input"), source.name, ""))
    search = result.outcome.search
    # With nobody withdrawn there was nothing to search for.
    if search and result.outcome.withdrawn.any():
        rows.append((tr("Search"), tr(_SEARCH_ENDINGS[search.ended]), ""))
        if search.combinations:
            rows.append((tr("Choices tried"), search.combinations, ""))
    return rows + [(tr("Warning"), str(warning), "") for warning in result.warnings]
