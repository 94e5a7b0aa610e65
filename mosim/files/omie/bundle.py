"""Find the files of one OMIE day: in a zip, in a folder, or beside one of them."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from ...market.faults import listed, refusal
from ..disk import decode, read_bytes
from ..spreadsheet import ZIP_ERRORS, ZIP_MARK

_NAME = re.compile(r"(cab|det|marginalpdbc|pdbf_tot)_(\d{8})(?:\.(\d+))?(?:\.txt)?", re.IGNORECASE)
_UNIT_LIST = re.compile(r"lista_unidades.*\.xlsx?", re.IGNORECASE)
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}

Entry = tuple[str, Callable[[], bytes]]


@dataclass(frozen=True)
class Member:
    name: str
    data: bytes

    @property
    def lines(self) -> list[str]:
        return decode(self.data).replace("\r\n", "\n").replace("\r", "\n").split("\n")


@dataclass(frozen=True)
class Bundle:
    path: Path
    date: dt.date
    files: dict[str, Member]
    """By kind: cab and det always; marginalpdbc, pdbf_tot and units where they were found."""


def find_bundle(path: Path, data: bytes | None) -> Bundle | None:
    """Return the day that a path stands for, or None if it is another kind of file.

    A folder has no `data`.
    """
    if data is None:
        return _bundle(path, _folder_entries(path), None, path.resolve())
    if found := _NAME.fullmatch(path.name):
        siblings = [
            entry
            for entry in _folder_entries(path.parent)
            if not entry[0].lower().startswith(f"{found[1].lower()}_")
        ]
        return _bundle(path, [*siblings, (path.name, lambda: data)], found[2], path.resolve().parent)
    if not data.startswith(ZIP_MARK):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if _WORKBOOK_PARTS & set(archive.namelist()):
                return None
            entries = [(PurePosixPath(name).name, partial(archive.read, name)) for name in archive.namelist()]
            return _bundle(path, entries, None, path.resolve().parent)
    except ZIP_ERRORS as error:
        if hasattr(error, "faults"):
            raise
        raise refusal(path.name, f"The file is damaged or cut off, and cannot be read ({error}).") from None


def _folder_entries(folder: Path) -> list[Entry]:
    with suppress(OSError):
        return [(file.name, partial(read_bytes, file)) for file in sorted(folder.iterdir())]
    return []


def _bundle(path: Path, entries: Iterable[Entry], day: str | None, folder: Path) -> Bundle:
    entries = list(entries)
    named = [(found, read) for name, read in entries if (found := _NAME.fullmatch(name))]
    days = [day] if day else sorted({found[2] for found, _ in named if found[1].lower() in ("cab", "det")})
    if not days:
        raise refusal(
            path, "There is no OMIE day here: that needs files such as CAB_20250318.1 and DET_20250318.1."
        )
    if len(days) > 1:
        raise refusal(path, f"There are several days here: {listed(days)}. Open the CAB file of one of them.")
    # OMIE numbers each new edition of a file.
    editions = sorted(
        (entry for entry in named if entry[0][2] == days[0]), key=lambda entry: int(entry[0][3] or 0)
    )
    latest = {found[1].lower(): (found[0], read) for found, read in editions}
    for kind in ("cab", "det"):
        if kind not in latest:
            raise refusal(path, f"The day's other bid file, {kind.upper()}_{days[0]}.1, is missing.")
    nearby = [*entries, *_folder_entries(folder), *_folder_entries(folder.parent)]
    if path.is_dir():
        nearby += _folder_entries(folder.parent.parent)
    if unit_list := next((entry for entry in nearby if _UNIT_LIST.fullmatch(entry[0])), None):
        latest["units"] = unit_list
    try:
        date = dt.datetime.strptime(days[0], "%Y%m%d").date()
    except ValueError:
        raise refusal(latest["cab"][0], f"{days[0]} in the file's name is not a date.") from None
    return Bundle(path, date, {kind: Member(name, read()) for kind, (name, read) in latest.items()})
