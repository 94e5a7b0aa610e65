"""One colour for each technology or agent, in the window and in Excel.

The hues are those of Okabe and Ito and of Paul Tol, which colour-blind people can tell apart.
"""

from collections.abc import Iterable

from ..sheets.cells import folded

SERIES = (
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00",
    "#8C7AD6", "#999933", "#44AA99", "#AA4499", "#DDCC77", "#A6611A",
)  # fmt: skip
NEUTRAL = "#A9B0B8"

_MEANINGS = (
    (("allothers", "notgiven", "sinindicar"), NEUTRAL),
    (("nuclear",), "#8C7AD6"),
    (("coal", "carbon", "hulla"), "#6B5B4D"),
    (("combined", "combinado", "gas"), "#D55E00"),
    (("pump", "bombeo"), "#56B4E9"),
    (("hydro", "hidraulica"), "#0072B2"),
    (("wind", "eolica"), "#009E73"),
    (("solar", "fotovolt"), "#F0C030"),
    (("cogeneration", "termica"), "#CC79A7"),
)


def colour_of(names: Iterable[str], by_meaning: bool = False) -> dict[str, str]:
    """Give each name a colour of its own while colours last.

    A technology gets its customary one if it is free.
    """
    names = list(names)
    colours: dict[str, str] = {}
    if by_meaning:
        for name in names:
            customary = _customary_colour(name)
            if customary and (customary == NEUTRAL or customary not in colours.values()):
                colours[name] = customary
    free = [colour for colour in SERIES if colour not in colours.values()]
    for name in names:
        if name not in colours:
            colours[name] = free.pop(0) if free else NEUTRAL
    return colours


def _customary_colour(technology: str) -> str | None:
    name = folded(technology)
    for words, colour in _MEANINGS:
        if any(word in name for word in words):
            return colour
    return None
