"""Write a name that a register holds in capitals as a person would."""

import re

from ..sheets.cells import folded

_PARTICLES = "a al and by con da das de del do dos e el em en for la las los no of para por sin the to y"
PARTICLES = frozenset(_PARTICLES.split())
"""The small words of Spanish, Portuguese and English names."""

_WORD = re.compile(r"[^\W_]+")
_ROMAN_NUMERAL = re.compile(r"X{0,3}(IX|IV|V?I{0,3})")
# SAN, LUZ or RÍO can be spoken. EDP, UGH or PE are initials.
_SHORT_WORD = re.compile(r"[^aeiou][aeiou].")
_LONGEST_INITIALS = 3


def legible(name: str) -> str:
    """Return a name in capitals and small letters. One that has both already stays as it is.

    >>> legible("C.C. PUERTO DE BARCELONA  2"), legible("FV SAN SERVÁN II"), legible("LA MUELA GNVD218")
    ('C.C. Puerto de Barcelona 2', 'FV San Serván II', 'La Muela GNVD218')
    """
    name = " ".join(name.split())
    return _WORD.sub(_legible_word, name) if name.isupper() else name


def _legible_word(found: re.Match[str]) -> str:
    word = found[0]
    plain = folded(word)
    # Between two others, as in Gas y Luz. The A of S.A. or of Fase A is a letter.
    is_inside = found.string[: found.start()].endswith(" ") and found.string[found.end() :].startswith(" ")
    if plain in PARTICLES and is_inside:
        return word.lower()
    if _is_code(word, plain):
        return word
    return word.capitalize()


def _is_code(word: str, plain: str) -> bool:
    if not word.isalpha() or _ROMAN_NUMERAL.fullmatch(word) or set(plain).isdisjoint("aeiouy"):
        return True
    return len(plain) <= _LONGEST_INITIALS and plain not in PARTICLES and not _SHORT_WORD.fullmatch(plain)
