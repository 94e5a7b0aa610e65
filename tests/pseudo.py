"""A made-up language in which every translated letter is full-width, so that a plain word stands out."""

import re

import openpyxl

from mosim import language
from mosim.stored_words import STORED_WORDS

_WIDE = {code: code + 0xFEE0 for code in (*range(ord("A"), ord("Z") + 1), *range(ord("a"), ord("z") + 1))}
_IN_ANY_LANGUAGE = "mosim EUR MWh MW GWh min HHI AGC CVaR VSS RP EEV EEM DEM DEU English Español"


def _widened(text):
    parts = re.split(r"(\{[^}]*\}|\.xlsx$)", text)
    parts[::2] = [part.translate(_WIDE) for part in parts[::2]]
    return "".join(parts)


def speak_it(monkeypatch):
    for spanish in (language.catalogue("es"), STORED_WORDS["es"]):
        for english, text in spanish.items():
            monkeypatch.setitem(spanish, english, _widened(text))

    compiled = language.compiled_catalogue("es")
    ngettext = compiled.ngettext

    def wide_ngettext(one, many, count):
        # gettext gives back the very text that it was asked for if it lacks it. That must stay plain.
        text = ngettext(one, many, count)
        return text if text is one or text is many else _widened(text)

    monkeypatch.setattr(compiled, "ngettext", wide_ngettext)
    language.set_language("es")


def _words(text):
    return set(re.findall(r"[A-Za-z]{2,}", text))


def untranslated(texts, *own):
    """Return the texts that have a plain word which is not among the user's own, or a decimal point."""
    known = _words(" ".join([_IN_ANY_LANGUAGE, *map(str, own)]))
    return sorted(
        {
            text
            for text in texts
            if _words(text) - known or (re.search(r"\d\.(\d\d?|\d{4,})\b", text) and text not in own)
        }
    )


def texts_in(path):
    workbook = openpyxl.load_workbook(path)
    cells = [cell for sheet in workbook for row in sheet.values for cell in row]
    return [*workbook.sheetnames, *(cell for cell in cells if isinstance(cell, str))]


def names_in(book):
    """A fault's place names the sheet as the file has it."""
    units, orders = book.auction.units, book.auction.orders
    return [
        *(book.title, book.path.name, *book.settings.notes, *openpyxl.load_workbook(book.path).sheetnames),
        *(
            *units.name,
            *units.agent,
            *units.plant,
            *units.group,
            *units.technology,
            *orders.name,
            *orders.group,
        ),
        *(*book.auction.zones, *book.auction.network.neighbours),
    ]
