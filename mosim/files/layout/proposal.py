"""Guess which of a stranger's columns is which, for the user to confirm."""

import re
from collections.abc import Sequence

from ...sheets.cells import as_text, folded, spellings
from ...sheets.schema import Column
from .header import Heading
from .vocabulary import SAME, other_words


def likely_columns(column: Column, heading: Heading) -> list[int]:
    """Return the columns that are named as one of mosim's, or else the free ones whose header mentions it."""
    if exact := [at for at, own in enumerate(heading.named) if own and own.column.key == column.key]:
        return exact
    words = {*spellings(column.title), *SAME.get(column.title, ()), *other_words(column.title)}
    return [
        index
        for index, title in enumerate(heading.titles)
        if not heading.named[index] and _mentions(re.findall(r"[^\W_]+", as_text(title)), words)
    ]


def _mentions(parts: Sequence[str], words: set[str]) -> bool:
    """An abbreviation counts too, as in Prec. or Ener."""
    return any(
        part == word or (len(part) > 2 and word.startswith(part) and len(word) < 10)
        for part in map(folded, parts)
        for word in words
    )
