"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from ..clearing.effort import SEARCH_ITERATIONS
from ..market.settings import SETTING

FILE = click.Path(path_type=Path, readable=False)

Command = TypeVar("Command", bound=Callable[..., Any])

neighbour_prices_option = click.option(
    "--neighbour-prices",
    type=FILE,
    metavar="FILE",
    help="Date, Period and Price of the fixed exchange's neighbour.",
)


def clearing_options(command: Command) -> Command:
    options = [
        *(
            click.option(
                f"--{key.replace('_', '-')}",
                type=click.Choice(SETTING[key].choices),
                help="Instead of the book's.",
            )
            for key in ("rules", "price_rule", "settlement")
        ),
        click.option(
            "--search-iterations",
            type=click.IntRange(min=0),
            default=SEARCH_ITERATIONS,
            show_default=True,
            metavar="N",
            help="Combinations to try after the first valid solution.",
        ),
        click.option(
            "--time-limit", type=click.FloatRange(min=0), metavar="S", help="Stop searching after S seconds."
        ),
        neighbour_prices_option,
    ]
    for option in reversed(options):
        command = option(command)
    return command
