"""One typed cell."""

import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mosim.market import schema
from mosim.sheets import cells
from mosim.sheets.columns import column_cells, read_column
from mosim.sheets.table import Table

PRICE = schema.BIDS.columns[5]


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("45,3 €", 45.3),
        ("\u22125", -5),
        ("1\u00a0234", 1234),
        ("0,125", 0.125),
        ("1e3", 1000),
        ("(5,5 €)", -5.5),
        ("5.5-", -5.5),
        ("-€ 7", -7),
        ("1.234.567", 1234567),
    ],
)
def test_numbers_as_people_type_them(typed, number):
    assert cells.as_number(typed) == number


@pytest.mark.parametrize(
    "typed", ["nan", "inf", "1e999", "1_000", "1,2,3", "12 5", "-", True, dt.date(2025, 1, 3)]
)
def test_what_is_not_a_number(typed):
    with pytest.raises(cells.CellError):
        cells.as_number(typed)


def test_its_column_settles_whether_a_point_marks_thousands():
    assert read_column(PRICE, ["1.234", "5,5"])[0].tolist() == [1234, 5.5]
    assert read_column(PRICE, ["1.234", "5.5"])[0].tolist() == [1.234, 5.5]
    assert "may have decimals or be 1234" in read_column(PRICE, ["1.234", "5"])[1][0].cause


def test_a_range_that_excel_made_a_date_is_named():
    with pytest.raises(cells.CellError, match="Excel turned this period into the date"):
        cells.as_periods(dt.date(2025, 3, 1))


@settings(derandomize=True, max_examples=300, database=None, deadline=None)
@given(
    st.sampled_from(
        schema.BIDS.columns + tuple(own for own in schema.UNITS.columns if own.key == "submitted")
    ),
    st.text("0123456789.,-:/ eha€") | st.text() | st.floats(),
)
def test_any_cell_is_kept_as_unreadable_or_reads_back_the_same(column, typed):
    values, unread = read_column(column, [typed])
    if unread is None:
        shown = column_cells(column, values).tolist()
        assert column_cells(column, read_column(column, shown)[0]).tolist() == shown
    else:
        assert unread[0].typed == cells.as_text(typed)


def test_what_is_known_of_a_column_is_forgotten_when_it_is_edited():
    table = Table.from_rows(schema.BIDS, [{"unit": "A", "price": 1}, {"unit": "B"}, {"unit": "A"}])
    assert table.positions("unit", ["B", "A"]).tolist() == [1, 0, 1]
    assert table.is_filled("price").tolist() == [True, False, False]
    edited = table.with_cells("price", [1], [5]).with_cells("unit", [2], ["C"])
    assert edited.positions("unit", ["B", "A"]).tolist() == [1, 0, -1]
    assert edited.is_filled("price").tolist() == [True, True, False]
