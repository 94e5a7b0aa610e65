"""What was saved can be opened: by a later mosim, in another language, and after a crash."""

import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest

import mosim
from mosim.bidding.workbook import read_study, save_study
from mosim.files.book_writer import save_book
from mosim.files.loading import read_book
from mosim.files.template import template
from mosim.language import set_language
from tests.books import CASES, book_of, case, sell
from tests.files.everything import everything
from tests.files.sheets import HEADER, KEPT, ROWS, refusal_of, workbook


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("name", ["first_release", "first_release_es"])
def test_a_workbook_of_the_first_release_opens_whole(name, language):
    set_language(language)
    assert mosim.load(KEPT / f"{name}.xlsx") == everything()


def test_a_spanish_workbook_is_spanish_throughout_and_opens_in_english(tmp_path):
    study = read_study(CASES / "producer_example.xlsx").with_setting("weekdays_only", "yes")
    set_language("es")
    save_book(everything(), tmp_path / "libro.xlsx")
    save_study(study, tmp_path / "estudio.xlsx")
    save_book(template(), tmp_path / "plantilla.xlsx")
    set_language("en")
    assert mosim.load(tmp_path / "libro.xlsx") == everything()
    assert read_study(tmp_path / "estudio.xlsx") == study
    assert read_book(tmp_path / "plantilla.xlsx").settings == template().settings
    saved = openpyxl.load_workbook(tmp_path / "plantilla.xlsx")
    assert (saved.sheetnames[0], saved.sheetnames[-1]) == ("Ofertas", "Notas")
    assert saved["Ofertas"]["E1"].value == "Energía (MWh)"
    assert "cada periodo" in saved["Ofertas"]["E1"].comment.text
    assert '"venta,compra"' in [own.formula1 for own in saved["Ofertas"].data_validations.dataValidation]
    assert "Reglas" in next(saved["Mercado"].iter_cols(values_only=True))


def test_the_users_own_words_are_never_translated(tmp_path):
    book = book_of(sell("sell", 1, 1), settings={"name": "simple"})
    book = replace(book, other_sheets=(("Unidades", (("mine",),)),))
    set_language("es")
    save_book(book, tmp_path / "libro.xlsx")
    assert read_book(tmp_path / "libro.xlsx") == book


def test_a_newer_format_is_refused_before_its_sheets_are_judged(tmp_path):
    path = workbook(tmp_path, Offers2=[["?"]], Mercado=[["Ajuste", "Valor"], ["Versión del formato", 2]])
    assert "format version 2" in refusal_of(path)


def test_an_export_never_overwrites_its_input(tmp_path):
    path = workbook(tmp_path, Bids=[HEADER, *ROWS])
    with pytest.raises(mosim.InputError, match="the book itself"):
        mosim.export(mosim.clear(mosim.load(path)), tmp_path / "." / path.name)


_SAVER = """
import os, sys, time
from pathlib import Path
import mosim
from mosim.files.book_writer import save_book

def halt(descriptor):
    os.ftruncate(descriptor, 1000)
    print("half written", flush=True)
    time.sleep(60)

os.fsync = halt
save_book(mosim.load(sys.argv[1]), Path(sys.argv[2]))
"""


def test_a_kill_during_a_save_leaves_the_last_save(tmp_path):
    save_book(case("pinson"), tmp_path / "book.xlsx")
    command = [sys.executable, "-c", _SAVER, CASES / "galiana.xlsx", tmp_path / "book.xlsx"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as saver:
        said = saver.stdout.readline()
        saver.kill()
    assert said == "half written\n"
    assert mosim.load(tmp_path / "book.xlsx") == case("pinson")
