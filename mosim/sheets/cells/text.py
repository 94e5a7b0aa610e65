"""Read a cell as text, and stand in for a cell that cannot be read."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from ...language import tr, translations

# Excel's error values in English, Spanish and Portuguese, and the #### of a column that is too narrow.
_ERROR_VALUE = re.compile(
    r"#[¡¿]?(DIV/0!|N/[AD]|(NAME|NOMBRE|NOME)\?|(NULL|NULO|NUM|NÚM|REF|VALUE|VALOR|SPILL|CALC)!|#{3,})"
)

# Text that is pasted from a web page or a PDF brings these with it.
_SPECIAL_SPACES = "\u00a0\u202f\u2007\u2009"
_ZERO_WIDTH = "\u200b\u200e\u200f\u2060\ufeff"
_TO_VISIBLE = str.maketrans(dict.fromkeys(_SPECIAL_SPACES, " ") | dict.fromkeys(_ZERO_WIDTH, ""))
_DASHES_TO_HYPHEN = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"))


@dataclass(frozen=True)
class Unreadable:
    """A cell kept as it was typed, with why it could not be read."""

    typed: str
    cause: str


class CellError(ValueError):
    """A cell does not hold what its column needs."""


def as_text(cell: object) -> str:
    """Return a cell as a person would type it.

    >>> [as_text(cell) for cell in (" Gas ", 7.0, 0.1 + 0.2, True, None)]
    ['Gas', '7', '0.3', 'TRUE', '']
    """
    if isinstance(cell, str):
        return cell.strip() if cell.isascii() else cell.translate(_TO_VISIBLE).strip()
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell.typed if isinstance(cell, Unreadable) else str(cell)


def as_name(cell: object) -> str:
    r"""Return a name with its accents in one Unicode form, so that names which look equal are equal.

    >>> as_name("Asco\N{COMBINING ACUTE ACCENT}") == "Ascó"
    True
    """
    return unicodedata.normalize("NFC", as_text(cell))


def with_plain_separators(text: str) -> str:
    r"""Return a text with a hyphen for each dash or minus sign, and single spaces.

    >>> with_plain_separators("8  \N{EN DASH} 20")
    '8 - 20'
    """
    return " ".join(text.translate(_DASHES_TO_HYPHEN).split())


def folded(text: str) -> str:
    """Return only the letters and digits of a text, in lower case and without accents.

    >>> folded("Energía (MWh)")
    'energiamwh'
    """
    return "".join(letter for letter in unicodedata.normalize("NFKD", text).casefold() if letter.isalnum())


@cache
def spellings(english: str) -> frozenset[str]:
    """Return the folded forms under which a file in any language has one of mosim's own words.

    >>> sorted(spellings("Price"))
    ['precio', 'price']
    """
    return frozenset(map(folded, translations(english)))


def error_cell(shown: str) -> Unreadable:
    """Return the stand-in for a cell that shows an error value, such as #DIV/0!."""
    return Unreadable(shown, tr("the cell shows the error {error}.", error=shown))


def is_error_text(cell: object) -> bool:
    """Return whether a text is a spreadsheet's error value, as a CSV file or a paste has it.

    >>> is_error_text("#¡VALOR!"), is_error_text("#3")
    (True, False)
    """
    return isinstance(cell, str) and cell.startswith("#") and _ERROR_VALUE.fullmatch(cell) is not None
