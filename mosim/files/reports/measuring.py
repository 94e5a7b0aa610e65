"""How much room a text takes in a cell, in pixels. The font is Excel's usual one, Calibri of 11 points."""

LINE_HEIGHT = 20

PADDING = 10
"""Of a cell, on both sides together."""

_BOLD = 1.06
_LETTERS_BY_WIDTH = {
    4: " .,:;'!|ijlI",
    5: "()-frtJ",
    7: "0123456789acegksvxyzEFLSTYZ/",
    8: "bdhnopquáéóúñBCKPRX",
    10: "ADGHNOQUVÁÓÚÑ&",
}
_WIDTHS = {letter: width for width, letters in _LETTERS_BY_WIDTH.items() for letter in letters}
_WIDEST_LETTER = 13


def text_width(text: str, is_bold: bool = False) -> int:
    """Return a width that errs on the wide side.

    >>> text_width("ill"), text_width("MWh")
    (12, 34)
    """
    width = sum(_WIDTHS.get(letter, _WIDEST_LETTER) for letter in text)
    return round(width * _BOLD) if is_bold else width


def line_count(text: str, room: int, is_bold: bool = False) -> int:
    """Return how many lines a text takes when it wraps between its words.

    >>> line_count("Price ES (EUR/MWh)", room=80), line_count("Price ES (EUR/MWh)", room=200)
    (2, 1)
    """
    lines = 0
    for paragraph in text.split("\n"):
        lines += 1
        used = 0
        for word in paragraph.split():
            width = text_width(word, is_bold)
            if used and used + width > room:
                lines += 1
                used = 0
            # A word that is longer than a line is broken anywhere.
            more_lines, rest = divmod(width - 1, room)
            lines += more_lines
            used += rest + 1 + text_width(" ")
    return lines
