"""A real day opens as the operator cleared it, finds France's prices, and tells why it misses."""

import json
import shutil

import openpyxl
import pytest
from click.testing import CliRunner

import mosim
from mosim.analysis.score import Remedy, score, without_edits
from mosim.cli.commands import mosim as commands
from mosim.files.book_writer import save_book
from mosim.files.loading import read_book
from mosim.files.neighbour_prices import with_neighbour_prices
from mosim.language import set_language
from mosim.market.what_if import WhatIf
from tests.books import SHARED, needs_real_data
from tests.files.omie.omie_files import (
    FRENCH,
    PORTUGUESE,
    SPANISH,
    STAMP,
    add_a_coal_block,
    write_new_day,
    write_prices,
    write_true_day,
)
from tests.files.omie.test_omie import FRANCE, official_prices

REAL_DAYS = [
    *(f"202503{day:02}" for day in (1, 3, 7, 10, 14, 16, 17, 18, 19, 22, 25, 27, 30, 31)),
    "20250407",
    "20250621",
]


def run(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def day(tmp_path):
    return write_true_day(tmp_path / "days" / "day")


@pytest.fixture
def whole_day(day):
    """The day with France's prices beside it."""
    write_prices(day.parent / "france.csv")
    return day


def notes(book):
    return " ".join(book.settings.notes)


def test_an_old_day_has_the_official_prices_as_it_is_opened_and_once_converted(whole_day, tmp_path):
    assert "The prices of FR are from france.csv." in run("convert", whole_day, tmp_path / "day.xlsx").stderr
    for path in (whole_day, tmp_path / "day.xlsx"):
        assert mosim.clear(mosim.load(path)).prices() == SPANISH
        assert json.loads(run("clear", path, "--json").stdout)["prices"] == {"ES": SPANISH, "PT": PORTUGUESE}


@pytest.mark.parametrize("rules", ["simple", "spanish"])
def test_a_new_day_keeps_the_official_price_rule_under_another_rule_set(rules, tmp_path):
    assert mosim.clear(mosim.load(write_new_day(tmp_path / "day")), rules).settings.price_rule == "midpoint"


@pytest.mark.parametrize(("year", "price_rule"), [(2009, "last-sell"), (2014, "midpoint")])
def test_a_day_has_the_price_rule_of_its_time(day, year, price_rule):
    for kind in ("CAB", "DET"):
        (day / f"{kind}_{STAMP}.1").rename(day / f"{kind}_{year}0615.1")
    assert mosim.clear(mosim.load(day)).settings.price_rule == price_rule


def test_a_day_stored_without_a_price_rule_opens_as_it_was(day):
    stored = day.parent / "stored.xlsx"
    save_book(mosim.load(day).with_setting("price_rule", None), stored)
    write_prices(day.parent / "france.csv")
    book = mosim.load(stored)
    assert (mosim.clear(book).prices(), book.borders.is_filled("price").any()) == ([10] * 24, False)


@pytest.mark.parametrize("name", ["france.csv", "PreciosFrancia.txt", "prices.csv", "download (3)"])
@pytest.mark.parametrize("where", [".", ".."])
def test_frances_prices_are_found_among_the_days_files_or_beside_them(day, where, name):
    write_prices(day / where / name)
    archive = shutil.make_archive(day.parent / "zipped", "zip", day)
    for path in (day, day / f"CAB_{STAMP}.1", archive):
        book = mosim.load(path)
        assert book.borders["price"].tolist() == FRENCH
        assert f"The prices of FR are from {name}." in notes(book)


def test_frances_prices_are_found_in_a_workbook(day):
    made = openpyxl.Workbook()
    made.active.append(["Fecha", "Hora", "Precio"])
    for hour, price in enumerate(FRENCH, start=1):
        made.active.append(["2025-01-15", hour, price])
    made.save(day.parent / "precios.xlsx")
    assert mosim.load(day).borders["price"].tolist() == FRENCH


@pytest.mark.parametrize(
    ("name", "content", "note"),
    [
        ("prices.csv", {"prices": SPANISH}, "its prices are the official Iberian ones"),
        ("prices.csv", {"prices": PORTUGUESE}, "its prices are the official Iberian ones"),
        ("forecast.csv", {"prices": [30] * 24}, "energy would have flowed the other way"),
        ("france.csv", {"prices": ["n/a"] * 24}, "france.csv was not used. france.csv, C2"),
        ("precios_españa.csv", {}, None),
        ("prices_ES.csv", {}, None),
        ("prices.csv", {"title": "Day-ahead market of Germany"}, None),
        ("france.csv", {"day": "2025-01-16"}, None),
    ],
)
def test_other_prices_are_not_taken_for_frances(day, name, content, note):
    write_prices(day.parent / name, **content)
    book = mosim.load(day)
    assert not book.borders.is_filled("price").any()
    assert note in notes(book) if note else name not in notes(book)


def test_a_file_of_bids_is_not_taken_for_prices(day):
    (day.parent / "france.csv").write_text(
        "Date,Unit,Side,Period,Energy,Price\n2025-01-15,A,sell,3,10,40\n", encoding="utf-8"
    )
    assert mosim.load(day).neighbour_file is None


def test_without_official_prices_only_a_file_that_names_france_is_taken(day):
    (day / f"marginalpdbc_{STAMP}.1").unlink()
    write_prices(day.parent / "prices.csv")
    assert "no official prices to check it with" in notes(mosim.load(day))
    write_prices(day.parent / "prices.csv", title="Day-ahead market of France")
    assert mosim.load(day).neighbour_file.name == "prices.csv"


def test_a_file_that_names_france_comes_first_and_two_that_disagree_are_both_left(whole_day):
    write_prices(whole_day.parent / "a.csv", [90] * 24)
    write_prices(whole_day.parent / "france copy.csv")
    assert mosim.load(whole_day).borders["price"].tolist() == FRENCH
    write_prices(whole_day.parent / "france copy.csv", [90] * 24)
    book = mosim.load(whole_day)
    assert book.neighbour_file is None
    assert "france copy.csv and france.csv give France different prices" in notes(book)


def test_a_named_file_outranks_a_preferred_one_and_that_one_the_file_beside_the_day(whole_day, tmp_path):
    named, preferred = write_prices(tmp_path / "a.csv"), write_prices(tmp_path / "b.csv")
    assert read_book(whole_day, named, preferred_prices=preferred).neighbour_file == named
    assert read_book(whole_day, preferred_prices=preferred).neighbour_file == preferred
    write_prices(preferred, day="2024-01-01")
    for useless in (preferred, tmp_path / "gone.csv"):
        book = read_book(whole_day, preferred_prices=useless)
        assert book.neighbour_file.name == "france.csv"
        assert f"{useless.name} was not used" in notes(book)


def test_a_second_file_replaces_the_first_and_its_note_in_any_language(tmp_path):
    set_language("es")
    first = write_prices(tmp_path / "first.csv", [70] * 12)
    book = mosim.load(write_new_day(tmp_path / "new" / "day"), neighbour_prices=first)
    set_language("en")
    book = with_neighbour_prices(book, write_prices(tmp_path / "second.csv", [5] * 24))
    assert book.borders["price"].tolist() == [5] * 24
    assert [note for note in book.settings.notes if ".csv" in note] == [
        "The prices of FR are from second.csv."
    ]


@pytest.mark.parametrize("command", [["clear", "-o"], ["replay", "-o"], ["convert"]])
def test_no_command_writes_over_the_file_that_it_found(day, command):
    found = write_prices(day.parent / "france.xlsx")
    before = found.read_bytes()
    assert run(command[0], day, *command[1:], found).exit_code == 2
    assert found.read_bytes() == before


def test_clear_prints_the_score_and_keeps_it_out_of_the_json(whole_day):
    line = "Official prices: 24 of 24 hours to the cent.\n"
    assert run("clear", whole_day).stdout.endswith(line)
    done = run("clear", whole_day, "--json")
    assert done.stderr.endswith(line)
    assert json.loads(done.stdout) == mosim.clear(mosim.load(whole_day)).as_dict()


def test_clear_names_each_cause_and_the_options_that_mend_them(day, tmp_path):
    said = run("clear", day, "--price-rule", "last-sell").stdout
    assert (
        "2 of 24 hours to the cent. Causes: the last-sell price rule, in place of midpoint; France's" in said
    )
    assert "with --price-rule midpoint --neighbour-prices FILE\n" in said
    said = run("clear", day).stdout
    assert "21 of 24 hours to the cent. Cause: France's prices are missing.\n" in said
    assert "24 of 24" in run("clear", day, "--neighbour-prices", write_prices(tmp_path / "given.csv")).stdout


def test_a_rule_set_is_blamed_only_if_it_loses_an_hour(day):
    assert score(mosim.clear(mosim.load(day), "european")).remedies == [Remedy.NEIGHBOUR_PRICES]
    add_a_coal_block(day)
    write_prices(day / "france.csv")
    assert score(mosim.clear(mosim.load(day))).exact_periods == 24
    said = run("clear", day, "--rules", "welfare").stdout
    assert (
        "23 of 24 hours to the cent. Cause: the welfare rules, in place of this day's spanish rules." in said
    )
    assert "with --rules spanish\n" in said


def test_missing_french_prices_are_not_blamed_for_a_price_that_the_bids_cannot_give(day):
    file = day / f"marginalpdbc_{STAMP}.1"
    file.write_bytes(file.read_bytes().replace(b"22.5", b"99"))
    assert str(score(mosim.clear(mosim.load(day)))).endswith(
        "21 of 24 hours to the cent. mosim knows no cause for the others."
    )


def test_gaps_and_doubts_in_frances_prices_are_told_apart(day):
    write_prices(day / "france.csv", FRENCH[:3])
    assert "Cause: France's prices are missing in some periods." in str(score(mosim.clear(mosim.load(day))))
    write_prices(day / "france.csv", [80] * 24)
    assert "Possible cause: the prices in france.csv" in str(score(mosim.clear(mosim.load(day))))


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("pdbf_tot", "Possible cause: neither pdbf_tot nor"),
        ("marginalpdbc", "no score, since the day's file of prices"),
    ],
)
def test_a_missing_file_is_named(whole_day, kind, words):
    (whole_day / f"{kind}_{STAMP}.1").unlink()
    assert words in run("clear", whole_day).stdout


def test_the_intraday_market_is_never_scored_as_the_day_ahead_one(whole_day):
    title = "OMIE - Mercado de electricidad;Fecha Emisión :14/01/2025;;15/01/2025;{};\n\n"
    report = title.format("Precio del mercado intradiario (EUR/MWh)") + "Precio marginal;" + "1,00;" * 24
    (whole_day / "session.2").write_text(report, encoding="latin-1")
    assert "24 of 24" in run("clear", whole_day).stdout
    curves = title.format("Mercado intradiario") + "Hora;Fecha;Pais;Unidad;Tipo Oferta;\n"
    curves += "1;15/01/2025;MI;;V;10,0;5,00;O;\n1;15/01/2025;MI;;C;10,0;9,00;O;\n"
    (whole_day / "curves.txt").write_text(curves, encoding="latin-1")
    done = run("clear", whole_day / "curves.txt")
    assert (done.exit_code, "Official prices" in done.stdout) == (0, False)


def test_without_time_for_the_trials_a_cause_is_only_possible(whole_day):
    result = mosim.clear(mosim.load(whole_day), price_rule="last-sell")
    assert "Possible cause: the last-sell price rule" in str(score(result, seconds=0))


def with_price(book, unit, price):
    rows = (book.bids["unit"] == unit).nonzero()[0]
    return book.with_table(book.bids.with_cells("price", rows, [price] * len(rows)))


def test_an_edit_is_blamed_only_if_it_loses_an_hour(day):
    book = mosim.load(day)
    assert score(mosim.clear(with_price(book, "LOADPT", 2000))).remedies == [Remedy.NEIGHBOUR_PRICES]
    edited = with_neighbour_prices(with_price(book, "DEAR", 70), write_prices(day.parent / "given.csv"))
    assert str(score(mosim.clear(edited))).endswith("Cause: your edits.")
    assert mosim.clear(without_edits(edited)).prices() == SPANISH


def test_a_what_if_and_a_changed_setting_are_named(whole_day):
    book = mosim.load(whole_day)
    assert str(score(mosim.clear(WhatIf(demand=10).applied_to(book)), book)).endswith("Cause: the what-if.")
    assert str(score(mosim.clear(book.with_setting("price_tick", 10)))).endswith("Cause: your edits.")


def test_a_book_that_is_no_real_day_has_no_score(whole_day, tmp_path):
    run("convert", whole_day, tmp_path / "day.xlsx")
    assert "Official prices" not in run("clear", tmp_path / "day.xlsx").stdout


@needs_real_data
@pytest.mark.parametrize("stamp", REAL_DAYS)
def test_clear_gives_a_real_day_its_official_prices_with_only_frances(stamp):
    done = run(
        "clear", SHARED / "omie" / "days" / f"omie_{stamp}.zip", "--neighbour-prices", FRANCE, "--json"
    )
    official = official_prices(stamp)
    assert (done.exit_code, json.loads(done.stdout)["prices"]) == (0, official)
    hours = len(official["ES"])
    assert done.stderr.endswith(f"Official prices: {hours} of {hours} hours to the cent.\n")
