"""Results and faults as text for a terminal."""

import math
from collections.abc import Sequence

import click

from ..analysis.result import Result
from ..analysis.summary import summary
from ..analysis.tables import Field, period_table
from ..market.faults import Fault

_WARNINGS_SHOWN = 5


def fault_line(fault: Fault) -> str:
    return f"{'error' if fault.is_error else 'warning'}: {fault}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def print_remarks(result: Result) -> None:
    """Print the book's notes, the warnings and the audit's findings, on standard error."""
    lines = [f"note: {note}" for note in result.settings.notes]
    # Those of the clearing itself come last and have no cell. They are never cut.
    in_cells = [
        fault for fault in result.warnings if fault.place.cell and "do not apply" not in fault.message
    ]
    hidden = set(in_cells[_WARNINGS_SHOWN:])
    lines += [fault_line(fault) for fault in result.warnings if fault not in hidden]
    if hidden:
        lines.append(f"warning: {len(hidden):,} more. 'mosim check' lists them all.")
    lines += [f"audit {fault_line(finding)}" for finding in result.findings]
    for line in lines:
        click.echo(line, err=True)


def print_result(result: Result) -> None:
    click.echo(f"{result.book.title}: {result.settings.rules} rules, {result.settings.price_rule} price\n")
    print_fields(period_table(result)[: len(result.auction.zones) + 2])
    figures = summary(result)
    width = max(len(figure.title) for figure in figures)
    click.echo("\n" + "\n".join(f"{figure.title:<{width}}  {figure}" for figure in figures))


def print_fields(fields: Sequence[Field]) -> None:
    columns = []
    for field in fields:
        cells = [
            "-" if math.isnan(value) else f"{value:,.{field.decimals}f}" for value in field.values.tolist()
        ]
        width = max(map(len, [field.header, *cells]))
        columns.append([cell.rjust(width) for cell in (field.header, *cells)])
    click.echo("\n".join("  ".join(row) for row in zip(*columns, strict=True)))
