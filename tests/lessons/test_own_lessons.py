"""A lecturer's own lessons, starting from the manual's example."""

import re
from pathlib import Path

import pytest

from mosim.faults import InputError
from mosim.files.book_writer import save_book
from mosim.language import set_language
from mosim.lessons.folder import read_lesson_folder
from mosim.lessons.reader import read_lesson
from mosim.lessons.script import prepare
from mosim.lessons.task import check

MANUAL = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]


def played(folder, text=EXAMPLE, encoding="utf-8"):
    (folder / "own.toml").write_text(text, encoding=encoding)
    return prepare(read_lesson(folder / "own.toml"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_manuals_example_plays_however_notepad_saved_it(tmp_path, encoding):
    set_language("es")
    script = played(tmp_path, EXAMPLE.replace("Gas vende", "Así, Gas vende"), encoding)
    assert script.steps == ("Así, Gas vende 30\u00a0MWh y fija el precio en 70\u00a0EUR/MWh.",)
    assert script.hint == "How much can Hydro supply?"
    assert check(script.lesson, script.answer).passed


def test_the_market_may_be_a_workbook_beside_the_lesson(tmp_path):
    inline = played(tmp_path)
    save_book(inline.lesson.market, tmp_path / "market.xlsx")
    text = re.sub(r'\[sheets\].*?\n"""\n', 'workbook = "market.xlsx"\n', EXAMPLE, flags=re.DOTALL)
    assert played(tmp_path, text).steps == inline.steps
    with pytest.raises(InputError, match="own folder"):
        played(tmp_path, text.replace("market.xlsx", "../market.xlsx"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"A cold evening"', "A cold evening", "not valid TOML.*line 2"),
        ("format = 1", "format = 2", "format: This mosim reads lessons of format 1"),
        ("hint =", "hnit =", "task.hnit: There is no such key"),
        ('about = "Demand moves the price."', "", "about: This is missing"),
        ('page = "Hour"', "hour = -1", r"steps\[1\].hour: This must be a whole number"),
        ("Bids = ", "Bdis = ", "sheets.Bdis: There is no such key"),
        ("Gas, sell, 1, 100, 70", "Gas, sell, 1, much, 70", "Bids!D3.*much"),
        ("vende {energy(Gas)}", "vende {energy(Coal)}", "text.es: The market has nothing called 'Coal'"),
        ("at {price}", "at {price(7)}", "no value for that hour"),
        ("at {price}", "at {price", "lacks its partner"),
        ("at {price}", "at {flow(ES)}", "too many or too few"),
        ("at {price}", "at {dual}", "needs the welfare"),
        ("at {price}", "at {Bids!Price}", "not one number"),
        ("at {price}", "at {price.__class__}", "There is no figure 'price.__class__'"),
        ("at {price}", "at {print(1)}", "There is no figure 'print'"),
        ('"price < 30"', '"cheap"', "task.goals: 'cheap' is not a goal"),
        ('"price < 30"', '"price < 300"', "already meets every goal"),
        ('["Bids!Energy(Town)"]', '["Bids!Size(Town)"]', "task.may_change: The market has no cell"),
        ("= 95", "= 120", "task.answer: The worked answer does not pass.*70"),
        ("= 95", "= [95]", "one number or one text"),
        ("= 95", "= nan", "task.answer: The worked answer does not pass"),
        ('{ "Bids!Energy(Town)"', '{ "Bids!Energy(Hydro)"', "not yours to change"),
    ],
)
def test_a_faulty_lesson_is_refused_with_its_place_and_cause(tmp_path, old, new, message):
    assert old in EXAMPLE
    with pytest.raises(InputError, match=rf"own\.toml.*{message}"):
        played(tmp_path, EXAMPLE.replace(old, new))


def test_a_faulty_file_does_not_hide_the_others(tmp_path):
    played(tmp_path)
    (tmp_path / "broken.toml").write_bytes(b"\x89PNG\x00")
    shelf = read_lesson_folder(tmp_path)
    assert [lesson.path.name for lesson in shelf.lessons] == ["own.toml"]
    assert [path.name for path in shelf.refused] == ["broken.toml"]
    assert read_lesson_folder(tmp_path / "gone").refused
