"""Work out a sum that is typed into a cell, such as =90*2. Only the window does this: a file has no sums."""

import re
from collections import deque
from fractions import Fraction

from ...language import tr
from .numbers import EXCEL_LIMIT, as_number
from .text import CellError, Unreadable, as_text, with_plain_separators

_LONGEST = 120
"""Characters. This bounds both the depth of the brackets and the size of the numbers."""
# A number with its marks, or any other one character.
_TOKEN = re.compile(r"[0-9.,]+|\S")
# A sign, and then only what a sum may have, with a bracket or an operator after a number: +20*2 or -(3+4).
_SIGNED_SUM = re.compile(r"[+-](?=.*(?:\(|[0-9%] *[-+*/]))[-+*/0-9.,%() ]+")
_OTHER_SIGNS = str.maketrans({"\N{MULTIPLICATION SIGN}": "*", "\N{DIVISION SIGN}": "/"})


def is_sum(cell: object) -> bool:
    """Return whether a text begins with =, or begins with a sign as Excel allows and is more than a number.

    >>> is_sum("=2"), is_sum("+20*2"), is_sum("-5+1"), is_sum("-5"), is_sum("-1e-3"), is_sum("1-24")
    (True, True, True, False, False, False)
    """
    if not isinstance(cell, str):
        return False
    text = as_text(cell)
    return text.startswith("=") or bool(_SIGNED_SUM.fullmatch(_with_plain_signs(text)))


def _with_plain_signs(text: str) -> str:
    return with_plain_separators(text).translate(_OTHER_SIGNS)


def as_sum(cell: object) -> float:
    """Return the value of a sum, or else the cell's number. As in Excel, 10% is 0.1 wherever it stands.

    >>> as_sum("=90*2"), as_sum("=(40 + 2,5) * 110%"), as_sum("=0.1+0.2-0.3"), as_sum("7")
    (180.0, 46.75, 0.0, 7.0)
    """
    if not is_sum(cell):
        return as_number(cell)
    text = as_text(cell)
    if len(text) > _LONGEST:
        raise CellError(tr("A sum may have up to {most} characters.", most=_LONGEST))
    value = _SumReader(text).read()
    if abs(value) >= EXCEL_LIMIT:
        raise CellError(tr("'{text}' is not a number.", text=text))
    return as_number(float(value))


def worked_out(cell: object) -> object:
    """Return a sum as its number, or as an `Unreadable` that says what is wrong. Any other cell stays."""
    if not is_sum(cell):
        return cell
    try:
        return as_sum(cell)
    except CellError as error:
        return Unreadable(as_text(cell), str(error))


class _SumReader:
    """Each method reads one part from the front of the tokens. Fractions keep the arithmetic exact."""

    def __init__(self, text: str) -> None:
        self._text = text
        plain = _with_plain_signs(text.removeprefix("="))
        self._tokens = deque[str](_TOKEN.findall(plain))

    def read(self) -> Fraction:
        value = self._terms()
        if self._tokens:
            raise self._not_a_sum()
        return value

    def _take(self, *wanted: str) -> str:
        """Remove and return the next token if it is one of these."""
        return self._tokens.popleft() if self._tokens and self._tokens[0] in wanted else ""

    def _terms(self) -> Fraction:
        value = self._factors()
        while sign := self._take("+", "-"):
            term = self._factors()
            value += term if sign == "+" else -term
        return value

    def _factors(self) -> Fraction:
        value = self._factor()
        while sign := self._take("*", "/"):
            factor = self._factor()
            if sign == "/" and not factor:
                raise CellError(tr("'{text}' divides by zero.", text=self._text))
            value *= factor if sign == "*" else 1 / factor
        return value

    def _factor(self) -> Fraction:
        if sign := self._take("+", "-"):
            return self._factor() if sign == "+" else -self._factor()
        if self._take("("):
            value = self._terms()
            if not self._take(")"):
                raise self._not_a_sum()
        else:
            value = self._number()
        return value / 100 if self._take("%") else value

    def _number(self) -> Fraction:
        if not self._tokens or self._tokens[0][0] not in "0123456789.,":
            raise self._not_a_sum()
        # By way of its text, so that 0.1 is a tenth and not the binary number nearest to it.
        return Fraction(repr(as_number(self._tokens.popleft())))

    def _not_a_sum(self) -> CellError:
        return CellError(
            tr(
                "'{text}' is not a sum that mosim can work out. Use numbers, + - * /, brackets and %.",
                text=self._text,
            )
        )
