"""One company's report."""

import re
from zipfile import ZipFile

import openpyxl
import pytest
from click.testing import CliRunner

import mosim
from mosim.analysis.companies import Company
from mosim.cli.commands import mosim as commands
from mosim.files.book_writer import save_book
from mosim.files.reports.company import export_company_report
from mosim.market.groups import with_groups, with_guess_marked
from mosim.market.what_if import WhatIf
from mosim_samples import FOLDER
from tests.books import book_of, buy, sell


def report(result, company, folder):
    export_company_report(result, company, folder / "company.xlsx")
    return openpyxl.load_workbook(folder / "company.xlsx")


def records(sheet):
    headers, *rows = sheet.values
    return [dict(zip(headers, row, strict=True)) for row in rows]


def remarks(sheets):
    return " ".join(row[0] for row in sheets["Summary"].values if row[0] and row[1] is None)


@pytest.fixture
def book():
    bids = [
        sell("OURS1", 60, 11),
        sell("OURS2", 60, 33),
        sell("THEIRS1", 60, 17.71),
        sell("THEIRS2", 9, 77.17),
    ]
    units = [
        {"unit": "OURS1", "agent": "Norte Generación", "plant": "River 1"},
        {"unit": "OURS2", "agent": "Norte Gas"},
        {"unit": "THEIRS1", "agent": "Rival", "plant": "Secret plant"},
        {"unit": "THEIRS2", "agent": "Rival"},
    ]
    made = book_of(*bids, buy("SHOP", 150, 191.19), units=units, settings={"name": "Tuesday"})
    return with_groups(made, {"Norte Generación": "Norte", "Norte Gas": "Norte"})


@pytest.mark.parametrize(
    ("sample", "settlement"),
    [("italian_zones", None), ("european_orders", "pay-as-bid"), ("scheduled_stop", None)],
)
def test_every_agent_s_totals_are_those_of_the_full_export(sample, settlement, tmp_path):
    result = mosim.clear(mosim.load(FOLDER / f"{sample}.xlsx"), settlement=settlement)
    mosim.export(result, tmp_path / "all.xlsx")
    for agent in records(openpyxl.load_workbook(tmp_path / "all.xlsx")["Agents"]):
        sheets = report(result, Company(agent["Agent"], is_group=False), tmp_path)
        figures = {row[0]: row[1] for row in sheets["Summary"].values}
        for title in ("Revenue", "Payment", "Contracts", "Net amount", "Surplus", "Profit"):
            assert figures.get(title, 0) == pytest.approx(agent.get(f"{title} (EUR)") or 0, abs=1e-5)
        by_period = [row["Net amount (EUR)"] for row in records(sheets["Periods"])]
        assert sum(by_period) == pytest.approx(agent["Net amount (EUR)"], abs=1e-4)


def test_a_group_s_report_has_its_plants_its_blocks_and_its_charts(book, tmp_path):
    sheets = report(mosim.clear(book), Company("Norte", is_group=True), tmp_path)
    assert sheets.sheetnames == ["Summary", "Units", "Periods", "Sales", "Schedule", "Prices", "Blocks"]
    assert (sheets["Summary"]["A1"].value, len(sheets["Summary"]._charts)) == ("Norte: Tuesday", 3)
    assert [(row["Plant name"], row["Agent"], row["Revenue (EUR)"]) for row in records(sheets["Units"])] == [
        ("River 1", "Norte Generación", 60 * 33),
        ("OURS2", "Norte Gas", 30 * 33),
    ]
    assert [row["Reason"] for row in records(sheets["Blocks"])] == [
        "In merit",
        "At the margin, accepted in part",
    ]


def test_nothing_in_the_file_tells_of_a_rival(book, tmp_path):
    book = WhatIf(out=("THEIRS2",)).applied_to(book.with_note("Rival asks 17.71.").with_note("A cold day."))
    sheets = report(mosim.clear(book), Company("Norte", is_group=True), tmp_path)
    with ZipFile(tmp_path / "company.xlsx") as archive:
        everything = " ".join(archive.read(name).decode() for name in archive.namelist())
    assert re.findall(r"THEIRS|Rival|Secret|SHOP|17\.71|77\.17|191\.19", everything) == []
    assert "A cold day." in remarks(sheets)
    assert "include a what-if" in remarks(sheets)


@pytest.mark.parametrize(
    ("is_guess", "company", "says_so"),
    [
        (True, Company("Norte", True), True),
        (False, Company("Norte", True), False),
        (True, Company("Norte Gas", False), False),
    ],
)
def test_it_says_when_the_group_is_a_guess(book, is_guess, company, says_so, tmp_path):
    sheets = report(mosim.clear(with_guess_marked(book, is_guess)), company, tmp_path)
    assert ("guess" in remarks(sheets)) == says_so


def test_a_buyer_s_report_is_about_its_purchases(book, tmp_path):
    sheets = report(mosim.clear(book), Company("SHOP", is_group=False), tmp_path)
    figures = {row[0]: row[1] for row in sheets["Summary"].values}
    assert (figures["Payment"], "Revenue" in figures) == (150 * 33, False)
    assert ("Purchases" in sheets, len(sheets["Summary"]._charts)) == (True, 3)


def test_a_company_that_the_book_no_longer_has_is_refused(book, tmp_path):
    with pytest.raises(mosim.InputError, match="no company called Sur"):
        report(mosim.clear(book), Company("Sur", is_group=True), tmp_path)


def clear_command(book, folder, *options):
    save_book(book, folder / "book.xlsx")
    return CliRunner().invoke(commands, ["clear", str(folder / "book.xlsx"), *options])


@pytest.mark.parametrize(("typed", "name"), [("Norte", "Norte"), ("norte generacion", "Norte Generación")])
def test_the_command_exports_a_group_or_an_agent(book, typed, name, tmp_path):
    assert clear_command(book, tmp_path, "-o", str(tmp_path / "out.xlsx"), "--company", typed).exit_code == 0
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"]["A1"].value == f"{name}: Tuesday"


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("Rivel", 'Did you mean "Rival"?'),
        ("gas", 'Did you mean "Norte Gas"?'),
        ("zzz", 'It has, among others: "Norte"'),
        ("", "It has, among others"),
    ],
)
def test_an_unknown_name_gets_its_near_matches_and_no_file(book, typed, advice, tmp_path):
    done = clear_command(book, tmp_path, "-o", str(tmp_path / "out.xlsx"), "--company", typed)
    assert (done.exit_code, (tmp_path / "out.xlsx").exists()) == (2, False)
    assert f"no company called '{typed}'. {advice}" in done.stderr


def test_a_company_needs_a_file_to_go_to(book, tmp_path):
    done = clear_command(book, tmp_path, "--company", "Norte")
    assert (done.exit_code, "needs -o" in done.stderr) == (2, True)
