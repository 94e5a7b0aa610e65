"""Results and faults as text for a terminal."""

import json
import math
from collections.abc import Iterable, Sequence
from typing import Any

import click

from ..analysis.score import Remedy, Score
from ..analysis.summary import summary
from ..analysis.tables import Field, period_table
from ..faults import Fault
from ..language import tr
from ..result import Result

_WARNINGS_SHOWN = 5


def fault_line(fault: Fault) -> str:
    return tr("error: {fault}" if fault.is_error else "warning: {fault}", fault=fault)


def print_faults(faults: Iterable[Fault]) -> None:
    for fault in faults:
        click.echo(fault_line(fault), err=True)


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(tr("note: {note}", note=note), err=True)


def print_json(figures: object) -> None:
    """NaN is not JSON, so a missing figure must have become None by now."""
    click.echo(json.dumps(figures, allow_nan=False))


def print_remarks(result: Result) -> None:
    """Print the book's notes, the warnings and the audit's findings, on standard error."""
    print_notes(result.settings.notes)
    # Only warnings about cells are cut short. Those of the clearing itself have no cell, and all are shown.
    in_cells = [fault for fault in result.warnings if fault.place.cell and not fault.is_prominent]
    hidden = set(in_cells[_WARNINGS_SHOWN:])
    prominent_first = sorted(result.warnings, key=lambda fault: not fault.is_prominent)
    lines = [fault_line(fault) for fault in prominent_first if fault not in hidden]
    if hidden:
        lines.append(tr("warning: {count:,} more. 'mosim check' lists them all.", count=len(hidden)))
    lines += [tr("audit {finding}", finding=fault_line(finding)) for finding in result.findings]
    for line in lines:
        click.echo(line, err=True)


def print_result(result: Result) -> None:
    click.echo(
        tr(
            "{book}: {rules} rules, {price_rule} price\n",
            book=result.book.title,
            rules=tr(result.settings.rules),
            price_rule=tr(result.settings.price_rule),
        )
    )
    # The table's first columns: the period, each zone's price, and the energy.
    print_fields(period_table(result)[: len(result.auction.zones) + 2])
    figures = summary(result)
    width = max(len(figure.label) for figure in figures)
    click.echo("\n" + "\n".join(f"{figure.label:<{width}}  {figure}" for figure in figures))


def score_lines(score: Score) -> list[str]:
    """Return a real day's score, and the option that mends each cause of a miss."""
    options = {
        Remedy.RULES: ("--rules", score.official.rules),
        Remedy.PRICE_RULE: ("--price-rule", score.official.price_rule_in_force),
        Remedy.NEIGHBOUR_PRICES: ("--neighbour-prices", "FILE"),
    }
    lines = [str(score)]
    if wanted := [" ".join(options[remedy]) for remedy in score.remedies if remedy in options]:
        lines.append(tr("Clear it again with {options}", options=" ".join(wanted)))
    if Remedy.NEIGHBOUR_PRICES in score.remedies:
        lines.append(tr("FILE has France's prices, in the columns Date, Period and Price."))
    if Remedy.SEARCH_ON in score.remedies:
        lines.append(tr("To let the search finish, raise --time-limit or --search-iterations."))
    return lines


def print_fields(fields: Sequence[Field]) -> None:
    """Print a table, with each column aligned to the right."""
    columns = []
    for field in fields:
        cells = [field.header, *(_cell_text(field, value) for value in field.values.tolist())]
        width = max(map(len, cells))
        columns.append([cell.rjust(width) for cell in cells])
    click.echo("\n".join("  ".join(row) for row in zip(*columns, strict=True)))


def _cell_text(field: Field, value: Any) -> str:
    if field.decimals is None:
        return str(value)
    return "-" if math.isnan(value) else field.text(value)
