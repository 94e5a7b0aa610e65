"""Read one typed cell as text, a number, a flag, periods or a time. Files and the window share this."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache

from ..language import N_, decimal_mark, tr, translations

MAX_PERIOD = 999
EVERY_PERIOD = (0, 0)
ALL, YES, NO = N_("all"), N_("yes"), N_("no")

_EPOCH = datetime(1899, 12, 30)
_DATE_SERIALS = (10_000, 2_958_465)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?", re.ASCII),
}
_RANGE = re.compile(
    r"(?:hour|hora|period|periodo|h|p)? ?(\d{1,9})(?:[.,]00?)?(?: ?(?:-|to|a) ?[hp]?(\d{1,9}))?", re.ASCII
)
_RANGE_AS_DATE = re.compile(
    r"\d\d?[-/ ][a-z]{3,4}\.?|[a-z]{3,4}\.?-\d\d|\d\d?/\d\d?(/\d{2,4})?|\d{4}-\d\d-\d\d.*|[3-6]\d{4}"
)
_DAY_FIRST = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4}|\d\d)(?:,? +(\d\d?):(\d\d)(?::(\d\d))?)?")
_CURRENCY = re.compile(r"^([+-]?) ?(?:€|eur) ?| ?(?:€|eur|euros?)$", re.IGNORECASE)
_ACCOUNTING = re.compile(r"\((\d[^()]*)\)|(\d.*\d|\d)-")
_ERROR = re.compile(
    r"#[¡¿]?(DIV/0!|N/[AD]|(NAME|NOMBRE|NOME)\?|(NULL|NULO|NUM|NÚM|REF|VALUE|VALOR|SPILL|CALC)!|#{3,})"
)
_UNSEEN = str.maketrans(
    dict.fromkeys("\u00a0\u202f\u2007\u2009", " ") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)
_DASHES = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"))
_FLAGS = dict.fromkeys(
    ["yes", "y", "true", "1", "x", "s", "si", "sim", "verdadero", "verdadeiro"], True
) | dict.fromkeys(["", "n", "no", "false", "0", "nao", "falso"], False)


@dataclass(frozen=True)
class Unreadable:
    """A cell kept as it was typed, with why it could not be read."""

    typed: str
    cause: str


class CellError(ValueError):
    """A cell does not hold what its column needs."""


def as_text(cell: object) -> str:
    """Return a cell as a person would type it."""
    if isinstance(cell, str):
        return cell.strip() if cell.isascii() else cell.translate(_UNSEEN).strip()
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell.typed if isinstance(cell, Unreadable) else str(cell)


def as_name(cell: object) -> str:
    """Return a name with its accents in one Unicode form, so that names which look equal are equal."""
    return unicodedata.normalize("NFC", as_text(cell))


def folded(text: str) -> str:
    """Return only the letters and digits of a text, in lower case and without accents."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text).casefold() if letter.isalnum())


@cache
def spellings(english: str) -> frozenset[str]:
    """Return the folded forms under which a file in any language has one of mosim's own words."""
    return frozenset(map(folded, translations(english)))


def error_cell(shown: str) -> Unreadable:
    return Unreadable(shown, tr("the cell shows the error {error}.", error=shown))


def is_error_text(cell: object) -> bool:
    """Return whether a text is a spreadsheet's error value, as a CSV file or a paste has it."""
    return isinstance(cell, str) and cell.startswith("#") and _ERROR.fullmatch(cell) is not None


def _readings(text: str) -> dict[str, float]:
    """Return the number that a text is with a decimal point, and with a decimal comma, where it is one."""
    text = _CURRENCY.sub(r"\1", " ".join(text.translate(_DASHES).replace("\u2019", "'").split()))
    if minus := _ACCOUNTING.fullmatch(text):
        text = "-" + _CURRENCY.sub(r"\1", minus[1] or minus[2])
    found = {}
    for mark, other in (".,", ",."):
        bare = re.sub(f"[{other} ']", "", text) if _GROUPED[mark].fullmatch(text) else text
        if other not in bare and _PLAIN.fullmatch(bare := bare.replace(mark, ".")):
            found[mark] = float(bare)
    return found


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """Return the decimal marks that a column's unambiguous cells use."""
    return {mark for text in texts if len(found := _readings(as_text(text))) == 1 for mark in found}


def as_number(cell: object, mark: str = "", point_if_unsure: bool = False) -> float:
    """Return a cell's number to Excel's 15 digits, or NaN for a blank.

    `mark` is the decimal mark of the cell's column, if known. It settles texts such as 1.234.
    """
    text = as_text(cell)
    if not text:
        return math.nan
    if isinstance(cell, date | time | timedelta):
        raise CellError(
            tr("Excel holds a date or time here ({text}), not a number. Type the number again.", text=text)
        )
    found = _readings(text) if not isinstance(cell, float) else {".": cell}
    if not found or not all(abs(number) < 1e308 for number in found.values()):
        raise CellError(tr("'{text}' is not a number.", text=text))
    if len(set(found.values())) == 1:
        mark = next(iter(found))
    elif not mark and point_if_unsure and decimal_mark() in text:
        mark = decimal_mark()
    elif not mark:
        small, large = sorted(found.values(), key=abs)
        raise CellError(
            tr(
                "'{text}' may have decimals or be {large:.0f}. Write it as {small:.4f} or as {large:.0f}.",
                text=text,
                large=large,
                small=small,
            )
        )
    return float(f"{found[mark]:.15g}")


def is_number_or_blank(text: str) -> bool:
    """Return whether a text is blank, or a number under either decimal mark."""
    return not as_text(text) or bool(_readings(as_text(text)))


def unmistakable(number: str) -> str:
    """Give a number such as 1.234 a fourth decimal, with which nobody takes it for a thousand."""
    return number + "0" if re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", number) else number


def as_flag(cell: object) -> bool:
    text = as_text(cell)
    if folded(text) not in _FLAGS or (text and not text.isalnum()):
        raise CellError(tr("'{text}' is neither yes nor no.", text=text))
    return _FLAGS[folded(text)]


def as_choice(cell: object, choices: Iterable[str], synonyms: Mapping[str, str] | None = None) -> str:
    """Return which of the choices a cell names, or "" for a blank."""
    text = as_text(cell)
    choices = list(choices)
    known = {spelt: choice for choice in choices for spelt in spellings(choice)}
    if not text:
        return ""
    if found := known.get(folded(text)) or (synonyms or {}).get(folded(text)):
        return found
    raise CellError(tr("'{text}' is not one of: {choices}.", text=text, choices=", ".join(map(tr, choices))))


def as_periods(cell: object) -> tuple[int, int]:
    """Return the first and last period that a cell names."""
    if isinstance(cell, date):
        raise CellError(
            tr(
                "Excel turned this period into the date {day:%d/%m/%Y}. "
                "Type a range after an apostrophe, as in '1-3.",
                day=cell,
            )
        )
    text = " ".join(as_text(cell).translate(_DASHES).casefold().split())
    if _RANGE_AS_DATE.fullmatch(text):
        raise CellError(
            tr(
                "'{text}' looks like a range that Excel turned into a date. "
                "Type a range after an apostrophe, as in '1-3.",
                text=text,
            )
        )
    if text in ("", "all", "todas", "todos"):
        return EVERY_PERIOD
    found = _RANGE.fullmatch(text)
    if not found:
        raise CellError(
            tr("'{text}' is not a period. Write a number, a range such as 8-20, or all.", text=as_text(cell))
        )
    first, last = int(found[1]), int(found[2] or found[1])
    if first > last:
        raise CellError(tr("The range {text} runs backwards.", text=text))
    if first < 1 or last > MAX_PERIOD:
        raise CellError(
            tr("Periods are numbered from 1 to at most {most}, not {text}.", most=MAX_PERIOD, text=text)
        )
    return first, last


def periods_cell(first: int, last: int) -> object:
    """Return the cell that `as_periods` reads as these periods."""
    if (first, last) == EVERY_PERIOD:
        return ALL
    return first if first == last else f"{first}-{last}"


def as_datetime(cell: object) -> datetime:
    """Return a cell's date and time. Text is year first, or day first."""
    if isinstance(cell, datetime):
        return cell.replace(tzinfo=None)
    if isinstance(cell, date):
        return datetime.combine(cell, time())
    if isinstance(cell, float | int) and _DATE_SERIALS[0] <= cell < _DATE_SERIALS[1]:
        return _EPOCH + timedelta(seconds=round(cell * 86_400))
    text = as_text(cell)
    try:
        if re.fullmatch(r"\d{14}", text):
            return datetime.strptime(text, "%Y%m%d%H%M%S")
        if found := _DAY_FIRST.fullmatch(text):
            day, month, year, hour, minute, second = (int(part or 0) for part in found.groups())
            return datetime(year + 2000 * (len(found[3]) == 2), month, day, hour, minute, second)
        return datetime.fromisoformat(text.replace("/", "-")).replace(tzinfo=None)
    except ValueError:
        raise CellError(
            tr("'{text}' is not a date. Write it as 2025-03-18 or 18/03/2025.", text=text)
        ) from None


def as_moment(cell: object) -> float:
    """Return a time of submission as Excel's day number. A small number, a place in a queue, is itself."""
    text = as_text(cell)
    if not text:
        return math.nan
    if re.fullmatch(r"([01]?\d|2[0-3]):\d\d(:\d\d)?", text):
        hours, minutes, seconds = (*map(int, text.split(":")), 0)[:3]
        return as_number((hours * 3600 + minutes * 60 + seconds) / 86_400)
    if _PLAIN.fullmatch(text) and float(text) < _DATE_SERIALS[0]:
        return as_number(float(text))
    return round((as_datetime(cell) - _EPOCH).total_seconds()) / 86_400


def moment_cell(moment: float) -> object:
    """Return the cell that `as_moment` reads as this number."""
    return moment if moment < _DATE_SERIALS[0] else _EPOCH + timedelta(seconds=round(moment * 86_400))
