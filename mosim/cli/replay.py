"""The `replay` command."""

import json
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
from .printing import print_fields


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
    if output and any(is_same_file(output, path) for path in (*days, neighbour_prices)):
        raise refusal(output, tr("That is one of the inputs. Give the report another name."))
    with click.progressbar(
        length=100, label=tr("Replaying"), file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:

        def progress(doing: str, share: float) -> None:
            if not math.isnan(share):
                bar.update(max(round(100 * share) - bar.pos, 0))

        replayed = replay_days(days, neighbour_prices, rules, progress)
    good = [one.accuracy for one in replayed if one.accuracy]
    failed = [{"path": str(one.path), "error": one.error} for one in replayed if one.error]
    for note in dict.fromkeys(note for day in good for note in day.notes):
        click.echo(tr("note: {note}", note=note), err=True)
    for one in failed:
        click.echo(
            tr("error: {file} was not replayed. {reason}", file=one["path"], reason=one["error"]), err=True
        )
    if output:
        if any(is_same_file(output, one.neighbour_file) for one in replayed):
            raise refusal(output, tr("That is one of the inputs. Give the report another name."))
        export_replay(replayed, output)
    if as_json:
        click.echo(json.dumps({"days": [day.as_dict() for day in good], "failed": failed}, allow_nan=False))
    elif good:
        print_fields(day_table(good))
    sys.exit(2 if failed else 0 if all(day.passed_audit for day in good) else 1)
