"""Every report is fit to print."""

import numpy as np
import openpyxl
import pytest

import mosim
from mosim import bidding
from mosim.analysis.companies import Company
from mosim.analysis.comparison import Comparison
from mosim.analysis.tables import Field
from mosim.files.formats.xlsx_writer import new_workbook
from mosim.files.reports.charts import price_chart
from mosim.files.reports.company import export_company_report
from mosim.files.reports.comparison import export_comparison
from mosim.files.reports.sheets import write_fields
from mosim.language import set_language
from mosim_samples import FOLDER
from tests.books import book_of, buy, case, sell
from tests.files.reports import printed


def exported(book, folder, rules=None):
    mosim.export(mosim.clear(book, rules), folder / "out.xlsx")
    return openpyxl.load_workbook(folder / "out.xlsx")


def texts(sheet):
    return [cell for row in sheet.values for cell in row if isinstance(cell, str)]


def quarter_hours():
    bids = [sell("A", 100, 10, period="1-96"), sell("B", 100, 30, period="1-96")]
    settings = {"name": "Quarters", "period_minutes": 15}
    return book_of(*bids, buy("D", 150, 90, period="1-96"), settings=settings)


def write_results(path):
    mosim.export(mosim.clear(quarter_hours()), path)


def write_company(path):
    export_company_report(mosim.clear(quarter_hours()), Company("A", is_group=False), path)


def write_comparison(path):
    export_comparison(Comparison(mosim.clear(quarter_hours(), "simple"), mosim.clear(quarter_hours())), path)


def write_zones(path):
    mosim.export(mosim.clear(mosim.load(FOLDER / "italian_zones.xlsx")), path)


def write_offers(path):
    bidding.export(bidding.optimise(bidding.load(FOLDER / "producer_two_units.xlsx")), path)


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize(
    ("write", "name"),
    [
        (write_results, "Quarters"),
        (write_company, "A: Quarters"),
        (write_comparison, "Quarters"),
        (write_zones, "Italian-style zones"),
        (write_offers, "Two-unit company"),
    ],
)
def test_every_sheet_has_a_title_page_numbers_and_a_legible_scale(write, name, language, tmp_path):
    set_language(language)
    write(tmp_path / "out.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert name in sheets.properties.title
    for index, sheet in enumerate(sheets):
        header, footer = printed.margins(tmp_path / "out.xlsx", index)
        heading, title = header.split("\n")
        assert heading
        assert name in title
        assert footer.endswith("Page # of #" if language == "en" else "Página # de #")
        assert sheet.page_setup.paperSize == int(sheet.PAPERSIZE_A4)
        assert sheet.print_title_rows
        assert printed.scale(sheet) >= 0.7, sheet.title
        assert printed.cut_charts(sheet) == [], sheet.title


def test_a_wide_schedule_runs_over_several_pages_that_each_name_the_units(tmp_path):
    schedule = exported(quarter_hours(), tmp_path)["Schedule"]
    assert schedule.page_setup.fitToWidth > 4
    assert (schedule.print_title_cols, schedule.print_title_rows) == ("$A:$A", "$1:$1")


@pytest.mark.parametrize("columns", [2, 9, 13, 40])
@pytest.mark.parametrize("rows", [3, 20, 33, 45, 70])
def test_no_page_ends_inside_a_chart_whatever_the_size_of_its_table(rows, columns, tmp_path):
    fields = [Field(f"F{index}", np.arange(rows) * 1e4, "EUR", 2) for index in range(columns)]
    with new_workbook(tmp_path / "out.xlsx", "Title") as excel:
        write_fields(excel, "Table", fields).add_chart(price_chart(excel, "Table", fields, [1]))
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert (len(sheet._charts), printed.cut_charts(sheet)) == (1, [])
    assert printed.scale(sheet) >= 0.7


@pytest.mark.parametrize("name", ["P&G &P &[Picture] &&", "2025 &L", "<r>x</r>", "=1+1"])
def test_a_name_is_printed_as_it_was_typed(name, tmp_path):
    sheets = exported(book_of(sell("A", 1, 5), buy("D", 1, 9), settings={"name": name}), tmp_path)
    assert sheets["Summary"]["A1"].value == name
    assert printed.margins(tmp_path / "out.xlsx", 1)[0].endswith(f"\nResults of {name}")


@pytest.mark.parametrize("letters", ["x", "&G", "😀"])
def test_a_very_long_name_is_cut_short_and_does_not_cost_the_page_its_header(letters, tmp_path):
    exported(book_of(sell("A", 1, 5), buy("D", 1, 9), settings={"name": letters * 300}), tmp_path)
    header = printed.margins(tmp_path / "out.xlsx", 1)[0]
    assert f"Results of {letters * 9}" in header
    assert header.endswith("…")


def test_a_column_is_wide_enough_for_its_largest_number(tmp_path):
    units = exported(book_of(sell("A", 9e5, 3000), buy("D", 9e5, 4000)), tmp_path)["Units"]
    column = [cell.value for cell in units[1]].index("Revenue (EUR)")
    assert printed.widths(units)[column] >= 7 * len("2700000000.00") + 3 * 4


def test_what_is_empty_is_hidden_from_the_printer_but_not_from_a_program(tmp_path):
    sheets = exported(book_of(sell("A", 10, 5), buy("D", 10, 9)), tmp_path)
    assert [sheet.title for sheet in sheets if sheet.sheet_state == "hidden"] == ["Conditions"]
    headers = [cell.value for cell in sheets["Units"][1]]
    hidden = [
        header for header, width in zip(headers, printed.widths(sheets["Units"]), strict=True) if not width
    ]
    assert hidden == ["Technology", "Profit (EUR)"]


@pytest.mark.parametrize("rules", ["simple", "spanish", "welfare", "european"])
def test_a_plain_auction_s_summary_has_only_what_applies_to_it(rules, tmp_path):
    sheets = exported(case("pinson"), tmp_path, rules)
    assert [row[0] for row in sheets["Summary"].iter_rows(min_row=5, values_only=True) if row[1]] == [
        "Mean price ES",
        "Energy sold",
        "Buyers' payment",
        "Sellers' revenue",
        "Producer surplus",
        "Consumer surplus",
        "Welfare",
        "Audit",
    ]
    assert not {"Search", "Ramp rule", "Indivisibility"} & set(texts(sheets["Settings"]))


def test_a_paradoxical_rejection_is_put_in_plain_words(tmp_path):
    sheets = exported(case("minimum_income"), tmp_path)
    figures = {row[0]: row[1] for row in sheets["Summary"].values}
    assert (figures["Paradoxically rejected"], figures["Would have earned above their terms"]) == (1, 3750)
    assert sheets["Summary"]["A2"].value.startswith("Rules: Spain, to March 2025.")
    assert not [text for sheet in sheets for text in texts(sheet) if "TMI" in text]


def test_periods_have_their_clock_times(tmp_path):
    prices = list(exported(quarter_hours(), tmp_path)["Prices"].values)
    assert [row[-1] for row in prices[:3]] == ["Starts at", "00:00", "00:15"]
    assert "Highest price ES (hour 2, 01:00)" in texts(exported(case("ramp_up"), tmp_path)["Summary"])


def test_without_technologies_each_agent_has_a_colour(tmp_path):
    sheets = exported(quarter_hours(), tmp_path)
    assert [cell.value for cell in sheets["Technologies"][1]] == ["Period", "A (MWh)", "B (MWh)"]
    colours = [series.spPr.solidFill.srgbClr for series in sheets["Summary"]._charts[1].series]
    assert [getattr(colour, "val", colour) for colour in colours] == ["0072B2", "E69F00"]


def test_a_day_without_trade_has_no_blank_charts(tmp_path):
    assert exported(book_of(sell("A", 10, 50), buy("D", 10, 9)), tmp_path)["Summary"]._charts == []
