"""The results workbook."""

import openpyxl
import pytest

import mosim
from mosim_samples import SAMPLES
from tests.books import case


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    result, path = (
        mosim.clear(mosim.load(SAMPLES[0].path)),
        tmp_path_factory.mktemp("export") / "results.xlsx",
    )
    mosim.export(result, path)
    return result, openpyxl.load_workbook(path)


def column(sheet, header):
    return next(list(cells[1:]) for cells in sheet.iter_cols(values_only=True) if cells[0] == header)


def test_the_report_has_its_sheets_and_native_charts(exported):
    _, sheets = exported
    assert {"Summary", "Prices", "Schedule", "Blocks", "Units", "Agents", "Conditions", "Settings"} <= set(
        sheets.sheetnames
    )
    assert [type(chart).__name__ for chart in sheets["Summary"]._charts] == [
        "LineChart",
        "BarChart",
        "BarChart",
    ]
    assert all(sheet.freeze_panes for sheet in sheets.worksheets[1:])


def test_its_figures_are_numbers_with_formats_and_agree_with_the_result(exported):
    result, sheets = exported
    assert column(sheets["Prices"], "Price PT (EUR/MWh)") == result.prices("PT")
    assert sheets["Prices"]["B2"].number_format == "#,##0.00"
    rent = result.as_dict()["congestion_rent"]
    assert sum(column(sheets["Blocks"], "Amount (EUR)")) == pytest.approx(-rent)
    assert sum(column(sheets["Agents"], "Net amount (EUR)")) == pytest.approx(-rent)
    assert sum(column(sheets["Schedule"], "Hour 20 (MWh)")) == pytest.approx(2 * result.accounts.volume[19])
    assert "withdrawn, with a scheduled stop" in column(sheets["Conditions"], "Income condition")


def test_an_hour_without_trade_is_blank_and_left_out_of_the_mean(tmp_path):
    book = case("no_trade")
    mosim.export(mosim.clear(book.with_table(book.bids.with_cells("price", [2], [8]))), tmp_path / "r.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert column(sheets["Prices"], "Price ES (EUR/MWh)") == [None, 8]
    assert (sheets["Summary"]["A5"].value, sheets["Summary"]["B5"].value) == ("Mean price ES", 8)


def test_an_export_never_overwrites_its_book(tmp_path):
    path = tmp_path / "day.xlsx"
    path.write_bytes(SAMPLES[1].path.read_bytes())
    with pytest.raises(mosim.InputError, match="the book itself"):
        mosim.export(mosim.clear(mosim.load(path)), path)
    assert path.read_bytes() == SAMPLES[1].path.read_bytes()
