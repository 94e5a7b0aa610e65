"""A chart's legend, as rich text."""

from collections.abc import Mapping
from html import escape

SQUARE = "■"
HOLLOW_SQUARE = "□"
LINE = "━"
UPRIGHT_LINE = "┃"
_MOST_LETTERS = 42


def faded(colour: str, opacity: float = 0.4) -> str:
    """Return the legend's colour for a see-through mark. #0072B2 becomes #660072B2."""
    return f"#{round(opacity * 255):02X}{colour.removeprefix('#')}"


def _entry(name: str, colour: str, sign: str) -> str:
    if len(name) > _MOST_LETTERS:
        name = f"{name[: _MOST_LETTERS - 1]}…"
    # A line may break between entries, but not within one.
    unbroken = escape(name).replace(" ", "&nbsp;")
    return f"<span style='color: {colour}'>{sign}</span>&nbsp;{unbroken}"


def legend_html(colours: Mapping[str, str], signs: Mapping[str, str], text_colour: str) -> str:
    if not colours:
        return ""
    entries = [_entry(name, colour, signs.get(name, SQUARE)) for name, colour in colours.items()]
    return f"<span style='color: {text_colour}; font-size: small'>{'&nbsp;&nbsp; '.join(entries)}</span>"
