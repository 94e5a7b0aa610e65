"""Read a cell as yes or no, or as one of a few words."""

from collections.abc import Iterable, Mapping

from ...language import N_, tr
from .text import CellError, as_text, folded, spellings

YES = N_("yes")
NO = N_("no")

_WORDS_FOR_YES = {"yes", "y", "true", "1", "x", "s", "si", "sim", "verdadero", "verdadeiro"}
_WORDS_FOR_NO = {"", "n", "no", "false", "0", "nao", "falso"}


def as_flag(cell: object) -> bool:
    """Return whether a cell says yes, in English, Spanish or Portuguese. A blank says no.

    >>> [as_flag(cell) for cell in ("Sí", "x", 1, "no", None)]
    [True, True, True, False, False]
    """
    text = as_text(cell)
    # Folding drops punctuation, and would make a yes of "-1" and a blank of "?".
    if not text or text.isalnum():
        word = folded(text)
        if word in _WORDS_FOR_YES:
            return True
        if word in _WORDS_FOR_NO:
            return False
    raise CellError(tr("'{text}' is neither yes nor no.", text=text))


def as_choice(cell: object, choices: Iterable[str], synonyms: Mapping[str, str] | None = None) -> str:
    """Return which of the choices a cell names, in any language, or "" for a blank.

    `synonyms` leads from further words, folded, to their choice.

    >>> as_choice("SELL", ["sell", "buy"]), as_choice("C", ["sell", "buy"], {"c": "buy"})
    ('sell', 'buy')
    """
    text = as_text(cell)
    if not text:
        return ""
    choices = list(choices)
    known = {spelt: choice for choice in choices for spelt in spellings(choice)}
    word = folded(text)
    if word in known:
        return known[word]
    if synonyms and word in synonyms:
        return synonyms[word]
    raise CellError(tr("'{text}' is not one of: {choices}.", text=text, choices=", ".join(map(tr, choices))))
