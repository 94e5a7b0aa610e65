"""The `mosim bid` command."""

import datetime as dt
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ..analysis.tables import Field
from ..bidding import report, sweeps, tables
from ..bidding.run import optimise
from ..bidding.settings import SETTING
from ..bidding.trial import back_test
from ..bidding.workbook import read_study
from ..faults import Fault
from ..language import N_, tr
from .options import FILE
from .printing import fault_line, print_fields

_OWN = N_("Instead of the workbook's.")


@click.command(help=N_("Find a producer's best offer curves under uncertain prices."))
@click.argument("producer", type=FILE, metavar="PRODUCER.xlsx")
@click.option("--formulation", type=click.Choice(SETTING["formulation"].choices), help=_OWN)
@click.option("--method", type=click.Choice(SETTING["method"].choices), help=_OWN)
@click.option("--gap", type=float, metavar="PERCENT", help=N_("Stop this close to the proved bound."))
@click.option("--time-limit", type=float, metavar="S", help=N_("Stop each optimisation after S seconds."))
@click.option("--risk-weight", type=float, metavar="W", help=N_("The weight of CVaR, from 0 to 0.99."))
@click.option("--day", metavar="DATE", help=N_("The day to bid for, from a history."))
@click.option("--frontier", is_flag=True, help=N_("Also give expected profit against CVaR."))
@click.option("--reduction", is_flag=True, help=N_("Also give distance and profit against the paths kept."))
@click.option(
    "--back-test",
    "tested",
    type=click.DateTime(["%Y-%m-%d"]),
    nargs=2,
    metavar="FIRST LAST",
    help=N_("Instead, bid for these days of the history and settle at their actual prices."),
)
@click.option("-o", "--output", type=FILE, metavar="OFFERS.xlsx", help=N_("Export the results."))
@click.option("--json", "as_json", is_flag=True, help=N_("Print the results as one JSON object."))
def bid(
    producer: Path,
    frontier: bool,
    reduction: bool,
    tested: tuple[dt.datetime, dt.datetime] | None,
    output: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    if tested and (frontier or reduction or settings["day"]):
        raise click.UsageError(tr("--back-test cannot go with --day, --frontier or --reduction."))
    study = read_study(producer).overridden(**settings)
    if output:
        report.refuse_own_file(study, output)
    if tested:
        trial = back_test(study, tested[0].date(), tested[1].date(), progress=_show)
        shown = sheets = {"Back-test": trial.table()}
        found, warnings = trial.as_dict(), trial.warnings
    else:
        offers = optimise(study, progress=_show)
        asked = {"Frontier": frontier and sweeps.frontier, "Reduction": reduction and sweeps.reduction}
        swept = {name: sweep(offers, _show) for name, sweep in asked.items() if sweep}
        found = offers.as_dict() | {name.lower(): _as_lists(fields) for name, fields in swept.items()}
        shown = {"Offers": tables.curve_table(offers), **swept, "Summary": tables.summary_table(offers)}
        sheets, warnings = report.offer_sheets(offers) | swept, offers.warnings
    _show("", 1)
    _print_remarks(study.chosen.notes, warnings)
    if output:
        report.write_report(study, output, sheets)
    if as_json:
        click.echo(json.dumps(found, allow_nan=False))
        return
    click.echo(study.title)
    for name, fields in shown.items():
        click.echo(f"\n{tr(name)}")
        print_fields(fields)


def _show(doing: str, share: float) -> None:
    """Keep one line of a terminal up to date. Whatever is printed next writes over it."""
    if sys.stderr and sys.stderr.isatty():
        click.echo(f"{doing:<70.70}\r", err=True, nl=False)


def _as_lists(fields: Sequence[Field]) -> dict[str, list[float]]:
    """Gaps are shares in JSON, as the main one is."""
    return {
        field.title.lower().replace(" ", "_"): (field.values / (100 if field.measure == "%" else 1)).tolist()
        for field in fields
    }


def _print_remarks(notes: Sequence[str], warnings: Sequence[Fault]) -> None:
    for line in (*(tr("note: {note}", note=note) for note in notes), *map(fault_line, warnings)):
        click.echo(line, err=True)
