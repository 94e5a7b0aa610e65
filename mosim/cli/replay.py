"""The `replay` command."""

import math
import sys
from pathlib import Path

import click

from ..analysis.accuracy import day_table
from ..faults import refusal
from ..files.disk import is_same_file
from ..language import N_, tr
from ..market.rule_sets import EUROPEAN
from ..market.settings import SETTING
from ..studies.replay import replay as replay_days
from ..studies.replay_report import export_replay
from .options import FILE, neighbour_prices_option
from .printing import print_fields, print_json, print_notes


@click.command(
    help=N_("Clear real OMIE days and compare them with the official results. A DAY may be a folder of days.")
)
@click.argument("days", type=FILE, nargs=-1, required=True, metavar="DAY...")
@neighbour_prices_option
@click.option(
    "--rules", type=click.Choice(SETTING["rules"].choices), default=EUROPEAN.name, show_default=True
)
@click.option("-o", "--output", type=FILE, metavar="REPORT.xlsx", help=N_("Export the report."))
@click.option("--json", "as_json", is_flag=True, help=N_("Print the result as one JSON object."))
def replay(
    days: tuple[Path, ...], neighbour_prices: Path | None, rules: str, output: Path | None, as_json: bool
) -> None:
    if output:
        _refuse_input(output, [*days, neighbour_prices])
    with click.progressbar(
        length=100, label=tr("Replaying"), file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:

        def progress(doing: str, share: float) -> None:
            if not math.isnan(share):
                bar.update(max(round(100 * share) - bar.pos, 0))

        replayed = replay_days(days, neighbour_prices, rules, progress)
    compared = [day.accuracy for day in replayed if day.accuracy]
    failed = [day for day in replayed if day.error]
    # Many days have the same note, which is printed once.
    print_notes(dict.fromkeys(note for day in compared for note in day.notes))
    for day in failed:
        click.echo(
            tr("error: {file} was not replayed. {reason}", file=str(day.path), reason=day.error), err=True
        )
    if output:
        # A day may have found a file of neighbour prices by itself.
        _refuse_input(output, [day.neighbour_file for day in replayed])
        export_replay(replayed, output)
    if as_json:
        failures = [{"path": str(day.path), "error": day.error} for day in failed]
        print_json({"days": [day.as_dict() for day in compared], "failed": failures})
    elif compared:
        print_fields(day_table(compared))
    if failed:
        sys.exit(2)
    sys.exit(0 if all(day.passed_audit for day in compared) else 1)


def _refuse_input(output: Path, inputs: list[Path | None]) -> None:
    if any(is_same_file(output, path) for path in inputs):
        raise refusal(output, tr("That is one of the inputs. Give the report another name."))
