"""Help and usage errors in the present language."""

from functools import cache

import click
from click import core, decorators, exceptions, formatting, parser, types

from ..language import later, set_language, system_language, tr

CLICK_TEXTS = (
    later("Usage:"),
    later("Options"),
    later("Commands"),
    later("Show this message and exit."),
    later("Show the version and exit."),
    later("default: {default}"),
    later("required"),
    later("Try '{command} {option}' for help."),
    later("Missing argument"),
    later("Missing option"),
    later("Missing command."),
    later("No such command {name!r}."),
    later("No such option {name!r}."),
    later("No such option: {name}"),
    later("Did you mean {possibility}?"),
    later("(Did you mean one of: {possibilities}?)"),
    later("Invalid value: {message}"),
    later("Invalid value for {param_hint}: {message}"),
    later("{value!r} is not one of {choices}."),
    later("{value!r} is not a valid {number_type}."),
    later("{value} is not in the range {range}."),
    later("{value!r} does not match the format {format}."),
    later("Option {name!r} requires an argument."),
    later("Option {name!r} does not take a value."),
    later("Got unexpected extra argument ({args})"),
    later("Got unexpected extra arguments ({args})"),
    later("Aborted!"),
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
