"""Help and usage errors in the present language."""

import gettext
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import click

from ..language import DOMAIN, N_, language, locale_folder, tr


def NN_(one: str, many: str) -> tuple[str, str]:
    """Mark a singular and its plural for translation."""
    return one, many


_HELP_ON_HELP = N_("Show this message and exit.")

# Click ships no translations. Marking its texts here puts them into mosim's catalogue.
CLICK_TEXTS = (
    N_("Usage:"),
    N_("Options"),
    N_("Commands"),
    N_("default: {default}"),
    N_("required"),
    N_("Try '{command} {option}' for help."),
    N_("Missing argument"),
    N_("Missing option"),
    N_("Missing command."),
    N_("No such command {name!r}."),
    N_("No such option {name!r}."),
    N_("No such option: {name}"),
    NN_("Did you mean {possibility}?", "(Did you mean one of: {possibilities}?)"),
    N_("Invalid value: {message}"),
    N_("Invalid value for {param_hint}: {message}"),
    NN_("{value!r} is not {choice}.", "{value!r} is not one of {choices}."),
    N_("{value!r} is not a valid {number_type}."),
    N_("{value} is not in the range {range}."),
    NN_("{value!r} does not match the format {format}.", "{value!r} does not match the formats {formats}."),
    NN_("Option {name!r} requires an argument.", "Option {name!r} requires {nargs} arguments."),
    N_("Option {name!r} does not take a value."),
    NN_("Got unexpected extra argument ({args})", "Got unexpected extra arguments ({args})"),
    N_("Aborted!"),
)


@contextmanager
def click_in_present_language() -> Iterator[None]:
    """Have Click take its own texts from mosim's catalogue for a while.

    Click asks gettext's default domain, in the language that the environment names. Both belong to the whole
    process, so they are put back afterwards.
    """
    if language() == "en":
        yield
        return
    domain_before = gettext.textdomain()
    variable_before = os.environ.get("LANGUAGE")
    gettext.bindtextdomain(DOMAIN, locale_folder())
    gettext.textdomain(DOMAIN)
    os.environ["LANGUAGE"] = language()
    try:
        yield
    finally:
        gettext.textdomain(domain_before)
        if variable_before is None:
            del os.environ["LANGUAGE"]
        else:
            os.environ["LANGUAGE"] = variable_before


def translate_help(command: click.Command) -> None:
    """Put the help of a command, its options and its subcommands into the present language.

    Click never translates these: it fixes them when it makes the command, or when it first needs --help.
    """
    command.help = tr(_english_help(command))
    for option in command.params:
        if isinstance(option, click.Option):
            option.help = tr(_english_help(option))
    if help_option := command.get_help_option(click.Context(command)):
        help_option.help = tr(_HELP_ON_HELP)
    if isinstance(command, click.Group):
        for subcommand in command.commands.values():
            translate_help(subcommand)


@cache
def _english_help(part: click.Command | click.Option) -> str:
    """Return the help as it was written. The cache keeps it when a translation has replaced it."""
    return part.help or ""
