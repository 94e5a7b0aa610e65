"""Every text has its Spanish, with the same places for values."""

import ast
import json
from pathlib import Path
from string import Formatter
from unittest import mock

import pytest
from click.testing import CliRunner

from mosim import language
from mosim.cli.commands import mosim as commands
from mosim.studies.replay import replay

ROOT = Path(__file__).parents[1]
SOURCES = sorted(
    file for folder in ("mosim", "ui", "sample_markets") for file in (ROOT / folder).rglob("*.py")
)


def marked_texts():
    for file in SOURCES:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "trn", "N_"):
                for argument in node.args[node.func.id == "trn" :]:
                    assert not isinstance(argument, ast.JoinedStr), (
                        f"{file}:{node.lineno}: an f-string is no key"
                    )
                    either = (
                        (argument.body, argument.orelse) if isinstance(argument, ast.IfExp) else (argument,)
                    )
                    yield from (part.value for part in either if isinstance(part, ast.Constant))


def places(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


def test_the_catalogue_has_every_marked_text_and_no_other():
    assert set(marked_texts()) ^ set(language.catalogue("es")) == set()


def test_a_translation_has_the_places_of_its_english():
    assert [
        english for english, text in language.catalogue("es").items() if places(english) != places(text)
    ] == []


def test_numbers_get_spanish_marks_and_names_do_not(monkeypatch):
    monkeypatch.setattr(language, "_current", "es")
    assert language.tr("{name} {value:,.2f}", name="1,5.0", value=1234.5) == "1,5.0 1.234,50"


def test_no_text_has_two_translations():
    seen = {}
    for file in sorted((ROOT / "resources" / "translations" / "es").glob("*.json")):
        for english, text in json.loads(file.read_text(encoding="utf-8")).items():
            assert seen.setdefault(english, text) == text, f"{file.name}: {english}"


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
