"""Read a cell as a number, whether it is written with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Iterable
from datetime import date, time, timedelta

from ...language import decimal_mark, tr
from .text import CellError, as_text, with_plain_separators

EXCEL_LIMIT = 1e308
"""Excel holds no number from about this size up."""

# 12, -12.5, .5 or 1.2e3
PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# By decimal mark, a number with its thousands set apart: 1,234.5 and 1.234,5, or with spaces or apostrophes.
_WITH_THOUSANDS = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?", re.ASCII),
}
# The currency of "-€ 12" or "12 euros". The group is a sign in front of it, which belongs to the number.
_CURRENCY = re.compile(r"^([+-]?) ?(?:€|eur) ?| ?(?:€|eur|euros?)$", re.IGNORECASE)
# A negative number as accountants write it: (12.5) or 12.5-
_ACCOUNTING_NEGATIVE = re.compile(r"\((?P<in_brackets>\d[^()]*)\)|(?P<before_minus>\d.*\d|\d)-")
# 1.234 or 1,234, either of which may be a little over one or a little over a thousand.
_AMBIGUOUS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


def as_number(cell: object, mark: str = "", point_if_unsure: bool = False) -> float:
    """Return a cell's number to Excel's 15 digits, or NaN for a blank.

    >>> as_number("1.234,5 €"), as_number("1,234.5"), as_number("(12)")
    (1234.5, 1234.5, -12.0)

    A text such as 1.234 is a number under both decimal marks. `mark`, that of the cell's column, settles it.
    Failing that, `point_if_unsure` lets it have decimals if its mark is that of the present language.

    >>> as_number("1.234", mark="."), as_number("1.234", mark=",")
    (1.234, 1234.0)
    """
    text = as_text(cell)
    if not text:
        return math.nan
    if isinstance(cell, date | time | timedelta):
        raise CellError(
            tr("Excel holds a date or time here ({text}), not a number. Type the number again.", text=text)
        )
    readings = {".": cell} if isinstance(cell, float) else _readings(text)
    if not readings or not all(abs(number) < EXCEL_LIMIT for number in readings.values()):
        raise CellError(tr("'{text}' is not a number.", text=text))

    if len(set(readings.values())) == 1:
        number = next(iter(readings.values()))
    elif mark:
        number = readings[mark]
    elif point_if_unsure and decimal_mark() in text:
        number = readings[decimal_mark()]
    else:
        small, large = sorted(readings.values(), key=abs)
        raise CellError(
            tr(
                "'{text}' may have decimals or be {large:.0f}. Write it as {small:.4f} or as {large:.0f}.",
                text=text,
                large=large,
                small=small,
            )
        )
    return float(f"{number:.15g}")


def _readings(text: str) -> dict[str, float]:
    """Return, for each decimal mark under which a text is a number, that number.

    >>> _readings("1,5"), _readings("1,500")
    ({',': 1.5}, {'.': 1500.0, ',': 1.5})
    """
    text = with_plain_separators(text).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    text = _CURRENCY.sub(r"\1", text)
    if negative := _ACCOUNTING_NEGATIVE.fullmatch(text):
        text = "-" + _CURRENCY.sub(r"\1", negative["in_brackets"] or negative["before_minus"])

    readings = {}
    for mark, thousands_mark in ((".", ","), (",", ".")):
        number = text
        if _WITH_THOUSANDS[mark].fullmatch(text):
            number = text.replace(thousands_mark, "").replace(" ", "").replace("'", "")
        if thousands_mark in number:
            continue
        number = number.replace(mark, ".")
        if PLAIN_NUMBER.fullmatch(number):
            readings[mark] = float(number)
    return readings


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """Return the decimal marks that a column's unambiguous cells use.

    >>> decimal_marks(["7", "1.234", "45,5"])
    {','}
    """
    marks: set[str] = set()
    for text in texts:
        readings = _readings(as_text(text))
        if len(readings) == 1:
            marks.update(readings)
    return marks


def is_number_or_blank(text: str) -> bool:
    """Return whether a text is blank, or a number under either decimal mark."""
    text = as_text(text)
    return not text or bool(_readings(text))


def unmistakable(number: str) -> str:
    """Give a number such as 1.234 a fourth decimal, with which nobody takes it for a thousand.

    >>> unmistakable("1.234"), unmistakable("0.234")
    ('1.2340', '0.234')
    """
    return number + "0" if _AMBIGUOUS.fullmatch(number) else number
