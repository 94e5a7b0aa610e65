"""The commands. Exit 0 is success, 2 is refused input, and 1 is a failure of mosim's own."""

import io
import json
import sys
from pathlib import Path
from typing import Any

import click

from ..analysis.run import clear as clear_book
from ..clearing.effort import SEARCH_ITERATIONS
from ..files.book_writer import save_book
from ..files.disk import is_same_file
from ..files.loading import read_book
from ..files.report.workbook import export
from ..market.faults import InputError, refusal, refuse_errors
from ..market.settings import SETTING
from ..market.validation import validate
from .printing import counted, fault_line, print_remarks, print_result

_FILE = click.Path(path_type=Path, readable=False)
_neighbour_prices = click.option(
    "--neighbour-prices",
    type=_FILE,
    metavar="FILE",
    help="Date, Period and Price of the fixed exchange's neighbour.",
)


class _Commands(click.Group):
    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Let `mosim BOOK` open the window."""
        if args[0] not in self.commands and (Path(args[0]).suffix or Path(args[0]).exists()):
            return "window", window, args
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo("\n".join(map(fault_line, error.faults)), err=True)
            ctx.exit(2)


@click.group(cls=_Commands, invoke_without_command=True, subcommand_metavar="[BOOK] | COMMAND [ARGS]...")
@click.option("--language", type=click.Choice(["en", "es"]), default="en", help="Only English so far.")
@click.version_option(package_name="mosim")
@click.pass_context
def mosim(ctx: click.Context, language: str) -> None:
    """Simulate the Spanish day-ahead electricity market. With no command, open the window.

    BOOK is a workbook, a CSV of bids, or an OMIE day: a zip, a folder, or its CAB or DET file.
    """
    if language != "en":
        click.echo("warning: This version of mosim speaks English only.", err=True)
    if ctx.invoked_subcommand is None:
        ctx.invoke(window)


@click.command()
@click.argument("book", type=_FILE, required=False)
def window(book: Path | None) -> None:
    """Open the window."""
    from mosim_ui.launch import run

    sys.exit(run(book))


@mosim.command()
@click.argument("book", type=_FILE)
@click.option("--rules", type=click.Choice(SETTING["rules"].choices), help="Instead of the book's rule set.")
@click.option("--price-rule", type=click.Choice(SETTING["price_rule"].choices), help="Instead of the book's.")
@click.option("--settlement", type=click.Choice(SETTING["settlement"].choices), help="Instead of the book's.")
@click.option(
    "--search-iterations",
    type=click.IntRange(min=0),
    default=SEARCH_ITERATIONS,
    show_default=True,
    metavar="N",
    help="Combinations to try after the first valid solution.",
)
@click.option(
    "--time-limit", type=click.FloatRange(min=0), metavar="S", help="Stop searching after S seconds."
)
@_neighbour_prices
@click.option("-o", "--output", type=_FILE, metavar="RESULTS.xlsx", help="Export the results.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
def clear(
    book: Path, neighbour_prices: Path | None, output: Path | None, as_json: bool, **options: Any
) -> None:
    """Clear a book and print its prices."""
    if output and is_same_file(output, neighbour_prices):
        raise refusal(output, "That is the file of neighbour prices. Give the results another name.")
    result = clear_book(read_book(book, neighbour_prices), **options)
    print_remarks(result)
    if output:
        export(result, output)
    if as_json:
        click.echo(json.dumps(result.as_dict(), allow_nan=False))
    else:
        print_result(result)
    sys.exit(0 if result.passed_audit else 1)


@mosim.command()
@click.argument("book", type=_FILE)
def check(book: Path) -> None:
    """List every fault and warning of a book."""
    read = read_book(book)
    faults = validate(read)
    errors = sum(fault.is_error for fault in faults)
    lines = [
        *map(fault_line, faults),
        f"{book.name}: {counted(errors, 'error')}, {counted(len(faults) - errors, 'warning')}.",
    ]
    click.echo("\n".join(lines), err=errors > 0)
    sys.exit(2 if errors else 0)


@mosim.command()
@click.argument("source", type=_FILE, metavar="INPUT")
@click.argument("target", type=_FILE, metavar="BOOK.xlsx")
@_neighbour_prices
def convert(source: Path, target: Path, neighbour_prices: Path | None) -> None:
    """Write any readable input as a workbook to edit."""
    if is_same_file(target, source) or is_same_file(target, neighbour_prices):
        raise refusal(target, "That is the input itself. Give the workbook another name.")
    book = read_book(source, neighbour_prices)
    refuse_errors(validate(book, for_clearing=False))
    save_book(book, target)
    click.echo(
        f"Wrote {target}: {counted(len(book.auction.units), 'unit')}, {counted(len(book.bids), 'bid row')}."
    )


@mosim.command("self-test")
def self_test() -> None:
    """Load a sample, clear it, draw the window and export."""
    from mosim_ui.launch import run_self_test

    sys.exit(run_self_test(click.echo))


def main() -> None:
    # A name that the console's code page lacks must not end in a traceback.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    mosim(prog_name="mosim", windows_expand_args=False)
