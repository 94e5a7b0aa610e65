"""The `mosim bid` command."""

import datetime as dt
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from ..analysis.tables import Field
from ..bidding import report, sweeps, tables
from ..bidding.back_testing import back_test
from ..bidding.run import optimise
from ..bidding.settings import SETTING
from ..bidding.study import Study
from ..bidding.workbook import read_study
from ..faults import Fault
from ..language import N_, tr
from .options import FILE
from .printing import print_faults, print_fields, print_json, print_notes

_INSTEAD = N_("Instead of the workbook's.")


@click.command(help=N_("Find a producer's best offer curves under uncertain prices."))
@click.argument("producer", type=FILE, metavar="PRODUCER.xlsx")
@click.option("--formulation", type=click.Choice(SETTING["formulation"].choices), help=_INSTEAD)
@click.option("--method", type=click.Choice(SETTING["method"].choices), help=_INSTEAD)
@click.option("--gap", type=float, metavar="PERCENT", help=N_("Stop this close to the proved bound."))
@click.option("--time-limit", type=float, metavar="S", help=N_("Stop each optimisation after S seconds."))
@click.option("--risk-weight", type=float, metavar="W", help=N_("The weight of CVaR, from 0 to 0.99."))
@click.option("--day", metavar="DATE", help=N_("The day to bid for, from a history."))
@click.option("--frontier", is_flag=True, help=N_("Also give expected profit against CVaR."))
@click.option("--reduction", is_flag=True, help=N_("Also give distance and profit against the paths kept."))
@click.option(
    "--back-test",
    "test_dates",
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
    test_dates: tuple[dt.datetime, dt.datetime] | None,
    output: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    if test_dates and (frontier or reduction or settings["day"]):
        raise click.UsageError(tr("--back-test cannot go with --day, --frontier or --reduction."))
    study = read_study(producer).overridden(**settings)
    if output:
        report.refuse_own_file(study, output)
    found = _back_test(study, *test_dates) if test_dates else _offers(study, frontier, reduction)
    _show_progress("", 1)
    print_notes(study.chosen.notes)
    print_faults(found.warnings)
    if output:
        report.write_report(study, output, found.exported)
    if as_json:
        print_json(found.figures)
        return
    click.echo(study.title)
    for name, fields in found.printed.items():
        click.echo(f"\n{tr(name)}")
        print_fields(fields)


class _BidOutput(NamedTuple):
    """What the command has found, in each form that it can give. Tables go by their English names."""

    printed: dict[str, list[Field]]
    exported: dict[str, list[Field]]
    figures: dict[str, Any]
    """For --json."""
    warnings: Sequence[Fault]


def _back_test(study: Study, first: dt.datetime, last: dt.datetime) -> _BidOutput:
    tested = back_test(study, first.date(), last.date(), progress=_show_progress)
    sheets = {"Back-test": tested.table()}
    return _BidOutput(printed=sheets, exported=sheets, figures=tested.as_dict(), warnings=tested.warnings)


def _offers(study: Study, with_frontier: bool, with_reduction: bool) -> _BidOutput:
    offers = optimise(study, progress=_show_progress)
    swept = {}
    if with_frontier:
        swept["Frontier"] = sweeps.frontier(offers, _show_progress)
    if with_reduction:
        swept["Reduction"] = sweeps.reduction(offers, _show_progress)
    return _BidOutput(
        printed={"Offers": tables.curve_table(offers), **swept, "Summary": tables.summary_table(offers)},
        exported=report.offer_sheets(offers) | swept,
        figures=offers.as_dict() | {name.lower(): _as_lists(fields) for name, fields in swept.items()},
        warnings=offers.warnings,
    )


def _show_progress(doing: str, share: float) -> None:
    """Keep one line of a terminal up to date. Whatever is printed next writes over it."""
    if sys.stderr and sys.stderr.isatty():
        click.echo(f"{doing:<70.70}\r", err=True, nl=False)


def _as_lists(fields: Sequence[Field]) -> dict[str, list[float]]:
    """Return a table's columns for JSON, in which gaps are shares and not per cent."""
    columns = {}
    for field in fields:
        divisor = 100 if field.measure == "%" else 1
        columns[field.title.lower().replace(" ", "_")] = (field.values / divisor).tolist()
    return columns
