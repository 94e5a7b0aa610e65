"""Every text has its Spanish, with the same places for values."""

import gettext
import io
import json
import os
from string import Formatter
from unittest import mock

import pytest
from babel.messages.mofile import write_mo
from click.testing import CliRunner
from update_translations import ROOT, forms, marked_in, marked_texts, po_path, read_catalogue, untranslated

import mosim
from mosim import language
from mosim.bidding import settings as study_settings
from mosim.bidding import sheets as study_sheets
from mosim.bidding.workbook import read_study, save_study
from mosim.cli.commands import mosim as commands
from mosim.files.book_writer import save_book
from mosim.files.layout.flat import FLAT
from mosim.market import settings as book_settings
from mosim.market.book import Book
from mosim.sheets import cells
from mosim.sheets.schema import POWER_TITLE
from mosim.sheets.settings import NOTE, VERSION_SETTING
from mosim.stored_words import STORED_WORDS
from mosim.studies.replay import replay

STORED = STORED_WORDS["es"]
UPDATE = "Run python tools/update_translations.py"


@pytest.fixture(scope="module")
def po():
    return read_catalogue("es")


@pytest.fixture(scope="module")
def entries(po):
    """The Spanish of each entry by its English. One with a plural is a pair."""
    return {message.id: message.string for message in po if message.id}


def places(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


def test_the_extractor_sees_both_arms_and_plurals():
    source = 'tr("a" if x else "b", n="c")\nN_("d")\ntrn(n, "e", "f")\ntr(variable)'
    assert set(marked_in(source)) == {"a", "b", "d", ("e", "f")}
    with pytest.raises(ValueError, match="f-string"):
        list(marked_in('tr(f"{a} b")'))


def test_the_catalogue_and_the_stored_words_have_every_marked_text_and_no_other(entries):
    marked = marked_texts()
    # A singular that is also used alone has only the entry that it shares with its plural.
    singulars = {text[0] for text in marked if isinstance(text, tuple)}
    assert (marked - singulars) ^ {*entries, *STORED} == set(), UPDATE


def test_no_entry_is_blank_or_a_guess(po):
    assert untranslated(po) == []


def test_a_translation_has_the_places_of_its_english(entries):
    assert [
        english
        for key, translation in (entries | STORED).items()
        for english, text in zip(forms(key), forms(translation), strict=True)
        if places(english) != places(text)
    ] == []


def test_the_compiled_catalogue_is_not_stale(po):
    def texts(compiled):
        return {key: text for key, text in compiled._catalog.items() if key != ""}

    fresh = io.BytesIO()
    write_mo(fresh, po)
    fresh.seek(0)
    assert texts(language.compiled_catalogue("es")) == texts(gettext.GNUTranslations(fresh)), UPDATE


@pytest.mark.parametrize(("count", "said"), [(1, "1 unidad"), (0, "0 unidades"), (1.5, "1,5 unidades")])
def test_only_one_is_singular(count, said):
    language.set_language("es")
    assert language.trn(count, "{count:,} unit", "{count:,} units") == said


def test_every_title_and_choice_has_its_stored_spanish():
    sheets = [*(table.sheet for table in Book().tables), FLAT, *study_sheets.SHEETS]
    columns = [column for sheet in sheets for column in sheet.columns]
    settings = [*book_settings.SETTINGS, *study_settings.SETTINGS]
    words = {part.title for part in (*sheets, *columns, *settings)}
    words |= {choice for part in (*columns, *settings) for choice in part.choices if not choice.isdigit()}
    words |= {POWER_TITLE, NOTE, VERSION_SETTING, cells.ALL, cells.YES, cells.NO}
    assert words - STORED.keys() == set()


def test_spanish_workbooks_are_read_without_the_catalogue(tmp_path, monkeypatch):
    book = mosim.load(ROOT / "sample_markets" / "european_orders.xlsx")
    study = read_study(ROOT / "sample_markets" / "producer_two_units.xlsx")
    language.set_language("es")
    save_book(book, tmp_path / "libro.xlsx")
    save_study(study, tmp_path / "productor.xlsx")
    language.set_language("en")

    for name in ("catalogue", "compiled_catalogue"):
        monkeypatch.setattr(language, name, mock.Mock(side_effect=AssertionError))
    cells.spellings.cache_clear()
    assert mosim.load(tmp_path / "libro.xlsx").tables == book.tables
    assert read_study(tmp_path / "productor.xlsx").tables == study.tables
    assert language.translations("Usage:") == ["Usage:", "Usage:"]


def test_numbers_get_spanish_marks_and_names_do_not(monkeypatch):
    monkeypatch.setattr(language, "_current", "es")
    assert language.tr("{name} {value:,.2f}", name="1,5.0", value=1234.5) == "1,5.0 1.234,50"


def test_no_text_has_two_translations(entries):
    assert entries.keys() & STORED.keys() == set()
    # Babel reads an entry that is given twice as one.
    lines = po_path("es").read_text(encoding="utf-8").splitlines()
    header = 1
    assert sum(line.startswith("msgid ") for line in lines) == len(entries) + header
    seen = dict(STORED)
    for key, translation in entries.items():
        for english, text in zip(forms(key), forms(translation), strict=True):
            assert seen.setdefault(english, text) == text, english


@pytest.mark.parametrize(
    ("environment", "desktop", "spoken"),
    [
        ({"LANG": "es_ES.UTF-8"}, [], "es"),
        ({"LANG": "es_ES.UTF-8", "LC_ALL": "C"}, [], "en"),
        ({"LANGUAGE": "ca:es:en"}, [], "es"),
        ({"LANG": "fr_FR"}, [], "en"),
        ({}, ["gl-ES", "es-ES"], "es"),
    ],
)
def test_the_system_gives_the_language(environment, desktop, spoken):
    with mock.patch.dict("os.environ", environment, clear=True):
        assert language.system_language(desktop) == spoken


def run(*arguments, **options):
    return CliRunner().invoke(commands, list(map(str, arguments)), **options)


def test_the_commands_follow_the_system_unless_told():
    book, spanish = ROOT / "tests" / "cases" / "pinson.xlsx", {"LANGUAGE": "es"}
    assert "37,50 EUR/MWh" in run("clear", book, env=spanish).stdout
    assert "37.50 EUR/MWh" in run("--language", "en", "clear", book, env=spanish).stdout
    assert "Casa un libro" in run("--help", "--language=es").stdout
    assert "Falta el argumento" in run("--language", "es", "clear").stderr
    assert "Missing argument" in run("clear").stderr


def test_a_command_s_language_does_not_reach_the_next():
    before = dict(os.environ), gettext.textdomain()
    assert "Muestra este mensaje" in run("--language", "es", "clear", "--help").stdout
    assert "Sobran argumentos (b c)" in run("--language", "es", "check", "a", "b", "c").stderr
    assert (dict(os.environ), gettext.textdomain()) == before
    assert "Show this message" in run("clear", "--help").stdout


def test_the_window_gets_the_user_s_own_environment(monkeypatch):
    seen = []
    monkeypatch.setattr("mosim_ui.launch.run", lambda *_: seen.append(os.environ["LANGUAGE"]))
    run("--language", "es")
    assert seen == ["en"]


@pytest.mark.parametrize("case", ["minimum_income", "block_order_paradox", "two_nodes_congested"])
def test_json_is_the_same_in_both_languages(case):
    book = ROOT / "tests" / "cases" / f"{case}.xlsx"
    english, spanish = (run("--language", code, "clear", book, "--json").stdout for code in ("en", "es"))
    assert json.loads(english) == json.loads(spanish)


def test_the_replay_s_processes_speak_the_language():
    language.set_language("es")
    days = replay([ROOT / "tests" / "cases" / f"{case}.xlsx" for case in ("pinson", "galiana")])
    english = "This is not an OMIE day, so there are no published results to replay."
    assert [day.error.partition(": ")[2] for day in days] == [language.catalogue("es")[english]] * 2
