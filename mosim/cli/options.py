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
from ..files.layout.naming import Chosen
from ..files.layout.proposal import likely_columns
from ..files.loading import read_book
from ..language import N_, tr
from ..market.book import Book
from ..market.settings import SETTING
from ..sheets.cells import as_text

FILE = click.Path(path_type=Path, readable=False)

Command = TypeVar("Command", bound=Callable[..., Any])

neighbour_prices_option = click.option(
    "--neighbour-prices",
    type=FILE,
    metavar="FILE",
    help=N_("Date, Period and Price of the fixed exchange's neighbour."),
)


def _choices(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Chosen:
    if wrong := [text for text in given if "=" not in text]:
        raise click.BadParameter(tr("Write '{text}' as NAME=HEADER, such as Price=Offer.", text=wrong[0]))
    return {name.strip(): header.strip() for name, _, header in (text.partition("=") for text in given)}


column_option = click.option(
    "--column",
    "columns",
    multiple=True,
    callback=_choices,
    metavar="NAME=HEADER",
    help=N_("Which of the file's columns is one of mosim's, by its header or letter. Repeat it for each."),
)


def read_input(path: Path, neighbour_prices: Path | None, columns: Chosen) -> Book:
    """Read a book. If its columns are unclear, the refusal says what to type."""
    try:
        return read_book(path, neighbour_prices, columns=columns)
    except UnknownLayout as error:
        if not error.previews:
            raise
        heading, guesses = read_heading(error.previews[0], FLAT, {}), list[str]()
        for column in FLAT.columns:
            likely = likely_columns(column, heading) if column.required else []
            if len(likely) > 1 or (likely and not heading.named[likely[0]]):
                guesses += [f'--column "{column.label}={as_text(heading.titles[at])}"' for at in likely[:4]]
        if guesses:
            advice = tr("Say which column is which. Perhaps: {guesses}", guesses=" | ".join(guesses))
        else:
            advice = tr(
                "Say which column is which with --column NAME=HEADER, "
                "and which sheet with --column Sheet=NAME."
            )
        last = error.faults[-1]
        raise InputError([*error.faults[:-1], replace(last, message=f"{last.message} {advice}")]) from None


def clearing_options(command: Command) -> Command:
    options = [
        *(
            click.option(
                f"--{key.replace('_', '-')}",
                type=click.Choice(SETTING[key].choices),
                help=N_("Instead of the book's."),
            )
            for key in ("rules", "price_rule", "settlement")
        ),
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
    for option in reversed(options):
        command = option(command)
    return command
