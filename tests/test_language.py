"""Every text has its Spanish, with the same places for values."""

import ast
from pathlib import Path
from string import Formatter

from mosim import language

ROOT = Path(__file__).parents[1]
SOURCES = sorted(
    file for folder in ("mosim", "ui", "sample_markets") for file in (ROOT / folder).rglob("*.py")
)


def marked_texts():
    for file in SOURCES:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "trn", "later"):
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
