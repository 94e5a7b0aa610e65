"""The notes that a real day is given. A book stores them in the language in which it was read."""

import re
from functools import cache

from ...language import LANGUAGES, N_, catalogue, tr
from ...market.groups import GUESS
from ..neighbour_prices import FROM_FILE, WITH_GAPS

SOURCE = N_("Source: OMI-Polo Español (OMIE).")
MIDPOINT = N_("Its official prices follow the midpoint rule.")
DATE_GUESSED = N_("No file names the day. It was taken to be the day after the last bid came in.")
CAPACITIES = N_(
    "The capacities are the published ones. "
    "The published exchange with France is used only where a period has no French price."
)
FIXED_EXCHANGE = N_("The exchange with France is fixed at the published one.")
LIMIT_FROM_FLOWS = N_(
    "The limit between Spain and Portugal is the published flow in the periods whose two "
    "published prices differ. The other periods have no limit."
)
NO_OFFICIAL_PRICES = N_("No file of official prices was found: there is no limit between Spain and Portugal.")
NO_NETWORK = N_(
    "Neither pdbf_tot nor capacidad_inter_pbc was found: "
    "no exchange with France, and no limit between Spain and Portugal."
)
NO_UNIT_LIST = N_("LISTA_UNIDADES.XLS was not found, so each unit is its own agent and has no technology.")
OWNERS_FROM = N_("Owners and technologies are from {file}. A shared unit goes to its largest owner.")
UNLISTED = N_("The {count} units that it lacks are their own agents.")

_TEXTS = (
    SOURCE,
    MIDPOINT,
    DATE_GUESSED,
    CAPACITIES,
    FIXED_EXCHANGE,
    LIMIT_FROM_FLOWS,
    NO_OFFICIAL_PRICES,
    NO_NETWORK,
    NO_UNIT_LIST,
    OWNERS_FROM,
    UNLISTED,
    GUESS,
    # The longer of these two comes first, since the other would match it as well.
    WITH_GAPS,
    FROM_FILE,
)


@cache
def _pattern(wording: str) -> re.Pattern[str]:
    """Return what a text looks like, with a named group for each of its values."""
    # Escaping has put a backslash before each brace. The last value must not stop at a file's dot.
    return re.compile(re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", re.escape(wording)) + r"(?: |$)")


def _patterns(english: str) -> list[re.Pattern[str]]:
    """Return one for each language."""
    translated = (catalogue(code).get(english, english) for code in LANGUAGES if code != "en")
    return [_pattern(wording) for wording in (english, *translated)]


def says(note: str, english: str) -> bool:
    """Tell whether a note is this text, in any language."""
    return any(pattern.fullmatch(note) for pattern in _patterns(english))


def in_present_language(note: str) -> str:
    """Translate a note that is wholly made of the texts above. Any other is the user's, and stays."""
    sentences = []
    rest = note
    while rest:
        matches = ((text, pattern.match(rest)) for text in _TEXTS for pattern in _patterns(text))
        text, found = next((pair for pair in matches if pair[1]), ("", None))
        if found is None:
            return note
        sentences.append(tr(text, **found.groupdict()))
        rest = rest[found.end() :]
    return " ".join(sentences)
