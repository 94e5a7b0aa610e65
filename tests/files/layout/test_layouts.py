"""Somebody else's columns, named by the user."""

import json

import pytest
from click.testing import CliRunner

import mosim
from mosim.cli.commands import mosim as command
from mosim.files.book_writer import save_book
from tests.books import SHARED, needs_real_data
from tests.files.sheets import HEADER, ROWS, outcome, refusal_of, workbook

ZONES = {"Añil": "ES", "Río": "PT", "Town": "PT"}
FOREIGN = [
    ["Who", "Way", "When", "Vol", "Price", "Final price", "Where", "Line"],
    *([*row[:4], 1, row[4] / 10, ZONES[row[0]], 500 + 500 * row[2]] for row in ROWS),
]
CHOSEN = {"Unit": "Who", "side": "way", "Hora": "C", "Energy": "Vol", "Price (cent/kWh)": "Final price"}
NETWORK = {"Zone": "Where", "Interconnection": "Line"}


def test_chosen_columns_give_the_clean_books_result_and_survive_saving(tmp_path):
    links = [[a, b, hour, 500 + 500 * hour] for a, b in (("ES", "PT"), ("PT", "ES")) for hour in (1, 2)]
    clean = outcome(
        workbook(
            tmp_path,
            Bids=[HEADER, *ROWS],
            Units=[["Unit", "Zone"], *ZONES.items()],
            Links=[["From", "To", "Period", "Capacity"], *links],
        )
    )
    path = workbook(tmp_path, Cover=[["Invented"]], Data=FOREIGN)
    arguments = [f"--column={name}={header}" for name, header in (CHOSEN | NETWORK).items()]
    assert json.loads(CliRunner().invoke(command, ["clear", str(path), "--json", *arguments]).stdout) == clean
    book = mosim.load(path, columns=CHOSEN | NETWORK)
    save_book(book, tmp_path / "saved.xlsx")
    assert mosim.load(tmp_path / "saved.xlsx") == book
    assert "Unused: Price" in [column.title for column in book.bids.columns]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"Colour": "Who"}, "mosim has no column 'Colour'"),
        ({"Zone": "Country"}, "No column, or more than one, is called 'Country'"),
        ({"Agent": "Who"}, "'Who' is chosen twice"),
        ({"Interconnection": "Line"}, "H2: One capacity can join two zones, and the sheet has 0"),
    ],
)
def test_a_wrong_choice_is_refused(more, message, tmp_path):
    assert message in refusal_of(workbook(tmp_path, Data=FOREIGN), columns=CHOSEN | more)


@needs_real_data
def test_a_real_workbook_with_two_prices_asks_which_and_clears_with_its_zones_and_line():
    path, price = SHARED / "other_books" / "Input_Exemplo.xlsx", "Bid Price random LNEG 2 (EUR/MWh)"
    asked = CliRunner().invoke(command, ["clear", str(path)])
    assert asked.exit_code == 2
    assert f'--column "Price=Base Price (EUR/MWh)" | --column "Price={price}"' in asked.stderr
    book = mosim.load(path, columns={"Price": price})
    assert (book.bids["price"].round(2) != book.bids["price"]).sum() > 10_000
    result = mosim.clear(book)
    found = result.as_dict()
    assert result.passed_audit
    assert found["prices"]["ES"] != found["prices"]["PT"]
    assert max(*found["flows"]["ES>PT"], *found["flows"]["PT>ES"]) == 4500
