"""Help and usage errors in the present language."""

from functools import cache

import click
from click import core, decorators, exceptions, formatting, parser, types

from ..language import N_, set_language, system_language, tr

CLICK_TEXTS = (
    N_("Usage:"),
    N_("Options"),
    N_("Commands"),
    N_("Show this message and exit."),
    N_("Show the version and exit."),
    N_("default: {default}"),
    N_("required"),
    N_("Try '{command} {option}' for help."),
    N_("Missing argument"),
    N_("Missing option"),
    N_("Missing command."),
    N_("No such command {name!r}."),
    N_("No such option {name!r}."),
    N_("No such option: {name}"),
    N_("Did you mean {possibility}?"),
    N_("(Did you mean one of: {possibilities}?)"),
    N_("Invalid value: {message}"),
    N_("Invalid value for {param_hint}: {message}"),
    N_("{value!r} is not one of {choices}."),
    N_("{value!r} is not a valid {number_type}."),
    N_("{value} is not in the range {range}."),
    N_("{value!r} does not match the format {format}."),
    N_("Option {name!r} requires an argument."),
    N_("Option {name!r} does not take a value."),
    N_("Got unexpected extra argument ({args})"),
    N_("Got unexpected extra arguments ({args})"),
    N_("Aborted!"),
)


@cache
def _english(part: click.Command | click.Option) -> str:
    return part.help or ""


def _translate_help(command: click.Command) -> None:
    command.help = tr(_english(command))
    for option in command.params:
        if isinstance(option, click.Option):
            option.help = tr(_english(option))
    for own in getattr(command, "commands", {}).values():
        _translate_help(own)


def speak(root: click.Command, code: str | None) -> None:
    """Put the commands in a language, or in the system's."""
    set_language(code or system_language())
    _translate_help(root)
    # Click asks gettext for its own texts, which would need a compiled catalogue beside ours.
    for module in (core, decorators, exceptions, formatting, parser, types):
        vars(module).update(_=tr, ngettext=lambda one, many, count: tr(one if count == 1 else many))
