"""Seeded random books in random forms, and seeded damage to what mosim's own parsers read."""

import csv
import io
import os
import random
from contextlib import suppress

import pytest

import mosim
from mosim.files.layout.clock import Clock, numbered
from mosim.files.loading import read_book
from mosim.language import translations
from mosim.market import schema
from mosim.market.validation import validate
from mosim.sheets.columns import read_column
from mosim.sheets.schema import Kind
from tests.books import random_book
from tests.files.omie.omie_files import write_day, write_new_day
from tests.files.sheets import KEPT, text_file, workbook

SEEDS = range(int(os.environ.get("MOSIM_SEEDS", 40)))
FACTORS = {
    "MWh": {"MWh": 1, "kWh": 1000},
    "EUR/MWh": {"€/MWh": 1, "cent/kWh": 0.1},
    "MW": {"MW": 1, "kW": 1000},
}


def typed_column(table, column, rng, as_text):
    """Return a header and cells as somebody might type them."""
    measure, factor = rng.choice(list(FACTORS.get(column.measure, {column.measure: 1}).items()))
    title = rng.choice([str.upper, str.lower, str])(rng.choice(translations(column.title)))
    header = rng.choice(["{} ({})", "{} [{}]", "{} {}"]).format(title, measure) if measure else title
    marks, hours = rng.choice([",.", ".,", " ,"]), rng.choice(["{1}", "H{1}", "{0:02}:00-{1:02}:00"])
    as_text = as_text or rng.random() < 0.5

    def typed(cell):
        if cell is None:
            return None
        if column.kind is Kind.NUMBER and as_text:
            text = f"{cell * factor:,.7f}".translate(str.maketrans(",.-", marks + "\u2212"))
            return text + rng.choice(["", "\u00a0€"] if "EUR" in column.measure else [""])
        if column.kind is Kind.NUMBER:
            return round(cell * factor, 7)
        if column.kind is Kind.PERIODS and cell != "all":
            return hours.format(cell - 1, cell)
        if column.kind in (Kind.FLAG, Kind.CHOICE, Kind.PERIODS):
            return rng.choice([*translations(cell), *{"sell": "V", "buy": "C", "yes": "x"}.get(cell, "")])
        return cell

    return [header, *map(typed, table.cells(column.key))]


def typed_sheet(table, rng, as_text=False):
    columns = [c for c in table.columns if c.required or table.is_filled(c.key).any() or rng.random() < 0.3]
    rng.shuffle(columns)
    rows = [list(row) for row in zip(*(typed_column(table, c, rng, as_text) for c in columns), strict=True)]
    if table.sheet is schema.BIDS and rng.random() < 0.5:
        rows.append([{"unit": "Total", "energy": 123.25}.get(column.key) for column in columns])
    rows.insert(rng.randint(1, len(rows)), [])
    margin = [None] * rng.randint(0, 2)
    return [["An invented day"], []][: rng.randint(0, 2)] + [margin + row for row in rows]


def contents(table):
    return {
        column.key: [f"{value:.9g}" for value in table.measured(column.key)]
        if column.measures
        else table.cells(column.key).tolist()
        for column in table.sheet.columns
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_book_in_a_random_form_reads_back_the_same(seed, tmp_path):
    rng, book = random.Random(seed), random_book(seed)
    tables = [table for table in book.tables if len(table)]
    sheets = {rng.choice(translations(table.sheet.title)): typed_sheet(table, rng) for table in tables}
    read = mosim.load(workbook(tmp_path, **sheets))
    assert list(map(contents, read.tables)) == list(map(contents, book.tables))

    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(typed_sheet(book.bids, rng, as_text=True))
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    lines = text.getvalue().replace("\u2212", "-") if encoding == "cp1252" else text.getvalue()
    assert contents(mosim.load(text_file(tmp_path, lines, encoding)).bids) == contents(book.bids)


def test_any_text_is_a_number_or_a_period_or_says_why_not():
    rng, pieces = (
        random.Random(1),
        [*"0123456789" * 2, *".,-:/ eHQ€'\u2212\u00a0\u0663²", "00", "24", "999", "a"],
    )
    texts = ["".join(rng.choices(pieces, k=rng.randint(1, 9))) for _ in range(4000)]
    (submitted,) = (column for column in schema.UNITS.columns if column.key == "submitted")
    for column in (*schema.BIDS.columns[2:6], submitted):
        typed = numbered(texts, Clock(15)) if column.kind is Kind.PERIODS else texts
        values, unread = read_column(column, typed)
        assert 0 < sum(own is None for own in unread) < len(texts)
        assert all(own is None or own.cause for own in unread)
        if column.kind is Kind.PERIODS:
            assert ((values[:, 0] <= values[:, 1]) & (values[:, 0] >= 0) & (values[:, 1] <= 999)).all()


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) or 1)
        junk = rng.choice([b"", b"-", b"9", b"0", b" ", b";", b"\n", b'"', b"nan", b"1e99", b"\xf1", b"999"])
        data[at : at + rng.choice([len(junk), len(junk), 1, 20])] = junk
    return bytes(data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data)


def refusals(path, files, times):
    """Damage one file at a time. Anything but a book or a refusal fails the test."""
    rng, count = random.Random(2), 0
    for _ in range(times):
        file = rng.choice(files)
        whole = file.read_bytes()
        file.write_bytes(damaged(whole, rng))
        count += 1
        with suppress(mosim.InputError):
            count -= not any(fault.is_error for fault in validate(read_book(path)))
        file.write_bytes(whole)
    return count


@pytest.mark.parametrize("name", ["invented.xls", "invented.ods", "invented.xlsm"])
def test_a_damaged_workbook_is_a_book_or_a_refusal(name, tmp_path):
    (tmp_path / name).write_bytes((KEPT / name).read_bytes())
    assert refusals(tmp_path / name, [tmp_path / name], len(SEEDS)) > 0


def test_a_damaged_csv_is_a_book_or_a_refusal(tmp_path):
    path = text_file(tmp_path, "Unit;Side;Price;Zone;H1;H2\nA;V;1,5;ES;5;6\nB;C;9;ES;3;4\nTotal;;;;8;10\n")
    assert 0 < refusals(path, [path], 5 * len(SEEDS)) < 5 * len(SEEDS)


@pytest.mark.parametrize("write", [write_day, write_new_day])
def test_a_damaged_omie_day_is_a_book_or_a_refusal(write, tmp_path):
    day = write(tmp_path / "day")
    assert 0 < refusals(day, sorted(day.iterdir()), 3 * len(SEEDS)) < 3 * len(SEEDS)
