"""Results and faults as text for a terminal."""

import math
from collections.abc import Sequence

import click

from ..analysis.score import Remedy, Score
from ..analysis.summary import summary
from ..analysis.tables import Field, period_table
from ..faults import Fault
from ..language import tr
from ..market.settings import Settings
from ..result import Result

_WARNINGS_SHOWN = 5


def fault_line(fault: Fault) -> str:
    return tr("error: {fault}" if fault.is_error else "warning: {fault}", fault=fault)


def print_notes(settings: Settings) -> None:
    for note in settings.notes:
        click.echo(tr("note: {note}", note=note), err=True)


def print_remarks(result: Result) -> None:
    """Print the book's notes, the warnings and the audit's findings, on standard error."""
    print_notes(result.settings)
    # Those of the clearing itself come last and have no cell. They are never cut.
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
    columns = []
    for field in fields:
        cells = [
            v if field.decimals is None else "-" if math.isnan(v) else field.text(v)
            for v in field.values.tolist()
        ]
        width = max(map(len, [field.header, *cells]))
        columns.append([cell.rjust(width) for cell in (field.header, *cells)])
    click.echo("\n".join("  ".join(row) for row in zip(*columns, strict=True)))
