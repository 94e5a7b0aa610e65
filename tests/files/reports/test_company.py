"""One company's report."""

import math
import re
from zipfile import ZipFile

import openpyxl
import pytest
from click.testing import CliRunner

import mosim
from mosim import language
from mosim.analysis.companies import Company
from mosim.analysis.conditions import incomes_in_detail
from mosim.cli.commands import mosim as commands
from mosim.files.book_writer import save_book
from mosim.files.reports.company import export_company_report
from mosim.files.reports.wording import other_notes
from mosim.market.groups import with_groups, with_guess_marked
from mosim.market.what_if import WhatIf
from mosim_samples import FOLDER
from tests.books import book_of, buy, sell
from tests.files.omie.omie_files import write_prices, write_true_day, write_unit_list
from tests.files.reports import printed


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


@pytest.mark.parametrize("is_what_if", [True, False])
def test_a_what_if_is_in_red_in_the_title_and_on_every_page(book, is_what_if, tmp_path):
    book = book.with_note("What-ifs are for later.")
    result = mosim.clear(WhatIf(demand=-10 * is_what_if).applied_to(book))
    report(result, Company("Norte", is_group=True), tmp_path)
    mosim.export(result, tmp_path / "all.xlsx")
    for path in (tmp_path / "company.xlsx", tmp_path / "all.xlsx"):
        sheets = openpyxl.load_workbook(path)
        title, changes = sheets["Summary"]["A1"], sheets["Summary"]["A3"]
        marks = {title.value.startswith("WHAT-IF: "), title.font.color.rgb == "FFC00000"}
        marks |= {changes.value == "What-if: demand -10 %."}
        with ZipFile(path) as archive:
            pages = [name for name in archive.namelist() if name.startswith("xl/worksheets/sheet")]
            marks |= {b"&amp;KC00000WHAT-IF: " in archive.read(name) for name in pages}
        assert marks == {is_what_if}


def test_a_row_is_as_tall_as_its_wrapped_name(tmp_path):
    agent = "A very long name " * 12 + "S.A."
    units = [{"unit": "A", "agent": agent}, {"unit": "B", "agent": "Short"}]
    book = book_of(sell("A", 9, 5), sell("B", 1, 5), buy("D", 10, 9), units=units)
    result = mosim.clear(with_groups(book, {agent: "Norte", "Short": "Norte"}))
    sheet = report(result, Company("Norte", is_group=True), tmp_path)["Units"]
    _header, long, short = printed.heights(sheet)
    # No font of this size has letters narrower than 5 pixels on average.
    assert long >= 20 * math.ceil(5 * len(agent) / printed.widths(sheet)[1]) > short


def test_a_withdrawn_unit_shows_what_it_asks_and_would_earn(tmp_path):
    units = [{"unit": "OUT", "fixed": 1000, "variable": 50}]
    result = mosim.clear(book_of(sell("OUT", 100, 5), sell("G", 200, 40), buy("D", 150, 99), units=units))
    (own,) = records(report(result, Company("OUT", is_group=False), tmp_path)["Conditions"])
    assert (own["Income (EUR)"], own["Would earn (EUR)"], own["Income asked (EUR)"]) == (0, 4000, 6000)
    in_window = {field.title: field.values[0] for field in incomes_in_detail(result)}
    assert (in_window["Would earn"], in_window["Income asked"]) == (4000, 6000)
    mosim.export(result, tmp_path / "all.xlsx")
    (whole,) = records(openpyxl.load_workbook(tmp_path / "all.xlsx")["Conditions"])
    assert list(whole.items())[5] == ("Income asked (EUR)", None)
    assert list(whole.items())[-2:] == [("Would earn (EUR)", 4000), ("Would ask (EUR)", 6000)]


@pytest.mark.parametrize(("read_in", "told_in"), [("en", "es"), ("es", "en")])
def test_a_real_day_s_notes_are_told_in_the_report_s_language(read_in, told_in, tmp_path, monkeypatch):
    day = write_true_day(tmp_path / "day")
    write_unit_list(day)
    write_prices(tmp_path / "france.csv")
    monkeypatch.setattr(language, "_current", read_in)
    book = mosim.load(day).with_note("Price")
    monkeypatch.setattr(language, "_current", told_in)
    assert other_notes(book.settings) == [*mosim.load(day).settings.notes, "Price"]
