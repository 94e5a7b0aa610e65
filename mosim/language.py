"""English and Spanish. A text's English is its key in `resources/translations`."""

import json
import locale
import os
import re
import sys
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from string import Formatter
from typing import Any

LANGUAGES = {"en": "English", "es": "Español"}

_SWAP_MARKS = str.maketrans(".,", ",.")
_FIXED_DECIMALS = re.compile(r"\.(\d)f$")
_current = "en"


def language() -> str:
    return _current


def set_language(code: str) -> None:
    """Set it for the whole process, workers included."""
    global _current
    _current = code if code in LANGUAGES else "en"


def system_language(preferred: Sequence[str] = ()) -> str:
    """Return the first that mosim speaks of the environment's languages, or else of the desktop's."""
    stated = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), "")
    names = stated.split(":") if stated else preferred or [_windows_language()]
    return next((name[:2] for name in names if name[:2] in LANGUAGES), "en")


def _windows_language() -> str:
    if sys.platform != "win32":
        return ""
    import ctypes

    return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")


@cache
def catalogue(code: str) -> dict[str, str]:
    from mosim_resources import FOLDER

    files = sorted((FOLDER / "translations" / code).glob("*.json"))
    return {
        english: text
        for file in files
        for english, text in json.loads(file.read_text(encoding="utf-8")).items()
    }


def translations(english: str) -> list[str]:
    """Return one of mosim's own words in every language."""
    return [catalogue(code).get(english, english) for code in LANGUAGES]


def decimal_mark() -> str:
    return "." if _current == "en" else ","


def rounded(value: float, decimals: int) -> float:
    """Round as on paper and in Excel: a half goes away from zero.

    Python rounds the binary number, in which 138.515 is a little less and 138.525 a little more. And a sum
    that ends in half a cent falls on either side by the order of its terms. So that residue goes first.
    """
    if not abs(value) < 1e15:
        return value
    clean = Decimal(f"{value:.{decimals + 4}f}")
    # Adding zero drops the sign of a negative zero.
    return float(clean.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)) + 0.0


def number(value: float, spec: str = "") -> str:
    """Format a number as `format` does, but `rounded`, with the language's decimal and thousands marks."""
    if fixed := _FIXED_DECIMALS.search(spec):
        value = rounded(value, int(fixed[1]))
    text = format(value, spec)
    return text if _current == "en" else text.translate(_SWAP_MARKS)


class _Numbers(Formatter):
    def format_field(self, value: Any, spec: str) -> str:
        is_number = hasattr(value, "__float__") and not isinstance(value, str)
        return number(value, spec) if is_number else format(value, spec)


def tr(english: str, /, **values: object) -> str:
    """Return a text in the present language, with the values put in as `str.format` would."""
    text = english if _current == "en" else catalogue(_current).get(english, english)
    return _Numbers().format(text, **values) if values else text


def trn(count: float, one: str, many: str, /, **values: object) -> str:
    """Return the singular or the plural text. Either may use `{count}`."""
    return tr(one if count == 1 else many, count=count, **values)


def N_(english: str) -> str:
    """Mark a constant for translation. It stays English, and so can be a key, until it is shown with `tr`."""
    return english
