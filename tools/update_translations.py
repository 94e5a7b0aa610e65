"""Bring the translations up to date with the source: python tools/update_translations.py

It collects the marked texts, merges them into each language's `mosim.po` and compiles `mosim.mo`. Run it,
translate what it lists in the `.po` file, run it again, and commit both files. The words of
`mosim/stored_words.py` belong to the file format, and are left out.
"""

import ast
import sys
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from mosim.stored_words import STORED_WORDS

ROOT = Path(__file__).resolve().parents[1]
SOURCES = sorted(
    file for folder in ("mosim", "ui", "sample_markets") for file in (ROOT / folder).rglob("*.py")
)
MARKERS = ("tr", "trn", "N_", "NN_")


def po_path(code):
    return ROOT / "resources" / "locale" / code / "LC_MESSAGES" / "mosim.po"


def read_catalogue(code):
    with po_path(code).open("rb") as file:
        return read_po(file, abort_invalid=True)


def _literals(node):
    """Return the texts that an argument can be. One that is a variable was marked elsewhere."""
    if isinstance(node, ast.JoinedStr):
        raise ValueError(f"line {node.lineno}: an f-string cannot be translated: {ast.unparse(node)}")
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) else []


def marked_in(source):
    """Yield each marked text of a module, and each singular with its plural as a pair.

    Babel's own extractor would join the two texts of `tr("a" if x else "b")` into one.
    """
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.Call) or getattr(node.func, "id", "") not in MARKERS:
            continue
        if node.func.id in ("tr", "N_"):
            yield from _literals(node.args[0])
        else:
            one, many = node.args[-2:]
            yield from zip(_literals(one), _literals(many), strict=True)


def marked_texts():
    return {text for file in SOURCES for text in marked_in(file.read_text(encoding="utf-8"))}


def template(code):
    """Return a catalogue of all that a translator has to translate."""
    catalogue = Catalog()
    for text in marked_texts() - STORED_WORDS[code].keys():
        catalogue.add(text)
    return catalogue


def untranslated(catalogue):
    """Return the English of the entries that are blank, or only guessed from a like text."""
    return [
        message.id
        for message in catalogue
        if message.id and (message.fuzzy or not all(forms(message.string)))
    ]


def forms(text):
    """Return the singular and the plural of an entry's text, or its only form. A new entry has no text."""
    if text is None:
        return [""]
    return [text] if isinstance(text, str) else list(text)


def write_catalogue(catalogue, code):
    for message in catalogue:
        # Babel takes the "% o" of "5 % of" for a placeholder, and translators' tools would then demand it.
        message.flags.discard("python-format")
    with po_path(code).open("wb") as file:
        write_po(file, catalogue, width=110, no_location=True, sort_output=True, ignore_obsolete=True)
    with po_path(code).with_suffix(".mo").open("wb") as file:
        write_mo(file, catalogue)


def main():
    is_complete = True
    for code in STORED_WORDS:
        catalogue = read_catalogue(code)
        catalogue.update(template(code), update_creation_date=False)
        write_catalogue(catalogue, code)
        for english in untranslated(catalogue):
            print(f"{po_path(code).relative_to(ROOT)}: translate {english!r}")
            is_complete = False
    return 0 if is_complete else 1


if __name__ == "__main__":
    sys.exit(main())
