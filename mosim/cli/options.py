"""Options that several commands share."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import click

from ..clearing.effort import SEARCH_ITERATIONS
from ..faults import InputError
from ..files.book_reader import UnknownLayout
from ..files.layout.flat import FLAT
from ..files.layout.header import read_heading
from ..files.layout.naming import ColumnChoices
from ..files.layout.proposal import likely_columns
from ..files.loading import read_book
from ..language import N_, tr
from ..market.book import Book
from ..market.settings import SETTING
from ..sheets.cells import as_text

FILE = click.Path(path_type=Path, readable=False)
"""Click is not to check a file, since mosim's own refusals say more."""
_GUESSES_SHOWN = 4

Command = TypeVar("Command", bound=Callable[..., Any])

neighbour_prices_option = click.option(
    "--neighbour-prices",
    type=FILE,
    metavar="FILE",
    help=N_("Date, Period and Price of the fixed exchange's neighbour."),
)


def _read_column_choices(
    ctx: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> ColumnChoices:
    headers = {}
    for text in given:
        name, equals, header = text.partition("=")
        if not equals:
            raise click.BadParameter(tr("Write '{text}' as NAME=HEADER, such as Price=Offer.", text=text))
        headers[name.strip()] = header.strip()
    return headers


column_option = click.option(
    "--column",
    "columns",
    multiple=True,
    callback=_read_column_choices,
    metavar="NAME=HEADER",
    help=N_("Which of the file's columns is one of mosim's, by its header or letter. Repeat it for each."),
)


def read_input(path: Path, neighbour_prices: Path | None, columns: ColumnChoices) -> Book:
    """Read a book. If its columns are unclear, the refusal says what to type."""
    try:
        return read_book(path, neighbour_prices, columns=columns)
    except UnknownLayout as error:
        if not error.previews:
            raise
        *others, last = error.faults
        with_advice = replace(last, message=f"{last.message} {_column_advice(error)}")
        raise InputError([*others, with_advice]) from None


def _column_advice(error: UnknownLayout) -> str:
    """Suggest --column options for each needed column that has several candidates, or only a doubtful one."""
    heading = read_heading(error.previews[0], FLAT, {})
    guesses = []
    for column in FLAT.columns:
        likely = likely_columns(column, heading) if column.required else []
        if len(likely) > 1 or (likely and not heading.named[likely[0]]):
            for position in likely[:_GUESSES_SHOWN]:
                guesses.append(f'--column "{column.label}={as_text(heading.titles[position])}"')
    if guesses:
        return tr("Say which column is which. Perhaps: {guesses}", guesses=" | ".join(guesses))
    return tr(
        "Say which column is which with --column NAME=HEADER, and which sheet with --column Sheet=NAME."
    )


def clearing_options(command: Command) -> Command:
    """Give a command the options of every command that clears a book."""
    instead = N_("Instead of the book's.")
    options = [
        click.option("--rules", type=click.Choice(SETTING["rules"].choices), help=instead),
        click.option("--price-rule", type=click.Choice(SETTING["price_rule"].choices), help=instead),
        click.option("--settlement", type=click.Choice(SETTING["settlement"].choices), help=instead),
        click.option(
            "--search-iterations",
            type=click.IntRange(min=0),
            default=SEARCH_ITERATIONS,
            show_default=True,
            metavar="N",
            help=N_("Combinations to try after the first valid solution."),
        ),
        click.option(
            "--time-limit",
            type=click.FloatRange(min=0),
            metavar="S",
            help=N_("Stop searching after S seconds."),
        ),
        neighbour_prices_option,
        column_option,
    ]
    # Decorators apply from the bottom up, and the help lists them from the top.
    for option in reversed(options):
        command = option(command)
    return command
