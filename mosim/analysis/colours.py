"""One colour for each technology or agent, in the window and in Excel.

The hues are those of Okabe and Ito and of Paul Tol, which colour-blind people can tell apart.
"""

from collections.abc import Iterable

from ..language import tr
from ..sheets.cells import folded
from . import technologies

SERIES = (
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00",
    "#8C7AD6", "#999933", "#44AA99", "#AA4499", "#DDCC77", "#A6611A",
)  # fmt: skip
NEUTRAL = "#A9B0B8"

_CUSTOMARY = {
    technologies.NUCLEAR: "#8C7AD6",
    technologies.COAL: "#6B5B4D",
    technologies.COMBINED_CYCLE: "#D55E00",
    technologies.STORAGE: "#56B4E9",
    technologies.HYDRO: "#0072B2",
    technologies.WIND: "#009E73",
    technologies.SOLAR: "#F0C030",
    technologies.COGENERATION: "#AA3377",
    technologies.OTHER_RENEWABLES: "#AADDAA",
    technologies.MIXED: "#EEDD88",
    technologies.TRADING: "#5544BB",
    technologies.DEMAND: "#CC79A7",
    technologies.NO_TECHNOLOGY: NEUTRAL,
    "All others": NEUTRAL,
}
# The words by which a label of the user's own is recognised.
_MEANINGS = (
    (("notgiven", "sinindicar"), technologies.NO_TECHNOLOGY),
    (("nuclear",), technologies.NUCLEAR),
    (("coal", "carbon", "hulla"), technologies.COAL),
    (("combined", "combinado", "gas"), technologies.COMBINED_CYCLE),
    (("pump", "bombeo"), technologies.STORAGE),
    (("hydro", "hidraulica"), technologies.HYDRO),
    (("wind", "eolica"), technologies.WIND),
    (("solar", "fotovolt"), technologies.SOLAR),
    (("cogeneration", "cogeneracion", "termica"), technologies.COGENERATION),
)


def colour_of(names: Iterable[str], by_meaning: bool = False) -> dict[str, str]:
    """Give each name a colour of its own while colours last.

    A technology gets its customary one if it is free.
    """
    names = list(names)
    colours = customary_colours(names) if by_meaning else {}
    free = [colour for colour in SERIES if colour not in colours.values()]
    for name in names:
        if name not in colours:
            colours[name] = free.pop(0) if free else NEUTRAL
    return colours


def customary_colours(names: Iterable[str]) -> dict[str, str]:
    """Return the colours of the technologies that have a customary one. Of two alike, the first gets it."""
    colours: dict[str, str] = {}
    for name in names:
        customary = _customary_colour(name)
        if customary and (customary == NEUTRAL or customary not in colours.values()):
            colours[name] = customary
    return colours


def _customary_colour(technology: str) -> str | None:
    for english, colour in _CUSTOMARY.items():
        if technology in (english, tr(english)):
            return colour
    name = folded(technology)
    for words, english in _MEANINGS:
        if any(word in name for word in words):
            return _CUSTOMARY[english]
    return None
