"""Tell OMIE's files apart by their content."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import dataclass

from ...faults import Place
from ...sheets.cells import folded
from ..disk import decode
from ..formats.grid import refuse_size

HEAD = 1200
"""The bytes that are enough to tell."""

_BID_LINES = {
    "cab": re.compile(r"[ \d]{9}\d.{37}[VC].{105}[ \d]{2}\d{14}|[ \d]{14}\d.{37}[VC].{25}[ \d]{2}\d{14}"),
    "det": re.compile(r"[ \d]{13}\d[ \d.-]{41}[SN]{2}|[ \d]{23}\d[ \d.-]{32}\.\d{3}"),
}
_TITLES = {
    "informaciontotal": "totals",
    "capacidadyocupacion": "capacities",
    "preciodelmercadointradiario": "intraday_prices",  # Never the day's official prices.
    "preciodelmercado": "prices",
    "tipooferta": "curves",
}


@dataclass(frozen=True)
class Member:
    name: str
    data: bytes

    @property
    def lines(self) -> list[str]:
        refuse_size(Place(self.name), max(self.data.count(b"\n"), self.data.count(b"\r")), 0)
        return decode(self.data).replace("\r\n", "\n").replace("\r", "\n").split("\n")


def recognise(name: str, head: bytes) -> tuple[str, dt.date | None]:
    """Return a file's kind, or "", and its day. A bid file's day is only in its name."""
    lines = [line.rstrip() for line in Member(name, head).lines if line.strip()] or [""]
    first = lines[0].upper()
    if first.startswith(("MARGINALPDBC", "PDBF;")):
        return "prices" if first[0] == "M" else "programme", _date(
            r"(?P<y>\d{4});(?P<m>\d\d?);(?P<d>\d\d?);", "\n".join(lines)
        )
    if first.startswith(("OMIE", "OMEL")):
        opening = folded(" ".join(lines[:2]))
        kind = next((kind for words, kind in _TITLES.items() if words in opening), "")
        return kind, _date(r";(?P<d>\d\d)/(?P<m>\d\d)/(?P<y>\d{4});", first)
    kind = next((kind for kind, line in _BID_LINES.items() if any(map(line.fullmatch, lines[:3]))), "")
    # By its name, a damaged bid file is still one, and is then refused for what is wrong with it.
    if not kind and re.fullmatch(r"(cab|det)_\d{8}\.\d+", name.lower()):
        kind = name[:3].lower()
    return kind, _date(r"(?<!\d)(?P<y>(19|20)\d\d)-?(?P<m>\d\d)-?(?P<d>\d\d)(?!\d)", name)


def _date(pattern: str, text: str) -> dt.date | None:
    with suppress(ValueError):
        if (found := re.search(pattern, text)) and 1990 < int(found["y"]) < 3000:
            return dt.date(int(found["y"]), int(found["m"]), int(found["d"]))
    return None
